#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "frontend/rdf/reader.h"

namespace asterism {

/// For people, as in "N-Triples".
std::string_view rdf_format_title(RdfFormat format);

/// The format that a file's name promises, in any case and before an archive's extension.
std::optional<RdfFormat> rdf_format_by_file_name(std::string_view name);

/// The format of a media type without its parameters, in any case. Vague types such as text/plain have none.
std::optional<RdfFormat> rdf_format_by_media_type(std::string_view type);
/// The registered type of each format, with commas between them.
std::string rdf_media_types();

/// These names promise JSON, which need not be JSON-LD.
bool is_named_as_json(std::string_view name);
bool is_named_as_json_lines(std::string_view name);

}  // namespace asterism
