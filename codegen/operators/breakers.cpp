#include "codegen/operators/channels.h"

// The operators whose work is done by a channel.
namespace asterism::codegen {
namespace {

/// Whether a bit for each id is a cheaper set of these rows than a hash table.
bool suits_bitmap(const Inlet& inlet, const Store& store) {
  const Plan& rows = inlet.rows();
  const double words = static_cast<double>(store.dictionary().size()) / 64;
  return rows.variables.size() == 1 && rows.computed.empty() && words <= 16 * rows.rows + 4096;
}

void when_unseen(PipelineBuilder& pipeline, Reg id, const std::function<void()>& body) {
  const Label seen(pipeline.emit(), "distinct.seen");
  const Reg word = pipeline.bind_pointer(bind::Seen{}, "seen").advanced(id >> 6, sizeof(uint64_t));
  const Reg bit = pipeline.word(1) << (id & 63);
  seen.jump_if(differ(load_shared(word, sizeof(uint64_t)) & bit, 0));
  seen.jump_if(differ(fetch_or(word, bit) & bit, 0));
  body();
  seen.fall_in();
}

}  // namespace

void translate(const op::Union& /*parts*/, const Step& step) {
  // Feeding a union counts its rows, and so does reading them.
  Plan uncounted = step.plan;
  read_channel(step, Inlet(step, uncounted, collect::Stream{}).feed_rows(step.demand));
  step.program().result.sites.erase(&uncounted);
}

void translate(const op::Exchange& exchange, const Step& step) {
  read_channel(step, Inlet(step, exchange, collect::Stream{}).feed_rows(step.demand));
}

void translate(const op::Share& /*share*/, const Step& step) {
  std::map<const Plan*, Layout>& kept = step.program().kept;
  if (!kept.contains(&step.input())) {
    Layout layout = Inlet(step, step.input(), collect::Keep{}).feed_rows({step.plan.variables});
    kept.emplace(&step.input(), std::move(layout));
  }
  read_channel(step, kept.at(&step.input()));
}

void translate(const op::Distinct& /*distinct*/, const Step& step) {
  const Inlet inlet(step, step.input(), collect::Distinct{});
  const Demand demand{step.plan.variables, Multiplicity::set};
  if (!suits_bitmap(inlet, step.program().store)) return read_channel(step, inlet.feed_rows(demand));
  if (inlet.is_local()) inlet.channel().collection = collect::Stream{};
  const Layout layout{inlet.index(), demand.variables.list()};
  inlet.feed_words(demand, 1, [&](PipelineBuilder& pipeline, const Row& row, const Inlet::Write& write) {
    const Reg id = row.or_unbound(layout.variables.front());
    when_unseen(pipeline, id, [&] { write({id}); });
  });
  read_channel(step, layout);
}

void translate(const op::Sort& sort, const Step& step) {
  Demand demand{step.demand.variables};
  for (const SortKey& key : sort.keys) demand.variables.add(key.variable);
  const Inlet inlet(step, step.input(), collect::Sort{});
  const Layout layout = inlet.feed_rows(demand);
  collect::Sort spec{.limit = sort.limit, .presorted = sort.presorted};
  step.program().result.program.may_end_early |= sort.presorted;
  for (const SortKey& key : sort.keys) {
    if (step.plan.variables.has(key.variable)) spec.columns.push_back({layout.word_of(key.variable), key.descending});
  }
  // With keys that are never bound, any order is right.
  if (spec.columns.empty()) spec.columns.emplace_back();
  inlet.channel().collection = std::move(spec);
  read_channel(step, layout);
}

void translate(const op::Slice& slice, const Step& step) {
  step.program().result.program.may_end_early |= slice.limit && slice.within.empty();
  const Inlet inlet(step, step.input(), collect::Slice{slice.offset, slice.limit.value_or(UINT64_MAX)});
  const Layout layout =
      inlet.feed_rows(Demand{.variables = step.demand.variables, .passing = step.demand.passing}.plus(slice.within));
  for (const Variable variable : slice.within.list())
    std::get<collect::Slice>(inlet.channel().collection).group_words.push_back(layout.word_of(variable));
  read_channel(step, layout);
}

}  // namespace asterism::codegen
