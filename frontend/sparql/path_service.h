#pragma once

#include <array>
#include <string_view>

#include "frontend/sparql/algebra.h"

/// The vocabulary of the built-in services for shortest paths.
namespace asterism::path_service {

inline constexpr std::string_view iri_prefix = "urn:asterism:path:";

/// The local names, in the order of algebra::PathOutput.
inline constexpr auto output_names =
    std::to_array<std::string_view>({"id", "length", "index", "start", "property", "end", "inverse"});

inline std::string_view name_of(algebra::PathOutput output) { return output_names.at(static_cast<size_t>(output)); }
inline bool describes_an_edge(algebra::PathOutput output) { return output >= algebra::PathOutput::index; }

}  // namespace asterism::path_service
