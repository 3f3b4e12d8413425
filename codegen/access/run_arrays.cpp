#include "codegen/access/run_arrays.h"
#include "runtime/program/row_entry_points.h"

namespace asterism::codegen {

std::string short_name(std::string_view iri) {
  constexpr size_t longest = 32;
  return std::string(iri.substr(iri.find_last_of("/#:") + 1, longest));
}

std::string name_of_runs(Permutation permutation, const Constant* property) {
  return property != nullptr ? short_name(property->term->text) : std::string(permutation_name(permutation));
}

bind::Index index_binding(Permutation permutation, Copy copy, const Constant* property) {
  return {permutation, is_property_major(permutation) ? property->id : TermId::none, copy};
}

RunArrays::RunArrays(Reg runs, Permutation permutation, const RunsShape& shape, size_t column_count,
                     const std::string& name)
    : directory(runs.advanced(offsetof(Runs, directory), 1), shape.directory),
      offsets_(runs.advanced(offsetof(Runs, offsets), 1), shape.offsets, {.may_slope = true}, name + ".offsets") {
  const bool is_plain = is_property_major(permutation);
  const auto reader = [&](size_t offset, const KnownShape& known, PackedReader::Kind kind, const char* part) {
    return PackedReader(runs.advanced(offset, 1), known, kind, name + part);
  };
  std::optional<PackedReader> order;
  if (column_count != 0 && (permutation == Permutation::sop || permutation == Permutation::osp))
    order = reader(offsetof(Runs, order), shape.order, {.whole_bytes = false, .may_slope = true}, ".order");
  for (size_t i = 0; i < column_count; ++i) {
    const PackedReader column = reader(offsetof(Runs, columns) + i * sizeof(PackedArray), shape.columns[i],
                                       {.whole_bytes = is_plain}, ".column");
    if (is_plain && i == 0) first_column = column;
    std::optional<PackedReader> properties;
    if (!is_plain && positions_of(permutation)[1 + i] == Position::predicate)
      properties = reader(offsetof(Runs, properties), shape.properties, {.may_slope = true}, ".properties");
    columns.push_back({[column, order, properties](Reg row) {
      const Reg number = column[order ? (*order)[row] : row];
      return properties ? (*properties)[number] : number;
    }});
  }
}

RunArrays RunArrays::of(PipelineBuilder& pipeline, Permutation permutation, Copy copy, const Constant* property,
                        size_t column_count) {
  Facts& facts = pipeline.program().facts;
  const TermId id = is_property_major(permutation) ? property->id : TermId::none;
  const RunsShape shape = facts.runs_shape(permutation, id, copy);
  const End key = permutation == Permutation::pso ? End::subject : End::object;
  const bool has_counting_offsets = shape.offsets && shape.offsets->bits == 0 && shape.offsets->has_slope;
  const bool is_functional =
      is_property_major(permutation) && (has_counting_offsets || facts.prove(fact::OneRowPerKey{id, key}));
  const std::string name = name_of_runs(permutation, property);
  return pipeline.emit().hoisted([&] {
    RunArrays arrays(pipeline.bind_pointer(bind::Index{permutation, id, copy}, name), permutation, shape, column_count,
                     name);
    if (is_functional) arrays.first_row_ = arrays.offsets_[pipeline.word(0)];
    return arrays;
  });
}

bool RunArrays::is_read_in_layers(PipelineBuilder& pipeline, Permutation permutation, const Constant* property,
                                  double expected_rows) {
  // Merging a row takes a fraction of the time of a seek, and queries share the copy until the property changes again.
  constexpr double merged_for_each_row = 16;
  constexpr double always_merged = 512;
  const TermId id = index_binding(permutation, Copy::owned, property).property;
  if (is_property_major(permutation)) {
    const auto triples = static_cast<double>(pipeline.program().store.statistics().counts(id).triples);
    const bool is_worth_merging = triples <= always_merged + merged_for_each_row * expected_rows;
    if (id == TermId::none || (is_worth_merging && !pipeline.program().options.prefers_layers)) return false;
  }
  return pipeline.program().facts.prove(fact::HasChanged{id});
}

bool RunArrays::is_sought_in_layers(PipelineBuilder& pipeline, Permutation permutation, const Constant* property,
                                    double expected_rows) {
  // Where one property of a short query has changed, the others are likely to follow, and new code for each of them
  // would cost more than the layers do.
  constexpr double few_rows = 2000;
  Facts& facts = pipeline.program().facts;
  const bool is_absent = is_property_major(permutation) && property->id == TermId::none;
  if (expected_rows <= few_rows && !is_absent && facts.meets_changes() && facts.prove(fact::HasChanged{})) return true;
  return is_read_in_layers(pipeline, permutation, property, expected_rows);
}

RunArrays RunArrays::of_key(PipelineBuilder& pipeline, Permutation permutation, Copy copy, const Constant* property,
                            size_t column_count, Reg key) {
  const std::string name = name_of_runs(permutation, property);
  const Reg layers = pipeline.bind_pointer(bind::Layers{index_binding(permutation, copy, property)}, name + ".layers");
  // Such an access has few rows, so a call costs less than compiling a loop over the layers would.
  return {pipeline.emit().call(entry::changed_runs, {layers, key}), permutation, RunsShape{}, column_count, name};
}

RowRange RunArrays::run_of(Reg key_number) const {
  const Reg begin = first_row_of(key_number);
  return {begin, first_row_ ? begin + 1 : begin + offsets_.step_from(key_number)};
}

RowRange RunArrays::keys_of(RowRange rows) const {
  if (first_row_) return {rows.begin - *first_row_, rows.end - *first_row_};
  const Reg first =
      offsets_.sorted().lower_bound(rows.begin.emitter().word(1), directory.key_count, rows.begin + 1) - 1;
  return {first, offsets_.sorted().gallop(first + 1, directory.key_count, rows.end)};
}

}  // namespace asterism::codegen
