#include "server/protocol/write_access.h"

#include "server/protocol/field_values.h"

namespace asterism::protocol {
namespace {

/// A page of any site can make a browser send a form, but cannot choose these fields. Other clients send neither.
bool comes_from_another_site(const http::Request& request) {
  // This one holds behind a proxy that changes the host too. Browsers send it only over HTTPS and to localhost.
  if (!request.fetch_site.empty()) return request.fetch_site != "same-origin" && request.fetch_site != "none";
  if (request.origin.empty()) return false;
  const size_t scheme_end = request.origin.find("://");
  return scheme_end == std::string::npos ||
         !same_ignoring_case(std::string_view(request.origin).substr(scheme_end + 3), request.host);
}

/// Its time does not tell how much of a guess was right.
bool is_same_secret(std::string_view given, std::string_view secret) {
  size_t difference = given.size() ^ secret.size();
  for (size_t i = 0; i < given.size(); ++i)
    difference |= static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
  return difference == 0;
}

}  // namespace

void WriteAccess::admit(const http::Request& request, http::Response& response) const {
  using http::Refusal;
  using http::Status;
  if (!is_allowed)
    throw Refusal(Status::forbidden, "this server is read-only; start it with --allow-updates to change its data");
  if (comes_from_another_site(request))
    throw Refusal(Status::forbidden, "a page of another site cannot change the data");
  if (token.empty()) return;
  constexpr std::string_view scheme = "Bearer ";
  const std::string_view field = request.authorization;
  if (same_ignoring_case(field.substr(0, scheme.size()), scheme) && is_same_secret(field.substr(scheme.size()), token))
    return;
  response.add_field("WWW-Authenticate", "Bearer");
  throw Refusal(Status::unauthorized, "a change needs the server's token, as in Authorization: Bearer TOKEN");
}

}  // namespace asterism::protocol
