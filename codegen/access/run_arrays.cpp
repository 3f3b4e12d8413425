#include "codegen/access/run_arrays.h"

namespace asterism::codegen {

std::string short_name(std::string_view iri) {
  constexpr size_t longest = 32;
  return std::string(iri.substr(iri.find_last_of("/#:") + 1, longest));
}

std::string name_of_runs(Permutation permutation, const Constant* property) {
  return property != nullptr ? short_name(property->term->text) : std::string(permutation_name(permutation));
}

RunArrays::RunArrays(PipelineBuilder& pipeline, Reg runs, Ranks ranked, size_t column_count, const std::string& name)
    : directory(runs.advanced(offsetof(Runs, directory), 1), pipeline.program().id_bytes(), ranked),
      offsets_{runs.pointer_at(offsetof(Runs, offsets)).named(name + ".offsets"), pipeline.program().id_bytes()} {
  for (size_t i = 0; i < column_count; ++i) {
    columns.push_back({runs.pointer_at(offsetof(Runs, columns) + i * sizeof(void*)).named(name + ".column"),
                       pipeline.program().id_bytes()});
  }
}

RunArrays RunArrays::of(PipelineBuilder& pipeline, Permutation permutation, const Constant* property,
                        size_t column_count) {
  Facts& facts = pipeline.program().facts;
  const TermId id = is_property_major(permutation) ? property->id : TermId::none;
  const Ranks ranked = facts.prove(fact::FlatDirectory{permutation, id}) ? Ranks::one_level : Ranks::any_levels;
  const End key = permutation == Permutation::pso ? End::subject : End::object;
  const bool is_functional = is_property_major(permutation) && facts.prove(fact::OneRowPerKey{id, key});
  const std::string name = name_of_runs(permutation, property);
  return pipeline.emit().hoisted([&] {
    RunArrays arrays(pipeline, pipeline.bind_pointer(bind::Index{permutation, id}, name), ranked, column_count, name);
    if (is_functional) arrays.first_row_ = arrays.offsets_[pipeline.word(0)];
    return arrays;
  });
}

RowRange RunArrays::run_of(Reg key_number) const {
  const Reg begin = first_row_of(key_number);
  return {begin, first_row_ ? begin + 1 : offsets_[key_number + 1]};
}

RowRange RunArrays::keys_of(RowRange rows) const {
  if (first_row_) return {rows.begin - *first_row_, rows.end - *first_row_};
  const Reg first = offsets_.lower_bound(rows.begin.emitter().word(1), directory.key_count, rows.begin + 1) - 1;
  return {first, offsets_.gallop(first + 1, directory.key_count, rows.end)};
}

}  // namespace asterism::codegen
