#pragma once

#include <optional>
#include <string_view>

#include "frontend/rdf/reader.h"

namespace asterism {

/// Says what a file is, and what to do about it, if its start shows a well-known kind of file that cannot be read.
std::optional<std::string_view> sniff_foreign_content(std::string_view start);

bool starts_like_json(std::string_view start);
/// Whether it is JSON with keys, but with none of the common keywords of JSON-LD.
bool is_plain_json(std::string_view start);

/// The format that a file's start shows. Turtle counts as TriG, of which it is a part.
std::optional<RdfFormat> sniff_rdf_format(std::string_view start, bool is_whole_file);

}  // namespace asterism
