#pragma once

#include <cstddef>

/// Input past one of these is refused with an error of the kind `limit`.
namespace asterism::rdf_limits {

/// Of `[` and `(` in Turtle, for each of which serd recurses, and of elements in RDF/XML.
inline constexpr size_t nesting = 4096;
/// Of a line of N-Triples, or a Turtle statement up to its full stop, or one run of text in RDF/XML.
inline constexpr size_t statement_bytes = size_t{1} << 30;
/// Of one tag with its attributes, or one comment. libxml2 gives up soon after.
inline constexpr size_t xml_tag_bytes = size_t{8} << 20;
inline constexpr size_t xml_entities = 1000;
/// Entities and default attributes may make a document this many times longer, once it has `xml_free_expansion`.
inline constexpr size_t xml_expansion_factor = 100;
inline constexpr size_t xml_free_expansion = size_t{8} << 20;

}  // namespace asterism::rdf_limits
