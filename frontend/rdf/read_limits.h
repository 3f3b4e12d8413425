#pragma once

#include <cstddef>

/// Input past one of these is refused with an error of the kind `limit`.
namespace asterism::rdf_limits {

/// Of `[` and `(` in Turtle, for each of which serd recurses, and of elements in RDF/XML.
inline constexpr size_t nesting = 4096;
/// Of a line of N-Triples, or a Turtle statement up to its full stop, or one run of text in RDF/XML, or an item of
/// JSON-LD.
inline constexpr size_t statement_bytes = size_t{1} << 30;
/// Of one tag with its attributes, or one comment. libxml2 gives up soon after.
inline constexpr size_t xml_tag_bytes = size_t{8} << 20;
inline constexpr size_t xml_entities = 1000;
/// Entities and default attributes may make a document this many times longer, once it has `xml_free_expansion`.
inline constexpr size_t xml_expansion_factor = 100;
inline constexpr size_t xml_free_expansion = size_t{8} << 20;

/// Of arrays and objects in one item of JSON-LD, over which parsing and expansion recurse.
inline constexpr size_t json_nesting = 256;
/// In one item. Each takes some 60 bytes.
inline constexpr size_t json_values = size_t{1} << 25;
/// The number of remote contexts in one load, and the length of all their texts.
inline constexpr size_t remote_contexts = 1000;
inline constexpr size_t remote_context_bytes = size_t{64} << 20;
/// Of the contexts that hold at one place: their number, and the memory of their definitions.
inline constexpr size_t context_layers = 1024;
inline constexpr size_t context_bytes = size_t{128} << 20;
/// Of terms that need a term defined after them, scoped contexts and remote contexts, inside each other.
inline constexpr size_t context_recursion = 64;

}  // namespace asterism::rdf_limits
