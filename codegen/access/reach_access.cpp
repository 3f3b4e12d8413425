#include "codegen/access/reach_access.h"

#include "runtime/program/entry_points.h"

namespace asterism::codegen {
namespace {

WalkShape compound_shape(Facts& facts, const std::optional<StoredIndex>& index) {
  return index ? facts.walk_shape(index->property, index->graph, index->direction) : WalkShape{};
}

PackedReader member_offsets_at(Reg view, const KnownShape& shape) {
  return {view.advanced(offsetof(ReachView, member_offsets), 1), shape, {.may_slope = true}, "member_offsets"};
}

PackedReader members_at(Reg view, const KnownShape& shape) {
  return {view.advanced(offsetof(ReachView, members), 1), shape, {}, "members"};
}

/// Whether one of the ranges, which are at least one, has the component.
Reg covers(const PackedReader& bounds, Reg count, Reg component) {
  const SortedArray ends{[&](Reg range) { return bounds[range * 2 + 1]; }};
  const Reg position = ends.lower_bound(count.emitter().word(0), count - 1, component + 1);
  return (bounds[position * 2] <= component) & (component < ends[position]);
}

}  // namespace

ReachGraph::ReachGraph(Reg view, const WalkShape& shape)
    : address(view),
      directory(view.advanced(offsetof(ReachView, directory), 1), shape.directory),
      component_count(view.word_at(offsetof(ReachView, component_count)).named("component_count")),
      flags(view.advanced(offsetof(ReachView, flags), 1), shape.flags, {}, "flags"),
      components(view.advanced(offsetof(ReachView, components), 1), shape.components, {}, "components"),
      label_offsets(view.advanced(offsetof(ReachView, label_offsets), 1), shape.label_offsets, {.may_slope = true},
                    "label_offsets"),
      labels(view.advanced(offsetof(ReachView, labels), 1), shape.labels, {}, "labels"),
      member_offsets(member_offsets_at(view, shape.member_offsets)),
      members(members_at(view, shape.members)) {}

Reg ReachGraph::component_of(Reg value) const {
  const Label known(value.emitter(), "component.known");
  const Reg component = components[directory.find(value, known, {no_component})];
  return known.fall_in({component}).front().named("component");
}

ReachAccess::ReachAccess(PipelineBuilder& pipeline, std::optional<StoredIndex> index, bool reflexive, std::string name)
    : pipeline_(pipeline),
      reflexive_(reflexive),
      name_("walk." + std::move(name)),
      walk_(pipeline.bind_pointer(bind::Walk{index}, name_ + ".index")),
      compound_(pipeline.emit().hoisted([&] {
        return ReachGraph(walk_.advanced(offsetof(WalkView, index) + offsetof(PropertyIndex, compound), 1),
                          compound_shape(pipeline.program().facts, index));
      })) {}

const ReachGraph& ReachAccess::interior() const {
  if (!interior_) pipeline_.emit().hoisted([&] { interior_.emplace(interior_address(), WalkShape{}); });
  return *interior_;
}

Reg ReachAccess::outside_key(Reg value) const {
  const Reg first = pipeline_.emit().hoisted(
      [&] { return interior_key(interior_address().word_at(offsetof(ReachView, component_count))); });
  return first + minimum(value, interned_tag);
}

/// A label ends with its own component, which `p+` leaves out unless it is cyclic.
Reg ReachAccess::limit_of(Reg component) const {
  static_assert(component_is_cyclic == 1);
  if (reflexive_) return pipeline_.word(no_component);
  return (component + (compound_.flags[component] & component_is_cyclic)).named("limit");
}

Reg ReachAccess::traverse_sets(Reg token) const {
  Emitter& emit = pipeline_.emit();
  return emit.call(entry::traverse_sets,
                   {walk_, emit.parameter(Emitter::Parameter::sets).advanced(token - 1, sizeof(uint32_t))});
}

ReachAccess::Ranges ReachAccess::ranges_of(const WalkStart& start, const Label& done) {
  Emitter& emit = pipeline_.emit();
  const Label shipped(emit, name_ + ".shipped");
  const Label outside(emit, name_ + ".outside");
  const Label unlabelled(emit, name_ + ".unlabelled");
  const Label ready(emit, name_ + ".label");
  const Reg no = emit.flag(false);
  const Reg bound_bytes = compound_.labels.bytes();
  if (start.sets) shipped.jump_if(differ(*start.sets, 0));
  (reflexive_ ? outside : done).jump_if(equal(start.component, no_component));

  const Reg limit = limit_of(start.component);
  const Reg first = compound_.label_offsets[start.component];
  const Reg count = compound_.label_offsets.step_from(start.component);
  unlabelled.rarely_jump_if(equal(count, 0));
  ready.jump({compound_.labels.from(first * 2).data(), count, limit, 0, no, compound_.address, bound_bytes});

  unlabelled.enter();
  const Reg traversed = emit.call(entry::traverse, {walk_, start.component});
  ready.jump({traversed, found_count(), limit, 0, no, compound_.address, bound_bytes});

  if (outside.enter_if_used()) {
    // The one range from 0 to 1, with room for a read of a whole word from its second bound.
    const Reg self = emit.hoisted([&] {
      const Reg words = emit.scratch(2, "self");
      words.store_at(0, emit.word(1) << (bound_bytes << 3));
      return words;
    });
    ready.jump({self, 1, limit, outside_key(start.source), emit.flag(true), compound_.address, bound_bytes});
  }
  if (shipped.enter_if_used()) {
    const Reg reached = traverse_sets(*start.sets);
    ready.jump(
        {reached, found_count(), no_component, compound_.component_count, no, interior_address(), found_bound_bytes()});
  }

  const std::vector<Reg> values = ready.enter();
  const Reg bounds = values[0].named("bounds");
  Ranges ranges{.bounds = compound_.labels.at(bounds),
                .count = values[1],
                .limit = values[2],
                .member_offsets = compound_.member_offsets,
                .members = compound_.members,
                .first_key = values[3],
                .is_self = reflexive_ ? values[4] : no};
  if (start.sets) {
    // The two graphs have encodings of their own, so each row reads that of its graph.
    const Reg view = values[5].named("graph");
    ranges.bounds = PackedReader::of_bytes(bounds, values[6].named("bound_bytes"));
    ranges.member_offsets = member_offsets_at(view, std::nullopt);
    ranges.members = members_at(view, std::nullopt);
  }
  return ranges;
}

void ReachAccess::for_each_range(const WalkStart& start, const std::function<void(const Ranges&, Reg, Reg)>& visit) {
  const Label done(pipeline_.emit(), name_ + ".done");
  const Ranges ranges = ranges_of(start, done);
  pipeline_.for_range(name_ + ".ranges", pipeline_.word(0), ranges.count, [&](Reg index) {
    const Reg end = ranges.bounds[index * 2 + 1];
    visit(ranges, ranges.bounds[index * 2], reflexive_ ? end : minimum(end, ranges.limit));
  });
  done.fall_in();
}

void ReachAccess::scan_sources(const std::function<void(Reg, Reg)>& visit) {
  Emitter& emit = pipeline_.emit();
  const SortedArray offsets = compound_.member_offsets.sorted();
  const Reg count = compound_.component_count;
  pipeline_.set_source_rows(emit.hoisted([&] { return offsets[count]; }));
  // Morsels count members, so that threads share a giant component.
  const Reg begin = pipeline_.morsel_begin();
  const Reg end = pipeline_.morsel_end();
  const Reg first = offsets.lower_bound(emit.word(1), count, begin + 1) - 1;
  pipeline_.for_range("scan.components", first, offsets.gallop(first, count, end), [&](Reg component) {
    const Label next(emit, "scan.components.next");
    const Reg label = compound_.label_offsets[component];
    when(differ(label, compound_.label_offsets[component + 1]), "scan.components.reaching",
         [&] { next.jump_if(equal(compound_.labels[label * 2], limit_of(component))); });
    const Reg first_member = maximum(offsets[component], begin);
    pipeline_.for_range("scan.members", first_member, minimum(offsets[component + 1], end),
                        [&](Reg position) { visit(compound_.members[position], component); });
    next.fall_in();
  });
}

void ReachAccess::for_each_target(const WalkStart& start, const std::function<void(Reg)>& visit) {
  for_each_range(start, [&](const Ranges& ranges, Reg begin, Reg end) {
    const RowRange members = ranges.members_of(begin, end);
    pipeline_.for_range(name_ + ".members", members.begin, members.end,
                        [&](Reg position) { visit(select(ranges.is_self, start.source, ranges.members[position])); });
  });
}

Reg ReachAccess::count_targets(const WalkStart& start) {
  const Local count(pipeline_.word(0), name_ + ".count");
  for_each_range(start, [&](const Ranges& ranges, Reg begin, Reg end) {
    const Reg found = ranges.count_of(begin, end);
    count.set(count.get() + found);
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
  const Reg first = compound_.label_offsets[start.component];
  const Reg count = compound_.label_offsets.step_from(start.component);
  unlabelled.rarely_jump_if(equal(count, 0));
  decided.jump({covers(compound_.labels.from(first * 2), count, wanted)});
  unlabelled.enter();
  decided.jump({differ(emit.call(entry::traverse_to, {walk_, start.component, wanted}), 0)});
  if (shipped.enter_if_used()) {
    const Reg inner = interior().component_of(target);
    decided.jump_if(equal(inner, no_component), {no});
    const Reg reached = traverse_sets(*start.sets);
    decided.jump({covers(PackedReader::of_bytes(reached, found_bound_bytes()), found_count(), inner)});
  }
  return decided.enter().front().named("reaches");
}

}  // namespace asterism::codegen
