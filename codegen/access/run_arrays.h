#pragma once

#include "codegen/access/join_table.h"

namespace asterism::codegen {

/// A Runs, read at the place where this is constructed.
class RunArrays {
 public:
  RunArrays(Reg runs, Permutation permutation, const RunsShape& shape, size_t column_count, const std::string& name);
  /// Those of a permutation, and of a property if it is PSO or POS. They are hoisted.
  static RunArrays of(PipelineBuilder& pipeline, Permutation permutation, Copy copy, const Constant* property,
                      size_t column_count);

  /// Whether the permutation has changed, and an access that reads about so many of its rows is quicker through its
  /// layers or pieces than a merged copy of it would be made.
  static bool is_read_in_layers(PipelineBuilder& pipeline, Permutation permutation, const Constant* property,
                                double expected_rows);
  /// The same for seeks, which may also go through the layers of a permutation that has yet to change.
  static bool is_sought_in_layers(PipelineBuilder& pipeline, Permutation permutation, const Constant* property,
                                  double expected_rows);
  /// Those of the layer that has the key's rows, if there are any.
  static RunArrays of_key(PipelineBuilder& pipeline, Permutation permutation, Copy copy, const Constant* property,
                          size_t column_count, Reg key);

  /// Whether each key has exactly one row.
  bool has_one_row_per_key() const { return first_row_.has_value(); }
  RowRange all_keys() const { return {directory.key_count.emitter().word(0), directory.key_count}; }
  RowRange rows_of(RowRange keys) const { return {first_row_of(keys.begin), first_row_of(keys.end)}; }
  RowRange run_of(Reg key_number) const;
  /// The keys that have one of the rows, which are not none.
  RowRange keys_of(RowRange rows) const;

  Directory directory;
  std::vector<SortedArray> columns;
  std::optional<PackedReader> first_column;  ///< Of PSO and POS, as it is packed.

 private:
  Reg first_row_of(Reg key_number) const { return first_row_ ? *first_row_ + key_number : offsets_[key_number]; }

  PackedReader offsets_;
  std::optional<Reg> first_row_;
};

bind::Index index_binding(Permutation permutation, Copy copy, const Constant* property);

/// The end of an IRI, as a name in the IR.
std::string short_name(std::string_view iri);
/// The same for a property, or else the permutation's name.
std::string name_of_runs(Permutation permutation, const Constant* property);

}  // namespace asterism::codegen
