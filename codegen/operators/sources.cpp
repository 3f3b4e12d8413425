#include "codegen/access/term_tests.h"
#include "codegen/access/triple_access.h"
#include "codegen/expressions/evaluator.h"
#include "codegen/operators/channels.h"

// The operators that read constants or the permutations.
namespace asterism::codegen {

namespace {

/// For the terms at one end of a property's triples, or for any terms without the one or the other.
IdLoop loop_within(PipelineBuilder& pipeline, const std::optional<op::RangeSeek>& range, const Constant* property,
                   std::optional<End> end) {
  const bool meets_late_ids =
      range && !pipeline.program().facts.has_no_late_ids(end ? property : nullptr, end.value_or(End::subject));
  return {pipeline, range, meets_late_ids, [&pipeline, &range](const Row& row, const Label& rejected) {
            const Properties stored_id{.variables = {range->variable}, .certain = {range->variable}};
            Evaluator(pipeline, row, stored_id).require(*range->condition, rejected);
          }};
}

IdLoop loop_within(PipelineBuilder& pipeline, const std::optional<op::RangeSeek>& range, const TriplePattern& pattern) {
  return loop_within(pipeline, range, std::get_if<Constant>(&pattern.predicate),
                     range ? pattern.end_of(range->variable) : std::nullopt);
}

}  // namespace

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
  step.pipeline.description().is_divided = scan.copy == Copy::replicated;
  TripleAccess(step.pipeline, *scan.pattern, scan.permutation, scan.copy,
               loop_within(step.pipeline, scan.range, *scan.pattern), step.demand, step.consumer)
      .scan(scan.skipped, step.program().result.program.may_end_early ? 0 : step.plan.source_rows);
}

void translate(const op::KeyScan& scan, const Step& step) {
  PipelineBuilder& pipeline = step.pipeline;
  const Constant* property = scan.property ? &*scan.property : nullptr;
  pipeline.description().is_divided = scan.copy == Copy::replicated;
  const RunArrays arrays = RunArrays::of(pipeline, scan.permutation, scan.copy, property, 0);
  const SortedArray& keys = arrays.directory.keys;
  const IdLoop loop = loop_within(pipeline, scan.range, property,
                                  key_position(scan.permutation) == Position::subject ? End::subject : End::object);
  const RowRange all = pipeline.emit().hoisted([&] { return loop.hull(keys, arrays.all_keys()); });
  pipeline.set_source_rows(pipeline.emit().hoisted([&] { return all.end - all.begin; }));

  const Reg begin = pipeline.morsel_begin();
  const Reg end = pipeline.morsel_end();
  const RowRange morsel =
      scan.descending ? RowRange{all.end - end, all.end - begin} : RowRange{all.begin + begin, all.begin + end};
  const bool only_counts = step.demand.variables.empty() && step.demand.counts_suffice() && !scan.descending;
  loop.run("scan." + name_of_runs(scan.permutation, property) + ".keys", keys, morsel, {scan.descending, only_counts},
           [&](RowRange numbers) {
             Row row = pipeline.empty_row();
             if (only_counts)
               return pipeline.pass_counted(row, numbers.end - numbers.begin, step.demand.multiplicity, step.consumer);
             row.cells[scan.variable] = keys[numbers.begin].named(step.program().name_of(scan.variable));
             if (scan.count && step.demand.variables.has(*scan.count)) {
               const RowRange run = arrays.run_of(numbers.begin);
               row.cells[*scan.count] =
                   materialize(pipeline, {pipeline.word(OperandRegs::code(OperandKind::integer)), run.end - run.begin});
             }
             step.consumer(row);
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
    TripleAccess(step.pipeline, *join.pattern, join.permutation, join.copy,
                 loop_within(step.pipeline, join.range, *join.pattern), step.demand, step.consumer)
        .seek(row, join.gallops, std::max(step.input().rows, step.plan.rows));
  });
}

}  // namespace asterism::codegen
