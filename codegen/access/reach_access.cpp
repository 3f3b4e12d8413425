#include "codegen/access/reach_access.h"

#include "runtime/program/entry_points.h"

namespace asterism::codegen {
namespace {

Reg number_at(Reg array, Input index) { return array.element(index, sizeof(uint32_t)); }

ReachGraph graph_at(PipelineBuilder& pipeline, Reg walk, size_t offset, Ranks ranked) {
  return pipeline.emit().hoisted([&] {
    return ReachGraph(walk.advanced(offsetof(WalkView, index) + offset, 1), pipeline.program().id_bytes(), ranked);
  });
}

Ranks compound_ranks(Facts& facts, const std::optional<StoredIndex>& index) {
  const bool is_flat = index && facts.prove(fact::FlatWalkDirectory{index->property, index->graph, index->direction});
  return is_flat ? Ranks::one_level : Ranks::any_levels;
}

/// Whether one of the ranges, which are at least one, has the component.
Reg covers(Reg ranges, Reg count, Reg component) {
  const SortedArray ends{ranges.advanced(offsetof(ComponentRange, end), 1), sizeof(uint32_t), 2};
  const Reg position = ends.lower_bound(ranges.emitter().word(0), count - 1, component + 1);
  return (number_at(ranges, position * 2) <= component) & (component < ends[position]);
}

}  // namespace

ReachGraph::ReachGraph(Reg address, size_t id_bytes, Ranks ranked)
    : directory(address.advanced(offsetof(ReachView, directory), 1), id_bytes, ranked),
      components(address.pointer_at(offsetof(ReachView, components)).named("components")),
      component_count(address.word_at(offsetof(ReachView, component_count)).named("component_count")),
      flags(address.pointer_at(offsetof(ReachView, flags)).named("flags")),
      label_offsets(address.pointer_at(offsetof(ReachView, label_offsets)).named("label_offsets")),
      labels(address.pointer_at(offsetof(ReachView, labels)).named("labels")),
      member_offsets(address.pointer_at(offsetof(ReachView, member_offsets)).named("member_offsets")),
      members(address.pointer_at(offsetof(ReachView, members)).named("members")) {}

Reg ReachGraph::component_of(Reg value) const {
  const Label known(value.emitter(), "component.known");
  const Reg component = number_at(components, directory.find(value, known, {no_component}));
  return known.fall_in({component}).front().named("component");
}

ReachAccess::ReachAccess(PipelineBuilder& pipeline, std::optional<StoredIndex> index, bool reflexive, std::string name)
    : pipeline_(pipeline),
      reflexive_(reflexive),
      name_("walk." + std::move(name)),
      walk_(pipeline.bind_pointer(bind::Walk{index}, name_ + ".index")),
      compound_(graph_at(pipeline, walk_, offsetof(PropertyIndex, compound),
                         compound_ranks(pipeline.program().facts, index))),
      interior_(graph_at(pipeline, walk_, offsetof(PropertyIndex, interior), Ranks::any_levels)) {}

/// A label ends with its own component, which `p+` leaves out unless it is cyclic.
Reg ReachAccess::limit_of(Reg component) const {
  static_assert(component_is_cyclic == 1);
  if (reflexive_) return pipeline_.word(no_component);
  return (component + (compound_.flags.element(component, 1) & component_is_cyclic)).named("limit");
}

Reg ReachAccess::traverse_sets(Reg token) const {
  Emitter& emit = pipeline_.emit();
  return emit.call(entry::traverse_sets,
                   {walk_, emit.parameter(Emitter::Parameter::sets).advanced(token - 1, sizeof(uint32_t))});
}

void ReachAccess::for_each_range(const WalkStart& start, const std::function<void(const Ranges&, Reg, Reg)>& visit) {
  Emitter& emit = pipeline_.emit();
  const Label shipped(emit, name_ + ".shipped");
  const Label outside(emit, name_ + ".outside");
  const Label unlabelled(emit, name_ + ".unlabelled");
  const Label ready(emit, name_ + ".label");
  const Label done(emit, name_ + ".done");
  const Reg no = emit.flag(false);
  if (start.sets) shipped.jump_if(differ(*start.sets, 0));
  (reflexive_ ? outside : done).jump_if(equal(start.component, no_component));
  const Reg limit = limit_of(start.component);
  const Reg first = number_at(compound_.label_offsets, start.component);
  const Reg count = number_at(compound_.label_offsets, start.component + 1) - first;
  unlabelled.rarely_jump_if(equal(count, 0));
  ready.jump({compound_.labels.advanced(first, sizeof(ComponentRange)), count, limit, compound_.member_offsets,
              compound_.members, 0, no});
  unlabelled.enter();
  const Reg traversed = emit.call(entry::traverse, {walk_, start.component});
  ready.jump({traversed, found_count(), limit, compound_.member_offsets, compound_.members, 0, no});
  if (outside.enter_if_used()) {
    // The numbers 0 and 1 serve as the range, as its offsets and as a member that is then replaced.
    const Reg self = emit.hoisted([&] { return emit.place_for(emit.word(uint64_t{1} << 32), "self"); });
    ready.jump({self, 1, limit, self, self, outside_key(start.source), emit.flag(true)});
  }
  if (shipped.enter_if_used()) {
    const Reg reached = traverse_sets(*start.sets);
    ready.jump({reached, found_count(), no_component, interior_.member_offsets, interior_.members,
                compound_.component_count, no});
  }
  const std::vector<Reg> values = ready.enter();
  const Ranges ranges{values[0], values[1], values[2], values[3], values[4], values[5], values[6]};
  pipeline_.for_range(name_ + ".ranges", emit.word(0), ranges.count, [&](Reg index) {
    const Reg range = ranges.first.advanced(index, sizeof(ComponentRange));
    const Reg end = number_at(range, 1);
    visit(ranges, number_at(range, 0), reflexive_ ? end : minimum(end, ranges.limit));
  });
  done.fall_in();
}

void ReachAccess::scan_sources(const std::function<void(Reg, Reg)>& visit) {
  Emitter& emit = pipeline_.emit();
  const SortedArray offsets{compound_.member_offsets, sizeof(uint32_t)};
  const Reg count = compound_.component_count;
  pipeline_.set_source_rows(emit.hoisted([&] { return offsets[count]; }));
  // Morsels count members, so that threads share a giant component.
  const Reg begin = pipeline_.morsel_begin();
  const Reg end = pipeline_.morsel_end();
  const Reg first = offsets.lower_bound(emit.word(1), count, begin + 1) - 1;
  pipeline_.for_range("scan.components", first, offsets.gallop(first, count, end), [&](Reg component) {
    const Label next(emit, "scan.components.next");
    const Reg label = number_at(compound_.label_offsets, component);
    when(differ(label, number_at(compound_.label_offsets, component + 1)), "scan.components.reaching",
         [&] { next.jump_if(equal(number_at(compound_.labels, label * 2), limit_of(component))); });
    const Reg first_member = maximum(offsets[component], begin);
    pipeline_.for_range("scan.members", first_member, minimum(offsets[component + 1], end), [&](Reg position) {
      visit(compound_.members.element(position, pipeline_.program().id_bytes()), component);
    });
    next.fall_in();
  });
}

void ReachAccess::for_each_target(const WalkStart& start, const std::function<void(Reg)>& visit) {
  for_each_range(start, [&](const Ranges& ranges, Reg begin, Reg end) {
    const Reg first = number_at(ranges.member_offsets, begin);
    pipeline_.for_range(name_ + ".members", first, number_at(ranges.member_offsets, end), [&](Reg position) {
      visit(select(ranges.is_self, start.source, ranges.members.element(position, pipeline_.program().id_bytes())));
    });
  });
}

Reg ReachAccess::count_targets(const WalkStart& start) {
  const Local count(pipeline_.word(0), name_ + ".count");
  for_each_range(start, [&](const Ranges& ranges, Reg begin, Reg end) {
    const Reg first = number_at(ranges.member_offsets, begin);
    const Reg members = number_at(ranges.member_offsets, end) - first;
    count.set(count.get() + members);
  });
  return count.get();
}

void ReachAccess::for_each_key_range(const WalkStart& start, const std::function<void(Reg, Reg)>& visit) {
  for_each_range(start, [&](const Ranges& ranges, Reg begin, Reg end) {
    const Reg first = ranges.first_key + begin;
    visit(first, ranges.first_key + end);
  });
}

Reg ReachAccess::reaches(const WalkStart& start, Reg target, const std::function<Reg()>& target_component) {
  Emitter& emit = pipeline_.emit();
  const Label shipped(emit, name_ + ".shipped");
  const Label unlabelled(emit, name_ + ".unlabelled");
  const Label decided(emit, name_ + ".tested");
  const Reg no = emit.flag(false);
  if (start.sets) shipped.jump_if(differ(*start.sets, 0));
  if (reflexive_) decided.jump_if(equal(start.source, target), {emit.flag(true)});
  decided.jump_if(equal(start.component, no_component), {no});
  const Reg wanted = target_component();
  // Edges lead to lower numbers, so this settles half of all pairs, and a target that is no member.
  decided.jump_if(wanted >= (reflexive_ ? start.component + 1 : limit_of(start.component)), {no});
  const Reg first = number_at(compound_.label_offsets, start.component);
  const Reg count = number_at(compound_.label_offsets, start.component + 1) - first;
  unlabelled.rarely_jump_if(equal(count, 0));
  decided.jump({covers(compound_.labels.advanced(first, sizeof(ComponentRange)), count, wanted)});
  unlabelled.enter();
  decided.jump({differ(emit.call(entry::traverse_to, {walk_, start.component, wanted}), 0)});
  if (shipped.enter_if_used()) {
    const Reg inner = interior_.component_of(target);
    decided.jump_if(equal(inner, no_component), {no});
    const Reg reached = traverse_sets(*start.sets);
    decided.jump({covers(reached, found_count(), inner)});
  }
  return decided.enter().front().named("reaches");
}

}  // namespace asterism::codegen
