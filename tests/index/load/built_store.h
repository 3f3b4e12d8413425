#pragma once

#include <algorithm>
#include <array>
#include <filesystem>
#include <memory>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "frontend/error.h"
#include "index/inspection/inspect.h"
#include "index/load/load.h"
#include "index/store/store.h"
#include "tests/support/scratch_folder.h"

namespace asterism::store_tests {

struct TermQuad {
  Term subject, property, object;
  std::optional<Term> graph;
  auto operator<=>(const TermQuad&) const = default;
};
using TermQuads = std::vector<TermQuad>;
/// S, P, O and G.
using IdQuad = std::array<uint64_t, 4>;

inline Term node(uint64_t number) { return Term::iri("http://example.org/n" + std::to_string(number)); }
inline Term property(uint64_t number) { return Term::iri("http://example.org/p" + std::to_string(number)); }
inline Term typed(const std::string& text, const std::string& type) {
  return Term::literal(text, "http://www.w3.org/2001/XMLSchema#" + type);
}

/// With repeats, a hub, cycles, blank nodes and literals. Property 0 forms no paths, and property 1 none in the
/// default graph.
inline TermQuads random_quads(unsigned seed, size_t count, unsigned graphs) {
  std::mt19937 random(seed);
  const auto below = [&](size_t limit) { return random() % limit; };
  const auto any_node = [&] {
    const uint64_t number = below(5) == 0 ? 0 : below(count / 4 + 1);
    return number % 7 == 6 ? Term::blank("b" + std::to_string(number)) : node(number);
  };
  TermQuads quads;
  while (quads.size() < count) {
    const uint64_t number = below(5);
    TermQuad quad{any_node(), property(number), any_node()};
    if (graphs != 0 && below(3) != 0) quad.graph = node(below(graphs));
    if (number == 0 || (number == 1 && !quad.graph)) {
      const std::string text = std::to_string(below(count / 8 + 1));
      quad.object = std::array{typed(text, "integer"), Term::literal(text), Term::tagged(text, "en")}[below(3)];
    }
    quads.push_back(quad);
    if (below(10) == 0) quads.push_back(quads[below(quads.size())]);
  }
  return quads;
}

/// Deals the quads out to the lanes. They must outlive the feed.
inline StatementFeed feed_of(const TermQuads& quads, unsigned lanes = 1) {
  return [&quads, lanes](StatementSink& sink) {
    for (size_t index = 0; index < quads.size(); ++index) {
      const TermQuad& quad = quads[index];
      sink.add(index % lanes, {quad.subject.view(), quad.property.view(), quad.object.view(),
                               quad.graph ? std::optional(quad.graph->view()) : std::nullopt});
    }
    return ReadSummary{quads.size()};
  };
}

inline StatementFeed feed_of_file(const std::filesystem::path& file) {
  return [file](StatementSink& sink) { return read_rdf({{file}}, {}, sink); };
}

inline BuildOptions quick_options(uint32_t shards = 1, Partitioner partitioner = Partitioner::metis) {
  return {.shards = shards, .partitioner = partitioner, .durable = false};
}

inline TermQuads distinct(const TermQuads& quads) {
  const std::set<TermQuad> set(quads.begin(), quads.end());
  return {set.begin(), set.end()};
}

inline TermQuads dumped(const Store& store) {
  TermQuads quads;
  dump_store(store, [&](const Statement& statement) {
    quads.push_back({Term::copy_of(statement.subject), Term::copy_of(statement.predicate),
                     Term::copy_of(statement.object),
                     statement.graph ? std::optional(Term::copy_of(*statement.graph)) : std::nullopt});
  });
  std::sort(quads.begin(), quads.end());
  return quads;
}

inline std::vector<std::string> names_in(const std::filesystem::path& folder) {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) names.insert(entry.path().filename());
  return {names.begin(), names.end()};
}

/// The message of the Error of that kind, or a text that says what happened instead.
inline std::string refusal(ErrorKind kind, const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.kind() == kind ? error.what() : "(another kind)";
  }
  return "(no error)";
}

struct OpenStore {
  uint64_t id(const Term& term) const { return static_cast<uint64_t>(store->dictionary().find(term.view()).value()); }
  uint32_t owner(uint64_t term) const {
    const uint8_t* owners = store->dictionary().view().owners;
    return owners != nullptr ? owners[term] : 0;
  }
  std::set<IdQuad> ids(const TermQuads& quads) const {
    std::set<IdQuad> rows;
    for (const TermQuad& quad : quads) {
      rows.insert({id(quad.subject), id(quad.property), id(quad.object), quad.graph ? id(*quad.graph) : 0});
    }
    return rows;
  }

  std::shared_ptr<const Store> store;
};

struct BuiltStore : OpenStore {
  BuiltStore(const TermQuads& quads, const BuildOptions& options)
      : summary(build_store(path, feed_of(quads, options.read.threads), options)) {
    store = Store::open(path);
  }

  ScratchFolder scratch;
  std::filesystem::path path = scratch.path() / "store";
  BuildSummary summary;
};

}  // namespace asterism::store_tests
