#include "codegen/access/reach_access.h"
#include "codegen/access/run_arrays.h"
#include "codegen/operators/channels.h"
#include "runtime/program/entry_points.h"

namespace asterism::codegen {
namespace {

std::string walk_name(const Closure& closure) {
  const auto* repeat = std::get_if<algebra::Repeat>(&closure.path.form);
  const auto* link = repeat != nullptr ? std::get_if<algebra::Link>(&repeat->path->form) : nullptr;
  return link != nullptr ? short_name(link->iri) : "path";
}

class ReachTranslator {
 public:
  ReachTranslator(const op::Reach& reach, const Step& step) : reach_(reach), closure_(*reach.closure), step_(step) {
    if (closure_.index) index_ = StoredIndex{closure_.index->property, closure_.index->graph, reach.direction};
    demand_ = step.demand.plus({reach.source});
    if (tests() && variable_of(reach.target) != nullptr) demand_.variables.add(target());
  }

  void translate() {
    if (reach_.strategy == ReachStrategy::match) build_targets();
    if (reach_.one_by_one) return search_one_by_one();
    if (!index_) return search();
    if (reach_.ships) return ship();
    step_.produce_input(demand_, [&](const Row& row) { walk(row, std::nullopt); });
  }

 private:
  bool tests() const { return reach_.strategy == ReachStrategy::test; }
  Variable target() const { return std::get<Variable>(reach_.target); }
  ReachAccess access(PipelineBuilder& pipeline) const {
    return {pipeline, index_, closure_.reflexive, walk_name(closure_)};
  }

  /// Sends the rows through a channel, with their target if it is known, and with words for the channel to fill in.
  Layout send(const Inlet& inlet, std::vector<Inlet::ExtraWord> extras) const {
    if (tests()) extras.push_back({Extra::target, reach_.target});
    Layout layout = inlet.feed_rows(demand_, extras);
    step_.pipeline.description().input = layout.channel;
    return layout;
  }

  void ship() const {
    const Inlet inlet(step_, route::Reach{*index_}, collect::Stream{});
    const Layout layout = send(inlet, {{Extra::sets}});
    auto& route = std::get<route::Reach>(inlet.channel().route);
    route.source = layout.word_of(reach_.source);
    if (tests()) route.target = layout.word_of(Extra::target);
    route.sets = layout.word_of(Extra::sets);
    read_rows(step_, layout, [&](const Row& row, Reg words) {
      walk(row, words.element(layout.word_of(Extra::sets), sizeof(Value)).named("sets"));
    });
  }

  PathAutomaton automaton() const {
    return compile_path(closure_.path, reach_.direction, step_.program().store.dictionary());
  }

  void search_one_by_one() const {
    if (!reach_.ships) return step_.produce_input(demand_, [&](const Row& row) { search_from(row); });
    const Inlet inlet(step_, step_.input(),
                      collect::Search{.automaton = automaton(), .scope = closure_.graph.scope, .only_edges = true});
    const Layout layout = send(inlet, {});
    std::get<collect::Search>(inlet.channel().collection).source = layout.word_of(reach_.source);
    read_rows(step_, layout, [&](const Row& row, Reg /*words*/) { search_from(row); });
  }

  void search_from(const Row& row) const {
    PipelineBuilder& pipeline = step_.pipeline;
    const std::string name = "search." + walk_name(closure_);
    const Reg site =
        pipeline.bind_pointer(bind::Ends{automaton(), closure_.graph.scope, reach_.in_replica, reach_.ships}, name);
    if (tests()) {
      const Reg found =
          pipeline.emit().call(entry::has_end, {site, row[reach_.source], pipeline.value_of(reach_.target, row)});
      return when(differ(found, 0), "walk.rejected", [&] { step_.consumer(row); });
    }
    const Reg ends = pipeline.emit().call(entry::list_ends, {site, row[reach_.source]});
    const Reg count = site.word_at(offsetof(EndsView, found_count));
    if (only_counts_targets()) return pass_count(row, count);
    pipeline.for_range(name + ".ends", pipeline.word(0), count,
                       [&](Reg index) { pass_target(row, ends.element(index, sizeof(Value))); });
  }

  void search() {
    const std::optional<Variable> graph = closure_.graph.variable;
    if (graph) demand_.variables.add(*graph);
    const Inlet inlet(step_, step_.input(), collect::Search{automaton(), closure_.graph.scope, reach_.in_replica});
    std::vector<Inlet::ExtraWord> components{{Extra::source_component}};
    if (tests()) components.push_back({Extra::target_component});
    const Layout layout = send(inlet, components);
    auto& spec = std::get<collect::Search>(inlet.channel().collection);
    spec.source = layout.word_of(reach_.source);
    spec.source_component = layout.word_of(Extra::source_component);
    if (tests()) {
      spec.target = layout.word_of(Extra::target);
      spec.target_component = layout.word_of(Extra::target_component);
    }
    if (graph) spec.graph = layout.word_of(*graph);
    read_rows(step_, layout, [&](const Row& row, Reg words) {
      ReachAccess labels = access(step_.pipeline);
      const auto component = [&](Extra extra) {
        return words.element(layout.word_of(extra), sizeof(Value)).named("component");
      };
      const WalkStart start{row[reach_.source], component(Extra::source_component)};
      if (!tests()) return expand(labels, start, row);
      test(labels, start, row, [&](Reg /*target*/) { return component(Extra::target_component); });
    });
  }

  void walk(const Row& row, std::optional<Reg> sets) const {
    ReachAccess labels = access(step_.pipeline);
    const auto component_of = [&](Reg value) {
      const auto& scanned = step_.pipeline.vertex;
      const bool is_known = scanned && scanned->index == index_ && scanned->id.value() == value.value();
      return is_known ? scanned->component : labels.compound().component_of(value);
    };
    const WalkStart start{row[reach_.source], component_of(row[reach_.source]), sets};
    switch (reach_.strategy) {
      case ReachStrategy::expand: return expand(labels, start, row);
      case ReachStrategy::match: return match(labels, start, row);
      case ReachStrategy::test: break;
    }
    test(labels, start, row, [&](Reg value) {
      const auto find = [&] { return component_of(value); };
      return variable_of(reach_.target) != nullptr ? find() : step_.pipeline.emit().hoisted(find);
    });
  }

  void pass_count(const Row& row, Reg count) const {
    when(differ(count, 0), "walk.counted",
         [&] { step_.pipeline.pass_counted(row, count, step_.demand.multiplicity, step_.consumer); });
  }

  bool only_counts_targets() const { return !step_.demand.variables.has(target()) && step_.demand.counts_suffice(); }

  void pass_target(const Row& row, Reg value) const {
    step_.consumer(row.with(target(), value.named(step_.program().name_of(target()))));
  }

  void expand(ReachAccess& labels, const WalkStart& start, const Row& row) const {
    if (only_counts_targets()) return pass_count(row, labels.count_targets(start));
    labels.for_each_target(start, [&](Reg value) { pass_target(row, value); });
  }

  void test(ReachAccess& labels, const WalkStart& start, const Row& row,
            const std::function<Reg(Reg)>& component_of) const {
    const Reg value = step_.pipeline.value_of(reach_.target, row);
    when(labels.reaches(start, value, [&] { return component_of(value); }), "walk.rejected",
         [&] { step_.consumer(row); });
  }

  /// Each shard keys the targets by its own numbering, in which a label's range is a run of the table's rows.
  void build_targets() {
    const Plan& targets = *step_.plan.inputs[1];
    payload_ = (step_.demand.variables & targets.variables).list();
    const Inlet inlet(step_, targets, collect::Table{}, false);
    table_ = inlet.index();
    const bool as_set = step_.demand.multiplicity == Multiplicity::set;
    const Demand demand{VariableSet(payload_) | VariableSet{target()}, as_set ? Multiplicity::set : Multiplicity::each};
    inlet.feed_words(
        demand, 1 + payload_.size(), [&](PipelineBuilder& pipeline, const Row& row, const Inlet::Write& write) {
          const auto write_under = [&](Reg key) {
            std::vector<Reg> words{key};
            for (const Variable variable : payload_) words.push_back(row.or_unbound(variable));
            write(words);
          };
          const ReachAccess labels = access(pipeline);
          const Reg value = row[target()];
          const Reg component = labels.compound().component_of(value);
          const Reg is_member = differ(component, no_component);
          when(is_member | pipeline.emit().flag(closure_.reflexive), "target.placed",
               [&] { write_under(select(is_member, component, labels.outside_key(value))); });
          if (!reach_.ships) return;
          const Reg inner = labels.interior().component_of(value);
          when(differ(inner, no_component), "target.placed_inside", [&] { write_under(labels.interior_key(inner)); });
        });
  }

  void match(ReachAccess& labels, const WalkStart& start, const Row& row) const {
    PipelineBuilder& pipeline = step_.pipeline;
    const JoinTable table = pipeline.emit().hoisted([&] { return JoinTable(pipeline, table_); });
    if (payload_.empty() && step_.demand.counts_suffice()) {
      const Local count(pipeline.word(0), "match.count");
      labels.for_each_key_range(start, [&](Reg begin, Reg end) {
        const RowRange rows = table.with_keys(begin, end);
        const Reg found = rows.end - rows.begin;
        count.set(count.get() + found);
      });
      return pass_count(row, count.get());
    }
    labels.for_each_key_range(start, [&](Reg begin, Reg end) {
      const RowRange rows = table.with_keys(begin, end);
      pipeline.for_range("match", rows.begin, rows.end, [&](Reg index) {
        const Reg words = table.row(index, payload_.size());
        Row joined = row;
        for (size_t i = 0; i < payload_.size(); ++i) {
          joined.cells[payload_[i]] = words.element(i, sizeof(Value)).named(step_.program().name_of(payload_[i]));
        }
        step_.consumer(joined);
      });
    });
  }

  const op::Reach& reach_;
  const Closure& closure_;
  const Step& step_;
  std::optional<StoredIndex> index_;
  Demand demand_;  ///< On the sources.
  ChannelIndex table_ = 0;
  std::vector<Variable> payload_;
};

}  // namespace

void translate(const op::VertexScan& scan, const Step& step) {
  const StoredIndex index{scan.closure->index->property, scan.closure->index->graph, scan.direction};
  step.pipeline.description().is_divided = step.program().store.shard_count() > 1;
  ReachAccess(step.pipeline, index, false, walk_name(*scan.closure)).scan_sources([&](Reg id, Reg component) {
    step.pipeline.vertex = {index, id.named(step.program().name_of(scan.variable)), component};
    step.consumer(step.pipeline.empty_row().with(scan.variable, id));
  });
}

void translate(const op::Reach& reach, const Step& step) { ReachTranslator(reach, step).translate(); }

}  // namespace asterism::codegen
