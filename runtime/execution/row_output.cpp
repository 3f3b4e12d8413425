#include "runtime/execution/row_output.h"

namespace asterism {
namespace {

/// Whether the first rows may be all that the query needs of the channel.
bool wants_first_rows(const Collection& collection) {
  if (const auto* sort = std::get_if<collect::Sort>(&collection)) return sort->presorted;
  return std::holds_alternative<collect::Stream>(collection) || std::holds_alternative<collect::Keep>(collection) ||
         std::holds_alternative<collect::Distinct>(collection) || std::holds_alternative<collect::Slice>(collection);
}

}  // namespace

RowOutput::RowOutput(QueryContext& query, Shuffle& shuffle, uint32_t shard)
    : terms_(query.terms),
      shuffle_(shuffle),
      shard_(shard),
      width_(shuffle.channel().width),
      hurried_(query.program.may_end_early && wants_first_rows(shuffle.channel().collection)),
      slots_(std::holds_alternative<route::Owner>(shuffle.channel().route) ? query.placement.shards : 1),
      buffers_(slots_.size()) {
  if (const auto* reach = std::get_if<route::Reach>(&shuffle.channel().route)) {
    router_.emplace(query, shuffle, shard, *reach);
  }
  if (slots_.size() > 1 && std::holds_alternative<collect::Distinct>(shuffle.channel().collection))
    repeats_.emplace(width_, shuffle.memory());
  for (size_t slot = 0; slot < slots_.size(); ++slot) refill(slot, hurried_ ? 1 : 256);
}

void RowOutput::refill(size_t slot, size_t rows) {
  const size_t words = std::min(rows, batch_rows(width_)) * width_;
  Buffer& buffer = buffers_[slot];
  if (buffer.size() != words) buffer = Buffer(words, shuffle_.memory());
  slots_[slot] = {buffer.data(), buffer.data() + buffer.size()};
}

void RowOutput::send(size_t slot) {
  const size_t rows = (slots_[slot].cursor - buffers_[slot].data()) / width_;
  if (rows == 0) return;
  Batch batch{.words = std::move(buffers_[slot]), .rows = rows, .passing = std::move(passing_)};
  slots_[slot] = {};
  if (repeats_) repeats_->apply(batch);
  if (batch.rows == 0 || shuffle_.lend(shard_, batch)) {
    buffers_[slot] = std::move(batch.words);
  } else {
    router_ ? router_->route(std::move(batch)) : shuffle_.route(shard_, slot, std::move(batch));
  }
}

void RowOutput::flush(OutputSlot& slot) {
  const size_t index = &slot - slots_.data();
  const size_t rows = (slot.cursor - buffers_[index].data()) / width_;
  if (rows == 0) return;
  send(index);
  refill(index, rows * (hurried_ ? 2 : 4));
}

uint64_t RowOutput::pass_on(Operand operand) {
  if (operand.kind == OperandKind::value) return operand.bits;
  if (!passing_) passing_ = std::make_unique<PassingTerms>(terms_, shuffle_.memory());
  const uint64_t cell = passing_->add(operand);
  // The code flushes when it reaches the limit, so this row will be the batch's last.
  if (passing_->is_full()) slots_.front().limit = slots_.front().cursor + width_;
  return cell;
}

void RowOutput::pause() {
  for (OutputSlot& slot : slots_) {
    if (hurried_) flush(slot);
  }
}

void RowOutput::finish() {
  for (size_t slot = 0; slot < slots_.size(); ++slot) send(slot);
}

}  // namespace asterism
