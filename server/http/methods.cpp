#include "server/http/methods.h"

#include <algorithm>
#include <array>

namespace asterism::http {

bool check_method(const Request& request, Response& response, std::initializer_list<Method> methods) {
  if (std::ranges::count(methods, request.method) != 0) return true;
  constexpr std::array names{"GET", "HEAD", "POST", "PUT", "DELETE"};
  std::string allowed;
  for (const Method method : methods) allowed.append(names.at(static_cast<size_t>(method))).append(", ");
  allowed += "OPTIONS";
  response.add_field("Allow", allowed);
  if (request.method != Method::options) throw Refusal(Status::method_not_allowed, "use one of " + allowed);
  response.send(Status::no_content, {}, {});
  return false;
}

}  // namespace asterism::http
