#pragma once

#include <cstddef>
#include <cstdint>

/// What parse_query accepts at most. Past one of these it throws a limit error.
namespace asterism::query_limits {

inline constexpr size_t text_bytes = size_t{64} << 20;
inline constexpr size_t tokens = 4'000'000;
/// The text of all terms, with prefixes, the base and the abbreviations `;` and `,` written out.
inline constexpr size_t expanded_bytes = size_t{256} << 20;
/// Braces, parentheses and square brackets inside one another.
inline constexpr uint32_t nesting = 256;
/// Levels of the algebra tree, its expressions and paths included. Code may recurse over a tree of this depth.
inline constexpr uint32_t depth = 1'000;
/// Triple patterns, in which each property of a path counts as one.
inline constexpr size_t triple_patterns = 10'000;
/// Groups in braces, and VALUES blocks.
inline constexpr size_t groups = 10'000;
/// With blank nodes and aggregates.
inline constexpr size_t variables = 50'000;
/// The numbers in `p{n,m}`.
inline constexpr uint32_t repetition = 1'000;
/// The properties of one path with its repetitions written out.
inline constexpr uint64_t unrolled_path = 10'000;

}  // namespace asterism::query_limits
