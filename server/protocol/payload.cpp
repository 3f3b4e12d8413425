#include "server/protocol/payload.h"

#include "frontend/rdf/rdf_format.h"
#include "server/http/status.h"
#include "server/protocol/field_values.h"

namespace asterism::protocol {
namespace {

RdfFormat format_of_payload(std::string_view content_type) {
  const std::string_view type = take_item(content_type, ';');
  const std::string_view charset = parameter_value(content_type, "charset");
  if (!charset.empty() && !same_ignoring_case(charset, "utf-8") && !same_ignoring_case(charset, "us-ascii"))
    throw http::Refusal(http::Status::unsupported_media_type, "the charset of the data must be UTF-8");
  if (const std::optional<RdfFormat> format = rdf_format_by_media_type(type)) return *format;
  // N-Triples had this type before it got its own.
  if (same_ignoring_case(type, "text/plain")) return RdfFormat::ntriples;
  throw http::Refusal(http::Status::unsupported_media_type,
                      "the Content-Type of the data must be one of " + rdf_media_types());
}

[[noreturn]] void refuse_parts() {
  throw http::Refusal(http::Status::bad_request, "the body is not made of parts between its boundaries");
}

/// It begins with the line end before its first field.
Payload read_part(std::string_view part) {
  const size_t header_end = part.find("\r\n\r\n");
  if (header_end == std::string_view::npos) refuse_parts();
  std::string_view content_type;
  for (std::string_view fields = part.substr(0, header_end); !fields.empty();) {
    std::string_view field = take_item(fields, '\n');
    if (field.ends_with('\r')) field.remove_suffix(1);
    if (same_ignoring_case(take_item(field, ':'), "Content-Type")) content_type = field;
  }
  return {part.substr(header_end + 4), format_of_payload(content_type)};
}

}  // namespace

std::vector<Payload> read_payloads(const http::Request& request) {
  std::string_view type_parameters = request.content_type;
  if (!same_ignoring_case(take_item(type_parameters, ';'), "multipart/form-data"))
    return {{request.body, format_of_payload(request.content_type)}};
  const std::string delimiter = "\r\n--" + std::string(parameter_value(type_parameters, "boundary"));
  // The first delimiter needs no line end before it.
  const std::string_view first = std::string_view(delimiter).substr(2);
  std::string_view rest = request.body;
  const size_t start = rest.find(first);
  if (first == "--" || start == std::string_view::npos) refuse_parts();
  rest.remove_prefix(start + first.size());
  std::vector<Payload> payloads;
  while (!rest.starts_with("--")) {
    const size_t end = rest.find(delimiter);
    if (end == std::string_view::npos) refuse_parts();
    payloads.push_back(read_part(rest.substr(0, end)));
    rest.remove_prefix(end + delimiter.size());
  }
  return payloads;
}

}  // namespace asterism::protocol
