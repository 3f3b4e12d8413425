#include "server/protocol/access.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "server/protocol/field_values.h"

namespace asterism::protocol {
namespace {

std::string checked_origin(std::string_view text) {
  if (text == "*") return "*";
  if (text.ends_with('/')) text.remove_suffix(1);
  const size_t scheme_end = text.find("://");
  if (scheme_end == std::string_view::npos || !is_plain_authority(text.substr(0, scheme_end)) ||
      !is_plain_authority(text.substr(scheme_end + 3))) {
    throw Error(ErrorKind::usage, fmt::format("'{}' is no origin; write it as in https://example.org, or as *", text));
  }
  return ascii::lower_case(text);
}

std::string_view without_port(std::string_view host) { return host.substr(0, host.find(':')); }

}  // namespace

Access::Access(const std::vector<std::string>& origins, bool checks_host, std::vector<std::string> host_names)
    : checks_host_(checks_host), host_names_(std::move(host_names)) {
  for (const std::string& origin : origins) origins_.push_back(checked_origin(origin));
  host_names_.emplace_back("localhost");
}

void Access::admit(const http::Request& request, http::Response& response) const {
  if (checks_host_ && !is_own_host(request.host)) {
    throw http::Refusal(http::Status::forbidden,
                        "this server does not answer to that host name; start it with --allow-host NAME");
  }
  response.add_field("Vary", origins_.empty() ? "Accept" : "Accept, Origin");
  const auto allowed = std::ranges::find_if(
      origins_, [&](const std::string& origin) { return origin == "*" || origin == request.origin; });
  if (allowed == origins_.end()) return;
  response.add_field("Access-Control-Allow-Origin", *allowed);
  if (request.method == http::Method::options) {
    response.add_field("Access-Control-Allow-Methods", "GET, POST");
    response.add_field("Access-Control-Allow-Headers", "Accept, Content-Type, *");
    response.add_field("Access-Control-Max-Age", "3600");
  } else {
    response.add_field("Access-Control-Expose-Headers", "Asterism-Warning, Asterism-Edges");
  }
}

bool Access::is_own_host(std::string_view host) const {
  const std::string_view name = without_port(host);
  // No name is looked up for an address. A browser always sends a host, so an absent one is no danger either.
  if (name.starts_with('[') || name.find_first_not_of("0123456789.") == std::string_view::npos) return true;
  return std::ranges::any_of(host_names_,
                             [&](const std::string& own) { return same_ignoring_case(without_port(own), name); });
}

bool is_plain_authority(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) {
    return ascii::is_letter_or_digit(c) || std::string_view(".-_:[]").find(c) != std::string_view::npos;
  });
}

}  // namespace asterism::protocol
