#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/sparql/grammar/productions.h"
#include "frontend/sparql/query_limits.h"
#include "frontend/vocabulary.h"

namespace asterism::sparql {
namespace {

using namespace algebra;

void check_unrolled(const ParseState& state, const ParsedPath& parsed) {
  if (parsed.unrolled <= query_limits::unrolled_path) return;
  state.source.fail(state.tokens.place(),
                    fmt::format("with its repetitions written out, this path has more than the limit of {} properties",
                                query_limits::unrolled_path),
                    ErrorKind::limit);
}

std::string property(ParseState& state) {
  if (state.tokens.current().is_iri()) return iri(state);
  if (!state.tokens.at_exactly("a")) state.tokens.fail_expected("a property");
  state.tokens.take();
  return std::string(vocabulary::rdf_type);
}

ParsedPath path_negated_property_set(ParseState& state) {
  NegatedSet forward;
  NegatedSet backward;
  ParsedPath parsed;
  const auto path_one_in_property_set = [&] {
    NegatedSet& set = state.tokens.accept("^") ? backward : forward;
    parsed.text_bytes += sizeof(std::string) + set.iris.emplace_back(property(state)).size();
  };
  if (!state.tokens.accept("(")) {
    path_one_in_property_set();
  } else if (!state.tokens.accept(")")) {
    do path_one_in_property_set();
    while (state.tokens.accept("|"));
    state.tokens.expect(")");
  }
  if (backward.iris.empty()) {
    parsed.tree = {std::move(forward)};
    return parsed;
  }
  parsed.tree = {Inverse{Path{std::move(backward)}}};
  parsed.depth = 2;
  if (forward.iris.empty()) return parsed;
  return {{Alternative{{Path{std::move(forward)}, std::move(parsed.tree)}}}, 3, 2, 2, parsed.text_bytes};
}

ParsedPath path_primary(ParseState& state) {
  if (state.tokens.accept("!")) return path_negated_property_set(state);
  if (state.tokens.accept("(")) {
    ParsedPath inner = path(state);
    state.tokens.expect(")");
    return inner;
  }
  std::string link = property(state);
  const size_t bytes = link.size();
  return {.tree = {Link{std::move(link)}}, .text_bytes = bytes};
}

struct RepeatBounds {
  uint32_t min = 0;
  std::optional<uint32_t> max;
};

uint32_t repeat_count(ParseState& state) {
  const char* const place = state.tokens.place();
  const uint64_t count = unsigned_integer(state);
  if (count > query_limits::repetition) {
    state.source.fail(place, fmt::format("a path repeats more than the limit of {} times", query_limits::repetition),
                      ErrorKind::limit);
  }
  return count;
}

/// The extension `{n}`, `{n,m}`, `{n,}` and `{,m}`, after its brace.
RepeatBounds counted_repeat(ParseState& state) {
  const char* const place = state.tokens.place();
  RepeatBounds bounds;
  if (state.tokens.accept(",")) {
    bounds.max = repeat_count(state);
  } else {
    bounds.min = repeat_count(state);
    if (!state.tokens.accept(",")) {
      bounds.max = bounds.min;
    } else if (!state.tokens.at("}")) {
      bounds.max = repeat_count(state);
    }
  }
  if (bounds.max && *bounds.max < bounds.min) state.source.fail(place, "the least repetition is above the most");
  state.tokens.expect("}");
  return bounds;
}

std::optional<RepeatBounds> path_mod(ParseState& state) {
  if (state.tokens.accept("?")) return RepeatBounds{0, 1};
  if (state.tokens.accept("*")) return RepeatBounds{0, std::nullopt};
  if (state.tokens.accept("+")) return RepeatBounds{1, std::nullopt};
  if (state.tokens.accept("{")) return counted_repeat(state);
  return std::nullopt;
}

ParsedPath path_elt(ParseState& state) {
  ParsedPath parsed = path_primary(state);
  if (const auto bounds = path_mod(state)) {
    parsed.tree = {Repeat{std::move(parsed.tree), bounds->min, bounds->max}};
    parsed.depth = state.budget.above(parsed.depth);
    parsed.unrolled *= std::max(bounds->max.value_or(bounds->min), 1U);
    check_unrolled(state, parsed);
  }
  return parsed;
}

ParsedPath path_elt_or_inverse(ParseState& state) {
  if (!state.tokens.accept("^")) return path_elt(state);
  ParsedPath parsed = path_elt(state);
  parsed.tree = {Inverse{std::move(parsed.tree)}};
  parsed.depth = state.budget.above(parsed.depth);
  return parsed;
}

template <class List>
ParsedPath path_list(ParseState& state, std::string_view separator, ParsedPath (*parse_part)(ParseState&)) {
  ParsedPath whole = parse_part(state);
  if (!state.tokens.at(separator)) return whole;
  List list;
  list.parts.push_back(std::move(whole.tree));
  while (state.tokens.accept(separator)) {
    ParsedPath part = parse_part(state);
    list.parts.push_back(std::move(part.tree));
    whole.depth = std::max(whole.depth, part.depth);
    whole.properties += part.properties;
    whole.unrolled += part.unrolled;
    whole.text_bytes += part.text_bytes;
    check_unrolled(state, whole);
  }
  whole.tree = {std::move(list)};
  whole.depth = state.budget.above(whole.depth);
  return whole;
}

ParsedPath path_sequence(ParseState& state) { return path_list<Sequence>(state, "/", path_elt_or_inverse); }

}  // namespace

bool at_path(const ParseState& state) {
  const TokenStream& tokens = state.tokens;
  return tokens.current().is_iri() || tokens.at_exactly("a") || tokens.at("^") || tokens.at("!") || tokens.at("(");
}

ParsedPath path(ParseState& state) { return path_list<Alternative>(state, "|", path_sequence); }

}  // namespace asterism::sparql
