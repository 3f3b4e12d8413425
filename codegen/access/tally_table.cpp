#include "codegen/access/tally_table.h"

#include "runtime/program/row_entry_points.h"

namespace asterism::codegen {

TallyTable::TallyTable(PipelineBuilder& pipeline)
    : pipeline_(pipeline),
      slots_(pipeline.bind_pointer(bind::Tally{}, "tally")),
      round_((slots_.word_at(offsetof(TallySlots, round)) + 1).named("tally.round")),
      ids_(pipeline.word(0), "tally.ids") {
  slots_.store_at(offsetof(TallySlots, round), round_);
}

TallyTable::Place TallyTable::find(Reg id) const {
  using Entry = TallySlots::Entry;
  const Label probe(pipeline_.emit(), "tally.probe");
  const Reg entries = slots_.pointer_at(offsetof(TallySlots, entries));
  probe.jump({id * TallySlots::multiplier >> slots_.word_at(offsetof(TallySlots, shift))});
  const Reg place = probe.enter_loop().front();
  const Reg entry = entries.advanced(place, sizeof(Entry));
  const Reg is_taken = widen(equal(entry.word_at(offsetof(Entry, round)), round_));
  // Whether an id is new cannot be predicted, so only a collision branches.
  const Reg taken_mask = pipeline_.word(0) - is_taken;
  probe.rarely_jump_if(differ((entry.word_at(offsetof(Entry, id)) ^ id) & taken_mask, 0),
                       {(place + 1) & slots_.word_at(offsetof(TallySlots, mask))});
  return {entry, is_taken, entry.word_at(offsetof(Entry, count)) & taken_mask};
}

void TallyTable::add(Reg id, Reg count) const {
  using Entry = TallySlots::Entry;
  const Place place = find(id);
  place.entry.store_at(offsetof(Entry, round), round_);
  place.entry.store_at(offsetof(Entry, id), id);
  place.entry.store_at(offsetof(Entry, count), pipeline_.count_rows(Arithmetic::add, place.count, count));
  const Reg ids = ids_.get() + (place.is_taken ^ 1);
  ids_.set(ids);
  rarely(ids > slots_.word_at(offsetof(TallySlots, most_ids)), "tally.full",
         [&] { pipeline_.emit().call(entry::grow_tally, {slots_}); });
}

Reg TallyTable::count_of(Reg id) const { return find(id).count.named("tally.count"); }

}  // namespace asterism::codegen
