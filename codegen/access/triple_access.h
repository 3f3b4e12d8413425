#pragma once

#include <optional>
#include <string>
#include <vector>

#include "codegen/access/directory.h"
#include "codegen/access/join_table.h"
#include "codegen/pipeline/pipeline_builder.h"

namespace asterism::codegen {

/// Emits the loops that match one triple pattern in one permutation. They seek by the leading positions that are known
/// and walk the rest. What only constants decide is hoisted.
class TripleAccess {
 public:
  TripleAccess(PipelineBuilder& pipeline, const TriplePattern& pattern, Permutation permutation, Demand demand,
               const Consumer& consumer);

  /// As the pipeline's source.
  void scan();
  /// For one row, which has the variables that are known.
  void seek(const Row& row, bool gallops);

 private:
  /// A Runs.
  struct Arrays {
    Directory directory;
    SortedArray offsets;
    std::vector<SortedArray> columns;
  };
  /// The rows that agree with the pattern up to a column.
  struct Candidates {
    RowRange rows;
    size_t column = 0;
    Reg run_begin;  ///< No later than the first row of the first candidate's triple.
  };

  void open(Reg runs, Ranks ranked);
  void open_constant_runs();
  const Variable* variable_at(Position position) const;
  bool is_constant(Position position) const { return position != Position::graph && variable_at(position) == nullptr; }
  bool is_known(Position position, const Row& row) const;
  Reg known_value(Position position, const Row& row);
  bool key_is_constant() const;
  bool has_no_graph() const { return pattern_.graph.scope.graphs && pattern_.graph.scope.graphs->empty(); }

  RowRange run_of(Reg key_number) const;
  Candidates seek_constants();
  void for_each_key(const Row& row, RowRange keys, std::optional<RowRange> morsel);
  Candidates narrow(const Candidates& candidates, Reg first, Reg value, const Label& absent) const;
  Reg resume_search(const Candidates& candidates, Reg value);
  void descend(const Row& row, Candidates candidates, bool gallops);
  bool only_counts(const Row& row, size_t column) const;
  bool has_one_row(size_t column) const;
  void visit(Row row, const Candidates& candidates, Reg index);
  void check_graph(const Candidates& candidates, Reg index, const Label& skip);
  Reg in_scope(Reg graph);

  PipelineBuilder& pipeline_;
  const TriplePattern& pattern_;
  const Permutation permutation_;
  const Demand demand_;
  const Consumer& consumer_;
  std::string name_;
  Position key_;
  std::vector<Position> columns_;
  bool one_row_per_key_ = false;
  std::optional<Arrays> arrays_;
};

/// The end of an IRI, as a name in the IR.
std::string short_name(std::string_view iri);

}  // namespace asterism::codegen
