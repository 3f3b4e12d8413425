#include "frontend/remote/allowed_iris.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "frontend/rdf/ntriples_writer.h"
#include "frontend/text/ascii.h"

namespace asterism::remote {
namespace {

struct WebAddress {
  std::string scheme;     ///< In lower case.
  std::string authority;  ///< In lower case.
  std::string_view rest;
};

std::optional<WebAddress> web_address_of(std::string_view iri) {
  const size_t scheme_end = iri.find("://");
  if (scheme_end == std::string_view::npos) return std::nullopt;
  std::string scheme = ascii::lower_case(iri.substr(0, scheme_end));
  if (scheme != "http" && scheme != "https") return std::nullopt;
  iri.remove_prefix(scheme_end + 3);
  const size_t authority_end = std::min(iri.find_first_of("/?#"), iri.size());
  return WebAddress{std::move(scheme), ascii::lower_case(iri.substr(0, authority_end)), iri.substr(authority_end)};
}

/// Servers differ in what they decode before they resolve a path, so every spelling of `..` counts.
bool climbs(std::string_view rest) {
  std::string path;
  rest = rest.substr(0, rest.find_first_of("?#"));
  for (size_t at = 0; at < rest.size(); ++at) {
    const bool is_escape = rest[at] == '%' && at + 2 < rest.size() && ascii::hex_value(rest[at + 1]) >= 0 &&
                           ascii::hex_value(rest[at + 2]) >= 0;
    path +=
        is_escape ? static_cast<char>(ascii::hex_value(rest[at + 1]) * 16 + ascii::hex_value(rest[at + 2])) : rest[at];
    if (is_escape) at += 2;
  }
  std::ranges::replace_if(path, [](char c) { return c == '\\' || c == ';'; }, '/');
  return (path + '/').find("/../") != std::string::npos;
}

bool only_adds_a_port(std::string_view start, std::string_view authority) {
  if (!authority.starts_with(start)) return false;
  std::string_view added = authority.substr(start.size());
  if (!start.ends_with(':') && !added.empty()) {
    if (added.front() != ':') return false;
    added.remove_prefix(1);
  }
  return std::ranges::all_of(added, ascii::is_digit);
}

bool begins_with(const WebAddress& address, const WebAddress& prefix) {
  if (address.scheme != prefix.scheme) return false;
  if (prefix.rest.empty()) return prefix.authority.empty() || only_adds_a_port(prefix.authority, address.authority);
  const std::string_view rest = address.rest.empty() ? "/" : address.rest;
  return address.authority == prefix.authority && rest.starts_with(prefix.rest) && !climbs(rest);
}

}  // namespace

bool is_allowed(std::string_view iri, const std::vector<std::string>& prefixes) {
  const std::optional<WebAddress> address = web_address_of(iri);
  const auto is_control_or_space = [](char c) { return static_cast<unsigned char>(c) <= ' '; };
  if (!address || address->authority.empty() || std::ranges::any_of(iri, is_control_or_space)) return false;
  return std::ranges::any_of(prefixes, [&](const std::string& text) {
    const std::optional<WebAddress> prefix = web_address_of(text);
    return text == "*" || (prefix && begins_with(*address, *prefix));
  });
}

Error refusal_of(std::string_view action, std::string_view iri) {
  const std::string_view reason =
      is_allowed(iri, {"*"}) ? "no --allow-service permits it" : "--allow-service permits only IRIs of HTTP and HTTPS";
  return {ErrorKind::bad_input,
          fmt::format("{} may not reach {}, as {}", action, to_ntriples({TermKind::iri, iri}), reason)};
}

}  // namespace asterism::remote
