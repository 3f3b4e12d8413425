#include "codegen/operators/channels.h"
#include "frontend/sparql/path_service.h"
#include "runtime/program/entry_points.h"

namespace asterism::codegen {
namespace {

size_t offset_of(algebra::PathOutput output) {
  switch (output) {
    case algebra::PathOutput::id: return offsetof(PathRow, id);
    case algebra::PathOutput::length: return offsetof(PathRow, length);
    case algebra::PathOutput::index: return offsetof(PathRow, index);
    case algebra::PathOutput::start: return offsetof(PathRow, start);
    case algebra::PathOutput::property: return offsetof(PathRow, property);
    case algebra::PathOutput::end: return offsetof(PathRow, end);
    case algebra::PathOutput::inverse: break;
  }
  return offsetof(PathRow, inverse);
}

class ShortestTranslator {
 public:
  ShortestTranslator(const op::Shortest& shortest, const Step& step)
      : shortest_(shortest), search_(*shortest.search), pairs_(*search_.pairs), step_(step), binding_{spec()} {
    if (shortest.edges) binding_.edges = gather_edges();
  }

  void translate() const {
    step_.produce_input(step_.demand.plus(pairs_.variables()), [&](const Row& row) {
      PipelineBuilder& pipeline = step_.pipeline;
      const Reg paths = pipeline.bind_pointer(binding_, "paths");
      start(paths, row);
      const Label more(pipeline.emit(), "paths.more");
      const Label done(pipeline.emit(), "paths.done");
      more.jump();
      more.enter_loop();
      const Reg count = pipeline.emit().call(entry::next_paths, {paths});
      done.jump_if(equal(count, 0));
      const Reg rows = paths.pointer_at(offsetof(PathsView, rows));
      pipeline.for_range("paths.rows", pipeline.word(0), count,
                         [&](Reg index) { pass(row, rows.advanced(index, sizeof(PathRow))); });
      more.jump();
      done.enter();
    });
  }

 private:
  /// Paths are listed only if the consumer tells them apart. Otherwise they are counted, or not even that.
  PathSearchSpec spec() const {
    using Rows = PathSearchSpec::Rows;
    using Given = PathSearchSpec::Given;
    PathSearchSpec spec{
        .scope = pairs_.graph.scope, .in_replica = shortest_.in_replica, .max_length = search_.max_length};
    for (const auto [what, variable] : shortest_.outputs) {
      if (!step_.demand.variables.has(variable) || what == algebra::PathOutput::length) continue;
      spec.has_ids |= what == algebra::PathOutput::id;
      spec.rows = std::max(spec.rows, path_service::describes_an_edge(what) ? Rows::edges : Rows::paths);
    }
    if (search_.all && !step_.demand.counts_suffice()) spec.rows = std::max(spec.rows, Rows::paths);
    const bool counts = step_.demand.multiplicity != Multiplicity::set;
    spec.all = search_.all && (counts || spec.rows != Rows::pairs);
    spec.counts_edges = counts && spec.rows != Rows::edges && search_.has_row_for_each_edge();
    // The inverse path has the same lengths and counts, and its own automaton visits fewer vertices than one that is
    // run backward. Only which path comes first would differ.
    const bool is_inverted = !shortest_.has_subject && spec.rows == Rows::pairs;
    spec.automaton = determinize(pairs_.path, is_inverted ? Direction::backward : Direction::forward);
    spec.given = shortest_.has_subject && shortest_.has_object ? Given::both
                 : shortest_.has_subject || is_inverted        ? Given::subject
                                                               : Given::object;
    return spec;
  }

  ChannelIndex gather_edges() const {
    const logical::EdgeColumns columns = *shortest_.edges;
    const std::optional<Variable> graph = pairs_.graph.variable;
    const std::vector<Variable> triple{columns.subject, columns.property, columns.object};
    const Inlet inlet(step_, *step_.plan.inputs[1], collect::Edges{});
    const Demand demand{graph ? VariableSet(triple) | VariableSet{*graph} : VariableSet(triple), Multiplicity::set};
    inlet.feed_words(demand, 1 + triple.size(),
                     [&](PipelineBuilder& pipeline, const Row& row, const Inlet::Write& write) {
                       write({graph ? row.or_unbound(*graph) : pipeline.word(unbound), row.or_unbound(columns.subject),
                              row.or_unbound(columns.property), row.or_unbound(columns.object)});
                     });
    if (graph) inlet.mark_computed({*graph}, 0);
    inlet.mark_computed(triple, 1);
    return inlet.index();
  }

  void start(Reg paths, const Row& row) const {
    PipelineBuilder& pipeline = step_.pipeline;
    Reg subject = shortest_.has_subject ? pipeline.value_of(pairs_.subject, row) : pipeline.word(unbound);
    Reg object = shortest_.has_object ? pipeline.value_of(pairs_.object, row) : pipeline.word(unbound);
    if (!shortest_.has_subject && binding_.spec.given == PathSearchSpec::Given::subject) std::swap(subject, object);
    const Reg graph = pairs_.graph.variable ? row[*pairs_.graph.variable] : pipeline.word(unbound);
    pipeline.emit().call(entry::start_paths, {paths, graph, subject, object});
  }

  void pass(Row row, Reg found) const {
    PipelineBuilder& pipeline = step_.pipeline;
    const auto take = [&](Variable variable, size_t offset) {
      if (step_.demand.variables.has(variable))
        row.cells[variable] = found.word_at(offset).named(step_.program().name_of(variable));
    };
    if (!shortest_.has_subject) take(std::get<Variable>(pairs_.subject), offsetof(PathRow, found));
    if (!shortest_.has_object) take(std::get<Variable>(pairs_.object), offsetof(PathRow, found));
    for (const auto [what, variable] : shortest_.outputs) take(variable, offset_of(what));

    const PathSearchSpec& spec = binding_.spec;
    if (!spec.counts_edges && !(spec.all && spec.rows == PathSearchSpec::Rows::pairs)) return step_.consumer(row);
    const Reg times = found.word_at(offsetof(PathRow, times)).named("times");
    if (!step_.demand.counts_suffice())
      return pipeline.for_range("paths.repeat", pipeline.word(0), times, [&](Reg /*turn*/) { step_.consumer(row); });
    rarely(equal(times, PathRow::too_many), "paths.too_many", [&] { pipeline.emit().call(entry::too_many_rows, {}); });
    pipeline.pass_counted(row, times, step_.demand.multiplicity, step_.consumer);
  }

  const op::Shortest& shortest_;
  const logical::ShortestPaths& search_;
  const Closure& pairs_;
  const Step& step_;
  bind::Paths binding_;
};

}  // namespace

void translate(const op::Shortest& shortest, const Step& step) { ShortestTranslator(shortest, step).translate(); }

}  // namespace asterism::codegen
