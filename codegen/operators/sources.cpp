#include "codegen/access/term_tests.h"
#include "codegen/access/triple_access.h"
#include "codegen/operators/channels.h"

// The operators that read constants or the permutations.
namespace asterism::codegen {

void translate(const op::Table& table, const Step& step) {
  const ConstantRows& rows = *table.rows;
  if (step.pipeline.outer) {
    // Only a table without rows can stand inside a loop, where it takes the place of a union without branches.
    Row nothing = step.pipeline.empty_row();
    for (const Variable variable : rows.columns) nothing.cells[variable] = step.pipeline.word(0);
    return when(step.pipeline.emit().flag(false), "no_rows", [&] { step.consumer(nothing); });
  }
  ProgramBuilder& program = step.program();
  const auto first = static_cast<ConstantIndex>(program.result.program.constants.size());
  for (const std::optional<Constant>& cell : rows.cells) program.add_constant(cell ? &*cell : nullptr);
  const auto width = static_cast<uint32_t>(rows.columns.size());
  step.pipeline.description().table = ConstantTable{first, width, rows.count, table.by_owner};
  read_rows(step, {.variables = rows.columns, .width = width},
            [&](const Row& row, Reg /*words*/) { step.consumer(row); });
}

void translate(const op::Scan& scan, const Step& step) {
  TripleAccess(step.pipeline, *scan.pattern, scan.permutation, step.demand, step.consumer).scan();
}

void translate(const op::KeyScan& scan, const Step& step) {
  PipelineBuilder& pipeline = step.pipeline;
  const std::string name = short_name(scan.property.term->text);
  const Directory directory = pipeline.emit().hoisted([&] {
    const Reg runs = pipeline.bind_pointer(bind::Index{scan.permutation, scan.property.id}, name);
    return Directory(runs.advanced(offsetof(Runs, directory), 1), step.program().id_bytes());
  });
  pipeline.set_source_rows(directory.key_count);
  pipeline.for_range("scan." + name + ".keys", pipeline.morsel_begin(), pipeline.morsel_end(), [&](Reg number) {
    step.consumer(
        pipeline.empty_row().with(scan.variable, directory.keys[number].named(step.program().name_of(scan.variable))));
  });
}

void translate(const op::NodeScan& scan, const Step& step) {
  PipelineBuilder& pipeline = step.pipeline;
  pipeline.set_source_rows(end_of_ids(pipeline));
  pipeline.for_range("scan.nodes", pipeline.morsel_begin(), pipeline.morsel_end(), [&](Reg id) {
    const Label next(pipeline.emit(), "scan.nodes.next");
    next.jump_unless(is_node(pipeline, id, scan.graph));
    if (step.program().store.shard_count() > 1) {
      const Reg owner = pipeline.dictionary_pointer(offsetof(DictionaryView, owners)).element(id, 1);
      next.jump_if(differ(owner, pipeline.bind_word(bind::ShardNumber{})));
    }
    step.consumer(pipeline.empty_row().with(scan.variable, id));
    next.fall_in();
  });
}

void translate(const op::MergeJoin& join, const Step& step) {
  step.produce_input(step.demand.plus(join.pattern->variables()), [&](const Row& row) {
    TripleAccess(step.pipeline, *join.pattern, join.permutation, step.demand, step.consumer).seek(row, join.gallops);
  });
}

}  // namespace asterism::codegen
