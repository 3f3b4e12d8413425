#pragma once

#include <string_view>
#include <vector>

#include "frontend/rdf/reader.h"
#include "server/http/request.h"

namespace asterism::protocol {

/// One RDF document in a request's body.
struct Payload {
  std::string_view content;
  RdfFormat format{};
};

/// The body, or each part of one of the type multipart/form-data. Throws a Refusal for a type that is no RDF format.
std::vector<Payload> read_payloads(const http::Request& request);

}  // namespace asterism::protocol
