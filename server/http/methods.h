#pragma once

#include <initializer_list>

#include "server/http/response.h"

namespace asterism::http {

/// Throws a Refusal unless the request has one of the methods. False if it only asked which there are, and has its
/// answer.
bool check_method(const Request& request, Response& response, std::initializer_list<Method> methods);

}  // namespace asterism::http
