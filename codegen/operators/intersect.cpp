#include "codegen/access/run_arrays.h"
#include "codegen/operators/translate.h"
#include "runtime/program/row_entry_points.h"

namespace asterism::codegen {
namespace {

static_assert(op::Intersect::most_arms <= Intersection::most_runs);

Reg new_intersection(PipelineBuilder& pipeline, size_t runs) {
  return pipeline.emit().hoisted([&] {
    const Reg state = pipeline.emit().scratch(sizeof(Intersection) / sizeof(uint64_t), "intersection");
    state.store_at(offsetof(Intersection, run_count), runs);
    state.store_at(offsetof(Intersection, id_bytes), pipeline.program().id_bytes());
    state.store_at(offsetof(Intersection, is_started), 0);
    return state;
  });
}

/// Gives the intersection each arm's run for the row.
void find_runs(PipelineBuilder& pipeline, const op::Intersect& intersect, double expected_rows, const Row& row,
               Reg state, const Label& absent) {
  for (size_t i = 0; i < intersect.arms.size(); ++i) {
    const op::Intersect::Arm& arm = intersect.arms[i];
    const Constant* property = &std::get<Constant>(arm.pattern->predicate);
    const Reg key = pipeline.value_of(slot_at(*arm.pattern, key_position(arm.permutation)), row);
    const bool has_layers = RunArrays::is_sought_in_layers(pipeline, arm.permutation, property, expected_rows);
    const RunArrays arrays = has_layers ? RunArrays::of_key(pipeline, arm.permutation, arm.copy, property, 1, key)
                                        : RunArrays::of(pipeline, arm.permutation, arm.copy, property, 1);
    const RowRange run = arrays.run_of(arrays.directory.find(key, absent));
    const size_t place = offsetof(Intersection, runs) + i * sizeof(IdRun);
    const PackedReader& ids = *arrays.first_column;
    const auto store_encoding = [&] {
      state.store_at(place + offsetof(IdRun, bytes), ids.bytes());
      state.store_at(place + offsetof(IdRun, base), ids.base());
    };
    has_layers ? store_encoding() : pipeline.emit().hoisted(store_encoding);
    state.store_at(place + offsetof(IdRun, data), ids.from(run.begin).data());
    state.store_at(place + offsetof(IdRun, count), run.end - run.begin);
  }
}

void for_each_common(PipelineBuilder& pipeline, Reg state, const std::function<void(Reg)>& visit) {
  const Label more(pipeline.emit(), "intersect");
  more.jump({0});
  const Reg done = more.enter_loop().front();
  const Reg count = pipeline.emit().call(entry::list_common, {state, done}).named("intersect.count");
  const Reg found = state.advanced(offsetof(Intersection, found), 1);
  pipeline.for_range("intersect.found", pipeline.word(0), count,
                     [&](Reg index) { visit(found.element(index, pipeline.program().id_bytes())); });
  const Reg resume = state.word_at(offsetof(Intersection, resume));
  more.jump_if(differ(resume, 0), {resume});
}

}  // namespace

void translate(const op::Intersect& intersect, const Step& step) {
  PipelineBuilder& pipeline = step.pipeline;
  Demand demand = step.demand;
  for (const op::Intersect::Arm& arm : intersect.arms) demand.variables |= arm.pattern->variables();
  step.produce_input(demand, [&](const Row& row) {
    const Label done(pipeline.emit(), "intersect.end");
    const Reg state = new_intersection(pipeline, intersect.arms.size());
    find_runs(pipeline, intersect, step.input().rows, row, state, done);
    if (step.demand.counts_suffice() && !step.demand.variables.has(intersect.variable)) {
      const Reg count = pipeline.emit().call(entry::count_common, {state}).named("intersect.count");
      done.jump_if(equal(count, 0));
      pipeline.pass_counted(row, count, step.demand.multiplicity, step.consumer);
    } else {
      for_each_common(pipeline, state, [&](Reg id) {
        step.consumer(row.with(intersect.variable, id.named(step.program().name_of(intersect.variable))));
      });
    }
    done.fall_in();
  });
}

}  // namespace asterism::codegen
