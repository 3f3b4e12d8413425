#pragma once

#include "codegen/access/id_ranges.h"
#include "codegen/access/run_arrays.h"

namespace asterism::codegen {

/// Emits the loops that match one triple pattern in one permutation. They seek by the leading positions that are known
/// and walk the rest. What only constants decide is hoisted.
class TripleAccess {
 public:
  /// `range` narrows the walk over the keys, or over the first column that is not known.
  TripleAccess(PipelineBuilder& pipeline, const TriplePattern& pattern, Permutation permutation, Copy copy,
               IdLoop range, Demand demand, const Consumer& consumer);

  // The rows that the access is expected to read in all decide how a permutation that has changed is read.
  /// As the pipeline's source. It leaves out the first rows of the permutation, if each of those is a match.
  void scan(uint64_t skipped, double expected_rows);
  /// For one row, which has the variables that are known.
  void seek(const Row& row, bool gallops, double expected_rows);

 private:
  /// The rows that agree with the pattern up to a column.
  struct Candidates {
    RowRange rows;
    size_t column = 0;
    Reg run_begin;  ///< No later than the first row of the first candidate's triple.
  };

  // In triple_scan.cpp.
  /// Makes the rows the pipeline's source, and gives those of the morsel.
  RowRange morsel_of(RowRange all, uint64_t skipped);
  void scan_properties(uint64_t skipped);
  void scan_pieces(uint64_t skipped);
  void scan_runs(const Row& row, RowRange rows);

  const Variable* variable_at(Position position) const { return asterism::variable_at(pattern_, position); }
  bool is_constant(Position position) const { return position != Position::graph && variable_at(position) == nullptr; }
  bool is_known(Position position, const Row& row) const;
  Reg known_value(Position position, const Row& row);
  bool key_is_constant() const { return is_known(key_, {}); }
  /// The variable whose values choose among the runs of PSO or POS, if there is one.
  const Variable* property_variable() const;
  bool has_no_graph() const { return pattern_.graph.scope.graphs && pattern_.graph.scope.graphs->empty(); }

  /// A PropertyRuns.
  struct Properties {
    Directory directory;
    Reg runs;
  };
  Properties open_properties();
  void open_property(const Properties& properties, Reg number);
  const Constant* constant_property() const { return std::get_if<Constant>(&pattern_.predicate); }
  /// Those that have the rows of the key, if the row knows it, and else all.
  void open_runs(const Row& row, double expected_rows);

  Candidates seek_constants();
  void for_each_key(const Row& row, RowRange keys, std::optional<RowRange> morsel);
  Candidates narrow(const Candidates& candidates, Reg first, Reg value, const Label& absent) const;
  Reg resume_search(const Candidates& candidates, Reg value);
  void descend(const Row& row, Candidates candidates, bool gallops);
  bool only_counts(const Row& row, size_t column) const;
  /// Whether neither the consumer nor a column asks for the key's value.
  bool ignores_key() const;
  bool has_one_row(size_t column) const;
  void pass_count(const Row& row, RowRange rows) const;
  void visit(Row row, const Candidates& candidates, Reg index);

  PipelineBuilder& pipeline_;
  const TriplePattern& pattern_;
  const Permutation permutation_;
  const Copy copy_;
  const IdLoop range_;
  const Demand demand_;
  const Consumer& consumer_;
  const std::string name_;
  const Position key_;
  std::vector<Position> columns_;
  std::optional<RunArrays> arrays_;
};

}  // namespace asterism::codegen
