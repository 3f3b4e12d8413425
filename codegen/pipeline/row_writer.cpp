#include "codegen/pipeline/row_writer.h"

#include "runtime/program/row_entry_points.h"

namespace asterism::codegen {
namespace {

/// Returns the cursor after the row.
Reg put_row(Reg cursor, const std::vector<Reg>& words) {
  if (words.empty()) cursor.store_at(0, 0);
  for (size_t i = 0; i < words.size(); ++i) cursor.store_at(i * sizeof(Value), words[i]);
  return cursor.advanced(std::max<size_t>(1, words.size()), sizeof(Value));
}

void write_to_slot(PipelineBuilder& pipeline, Reg slot, const std::vector<Reg>& words) {
  const Reg next = put_row(slot.pointer_at(offsetof(OutputSlot, cursor)), words);
  slot.store_at(offsetof(OutputSlot, cursor), next);
  rarely(equal(next, slot.pointer_at(offsetof(OutputSlot, limit))), "output.batch_full",
         [&] { pipeline.emit().call(entry::flush, {slot}); });
}

Local slot_field(Reg slot, size_t offset, std::string_view name) {
  return slot.emitter().hoisted([&] { return Local(slot.pointer_at(offset), name); });
}

Reg shard_of(PipelineBuilder& pipeline, Reg key, bool is_stored) {
  const auto owner = [&] { return pipeline.dictionary_pointer(offsetof(DictionaryView, owners)).element(key, 1); };
  if (is_stored) return owner();
  const Label computed(pipeline.emit(), "owner.computed");
  const Label known(pipeline.emit(), "owner");
  computed.jump_if(key >= interned_tag);
  known.jump({owner()});
  computed.enter();
  const uint64_t shards = pipeline.program().store.shard_count();
  return known.fall_in({pipeline.emit().call(entry::shard_of, {pipeline.terms(), key, shards})}).front();
}

}  // namespace

RowWriter::RowWriter(PipelineBuilder& pipeline)
    : pipeline_(pipeline),
      slot_(pipeline.bind_pointer(bind::Output{}, "output")),
      cursor_(slot_field(slot_, offsetof(OutputSlot, cursor), "output.cursor")),
      limit_(slot_field(slot_, offsetof(OutputSlot, limit), "output.limit")) {
  pipeline.at_exit([slot = slot_, cursor = cursor_] { slot.store_at(offsetof(OutputSlot, cursor), cursor.get()); });
}

void RowWriter::write(const std::vector<Reg>& words) const {
  const Reg next = put_row(cursor_.get(), words);
  cursor_.set(next);
  rarely(equal(next, limit_.get()), "output.batch_full", [&] {
    slot_.store_at(offsetof(OutputSlot, cursor), next);
    pipeline_.emit().call(entry::flush, {slot_});
    cursor_.set(slot_.pointer_at(offsetof(OutputSlot, cursor)));
    limit_.set(slot_.pointer_at(offsetof(OutputSlot, limit)));
  });
}

void write_to_owner(PipelineBuilder& pipeline, const std::vector<Reg>& words, Reg key, bool key_is_stored) {
  const Reg shard = shard_of(pipeline, key, key_is_stored).named("shard");
  write_to_slot(pipeline, pipeline.bind_pointer(bind::Output{}, "output").advanced(shard, sizeof(OutputSlot)), words);
}

void write_with_passing_terms(PipelineBuilder& pipeline, const std::vector<Reg>& words) {
  write_to_slot(pipeline, pipeline.bind_pointer(bind::Output{}, "output"), words);
}

}  // namespace asterism::codegen
