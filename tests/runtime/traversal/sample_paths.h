#pragma once

#include <algorithm>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "frontend/overloaded.h"
#include "frontend/sparql/algebra.h"
#include "tests/runtime/traversal/quad_store.h"

// Paths over the IRIs of a QuadStore, and their meaning by the definition.
namespace asterism::path_tests {

using algebra::Path;
using Nodes = std::set<uint64_t>;

inline Path edge(uint64_t property) { return {algebra::Link{std::to_string(property)}}; }
inline Path inverse(const Path& path) { return {algebra::Inverse{path}}; }
inline Path sequence(std::vector<Path> parts) { return {algebra::Sequence{std::move(parts)}}; }
inline Path either(std::vector<Path> parts) { return {algebra::Alternative{std::move(parts)}}; }
inline Path repeat(const Path& path, uint32_t min, std::optional<uint32_t> max = std::nullopt) {
  return {algebra::Repeat{path, min, max}};
}

/// Over the properties 1 to 3, and now and then one that no store has.
inline Path random_path(std::mt19937& random, int depth) {
  const auto property = [&] { return random() % 16 == 0 ? 1'000'000 : 1 + random() % 3; };
  const auto part = [&] { return random_path(random, depth - 1); };
  const uint32_t min = random() % 3;
  switch (depth == 0 ? random() % 3 : random() % 12) {
    case 0:
    case 1: return edge(property());
    case 2: return {algebra::NegatedSet{{std::to_string(property()), std::to_string(property())}}};
    case 3:
    case 4: return inverse(part());
    case 5:
    case 6: return sequence({part(), part()});
    case 7:
    case 8: return either({part(), part(), part()});
    case 9: return repeat(part(), min, min + random() % 3);
    default: return repeat(part(), min);
  }
}

inline Nodes follow(const Path& path, const Nodes& from, const std::vector<Quad>& quads, bool backward) {
  Nodes to;
  const auto step = [&](const std::vector<std::string>& iris, bool negated) {
    for (const Quad& quad : quads) {
      if (!from.contains(backward ? quad.object : quad.subject)) continue;
      const bool listed = std::ranges::count(iris, std::to_string(quad.property)) != 0;
      if (listed != negated) to.insert(backward ? quad.subject : quad.object);
    }
  };
  std::visit(Overloaded{[&](const algebra::Link& link) { step({link.iri}, false); },
                        [&](const algebra::NegatedSet& set) { step(set.iris, true); },
                        [&](const algebra::Inverse& form) { to = follow(*form.path, from, quads, !backward); },
                        [&](const algebra::Alternative& form) {
                          for (const Path& part : form.parts) to.merge(follow(part, from, quads, backward));
                        },
                        [&](algebra::Sequence form) {
                          if (backward) std::ranges::reverse(form.parts);
                          to = from;
                          for (const Path& part : form.parts) to = follow(part, to, quads, backward);
                        },
                        [&](const algebra::Repeat& form) {
                          Nodes level = from;
                          for (uint32_t count = 0; count <= form.max.value_or(UINT32_MAX); ++count) {
                            if (std::ranges::includes(to, level)) break;
                            if (count >= form.min) to.insert(level.begin(), level.end());
                            level = follow(*form.path, level, quads, backward);
                          }
                        }},
             path.form);
  return to;
}

}  // namespace asterism::path_tests
