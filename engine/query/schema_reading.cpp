#include "engine/query/schema_reading.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/query/answering.h"
#include "optimizer/logical/entailed_triples.h"

namespace asterism {
namespace {

using algebra::Pattern;
using TermPairs = std::vector<std::pair<Term, Term>>;

// The variables of the queries here.
constexpr Variable from{0};
constexpr Variable to{1};
constexpr Variable graph_name{2};

class TermSink final : public ResultSink {
 public:
  void begin(const ResultHeader& /*header*/) override {}
  void add(const RowBlock& block) override {
    std::string scratch;
    const auto term_at = [&](size_t cell) { return Term::copy_of(block.terms->resolve(block.cells[cell], scratch)); };
    const std::lock_guard lock(mutex_);
    for (size_t row = 0; row < block.rows; ++row) {
      Term first = term_at(row * block.stride);
      pairs.emplace_back(std::move(first), term_at(row * block.stride + 1));
    }
  }
  void end() override {}

  TermPairs pairs;

 private:
  std::mutex mutex_;
};

Pattern walking(algebra::Path path) { return {algebra::Basic{.paths = {{from, std::move(path), to}}}}; }

/// With one of them below another, the rules would feed each other without end.
void refuse_redefined_vocabulary(const RdfsSchema& schema) {
  constexpr std::array own{vocabulary::rdf_type, rdfs::subclass_of, rdfs::subproperty_of, rdfs::domain, rdfs::range};
  for (const std::string_view above : own) {
    const std::set<Term> subproperties = schema.with_subproperties(above);
    for (const std::string_view below : own) {
      if (below == above || !subproperties.contains(Term::iri(below))) continue;
      throw Error(
          ErrorKind::bad_input,
          fmt::format("RDFS entailment is not supported on data that makes <{}> a subproperty of <{}>", below, above));
    }
  }
}

class VersionSchemas final : public SchemaSource {
 public:
  VersionSchemas(const Version& version, Watchdog::Watch& watch) : version_(version), watch_(watch) {}

  const RdfsSchema& schema_of(const GraphScope& scope) override {
    // A request chooses its graphs freely, so only so many choices are remembered.
    constexpr size_t most_remembered = 64;
    std::shared_ptr<const RdfsSchema>& schema = in_use_[scope.graphs];
    if (schema) return *schema;
    KnownSchemas& known = version_.schemas();
    std::unique_lock lock(known.mutex);
    if (const auto found = known.by_graphs.find(scope.graphs); found != known.by_graphs.end())
      return *(schema = found->second);
    lock.unlock();
    schema = std::make_shared<const RdfsSchema>(read_schema(scope));
    lock.lock();
    if (known.by_graphs.size() == most_remembered) known.by_graphs.clear();
    known.by_graphs.emplace(scope.graphs, schema);
    return *schema;
  }

  const std::vector<TermId>& graphs_with_a_schema() override {
    KnownSchemas& known = version_.schemas();
    std::unique_lock lock(known.mutex);
    if (known.graphs_with_a_schema) return *known.graphs_with_a_schema;
    lock.unlock();
    auto graphs = std::make_shared<const std::vector<TermId>>(read_graphs_with_a_schema());
    lock.lock();
    if (!known.graphs_with_a_schema) known.graphs_with_a_schema = std::move(graphs);
    return *known.graphs_with_a_schema;
  }

 private:
  /// The distinct values of two variables, where the pattern is matched in the merge of the scope's graphs.
  TermPairs pairs_in(const GraphScope& scope, const Pattern& pattern, Variable first = from) const {
    Query query{.select = {.input = pattern, .projection = {first, to}, .distinct = true},
                .variable_names = {"from", "to", "graph"}};
    const auto name_of = [&](TermId graph) {
      std::string scratch;
      return Term::copy_of(version_.snapshot().dictionary().decode(graph, scratch));
    };
    if (scope.graphs && scope.graphs->size() != 1) {
      query.dataset.emplace();
      for (const TermId graph : *scope.graphs) query.dataset->default_graphs.push_back(name_of(graph).text);
    } else if (scope.graphs && scope.graphs->front() != TermId::none) {
      // FROM could not name a graph whose name is a blank node.
      query.select.input = Pattern{algebra::Graph{name_of(scope.graphs->front()), pattern}};
    }
    TermSink sink;
    answer_parsed(version_, {query, Stack::usual, {}, {.union_default_graph = !scope.graphs}}, sink, watch_);
    std::ranges::sort(sink.pairs);
    return std::move(sink.pairs);
  }

  RdfsSchema read_schema(const GraphScope& scope) const {
    RdfsSchema schema;
    // A subproperty of rdfs:subPropertyOf states subproperties too.
    for (size_t stating = 0; stating != schema.with_subproperties(rdfs::subproperty_of).size();) {
      stating = schema.with_subproperties(rdfs::subproperty_of).size();
      const TermPairs pairs = pairs_in(scope, walking(asserted_edge(rdfs::subproperty_of, schema)));
      schema.direct_subproperties.clear();
      for (const auto& [below, above] : pairs) schema.direct_subproperties[above].push_back(below);
    }
    refuse_redefined_vocabulary(schema);
    schema.by_domain = read_typing(scope, schema, rdfs::domain);
    schema.by_range = read_typing(scope, schema, rdfs::range);
    return schema;
  }

  RdfsSchema::Typing read_typing(const GraphScope& scope, const RdfsSchema& schema, std::string_view end) const {
    const algebra::Path superclasses{algebra::Repeat{asserted_edge(rdfs::subclass_of, schema), 0, std::nullopt}};
    RdfsSchema::Typing typing;
    for (const auto& [property, type] :
         pairs_in(scope, walking({algebra::Sequence{{asserted_edge(end, schema), superclasses}}}))) {
      watch_.stop().check();
      typing[type].merge(schema.with_subproperties(property));
    }
    return typing;
  }

  std::vector<TermId> read_graphs_with_a_schema() const {
    algebra::Union statements;
    for (const std::string_view property : {rdfs::subproperty_of, rdfs::domain, rdfs::range})
      statements.parts.push_back(walking({algebra::Link{std::string(property)}}));
    std::set<TermId> graphs;
    for (const auto& [graph, object] : pairs_in({}, {algebra::Graph{graph_name, Pattern{statements}}}, graph_name))
      graphs.insert(*version_.snapshot().dictionary().find(graph.view()));
    return {graphs.begin(), graphs.end()};
  }

  const Version& version_;
  Watchdog::Watch& watch_;
  decltype(KnownSchemas::by_graphs) in_use_;
};

}  // namespace

std::shared_ptr<SchemaSource> schemas_of(const Version& version, Watchdog::Watch& watch) {
  return std::make_shared<VersionSchemas>(version, watch);
}

}  // namespace asterism
