#pragma once

#include <optional>
#include <string_view>

#include "frontend/results/result_format.h"

namespace asterism::protocol {

/// One way to send a result.
struct Representation {
  std::string_view media_type;
  std::optional<ResultFormat> format;  ///< Nothing for RDF/XML.
};

/// Follows `format`, a name or a media type, if a result of this kind can have it, and else the Accept field.
/// Throws a Refusal that lists what there is if the client accepts none of it.
const Representation& negotiate(ResultKind kind, std::string_view accept, std::string_view format);

}  // namespace asterism::protocol
