#include "runtime/functions/term_memo.h"

#include <algorithm>
#include <bit>
#include <memory>
#include <span>
#include <utility>

#include "runtime/values/temporary.h"

namespace asterism {
namespace {

constexpr size_t most_memo_entries = size_t{1} << 17;
/// So many stay in a core's cache, and do no harm however many keys there are.
constexpr size_t cached_memo_entries = size_t{1} << 12;
constexpr uint64_t most_interned_bytes = uint64_t{8} << 20;
/// The pressure rises once more than a quarter of the misses are repeats.
constexpr uint64_t pressure_of_repeat = 3;
constexpr uint64_t least_pressure_to_grow = 4 * pressure_of_repeat;

}  // namespace

TermMemo::TermMemo(TermTable& terms, MemoryBudget& budget)
    : terms_(terms), budget_(budget), memory_(budget, "an expression") {
  entries = first_entries_.data();
  shift = 64 - first_size_bits;
}

void TermMemo::remember(uint64_t key, Operand result) {
  if (temporary_ != nullptr) std::exchange(temporary_, nullptr)->key = no_key;
  if ((sample_hash(key) & sample_mask()) == 0) note_sampled(key);
  // If the table has grown, this is not where the code has stored it.
  Entry& entry = entry_of(key);
  entry = {key, result};
  if (result.kind == OperandKind::temporary) keep_temporary(entry);
  // The next miss overwrites the temporary, so it must come here to drop it.
  call_mask = temporary_ != nullptr ? 0 : sample_mask();
}

void TermMemo::note_sampled(uint64_t key) {
  const std::span sampled(sample_.data(), sample_size_);
  if (std::ranges::find(sampled, key) != sampled.end()) {
    pressure_ += pressure_of_repeat;
    // A larger table is worth clearing once the repeats have cost about as much.
    if (pressure_ >= least_pressure_to_grow && pressure_ << sample_bits_ >= size() / 2) grow();
    return;
  }
  if (pressure_ != 0) --pressure_;
  sample_[sample_size_++] = key;
  while (sample_size_ == sample_.size()) {
    // The hash is one to one, so the sample shrinks before all its bits are used.
    ++sample_bits_;
    const auto is_left_out = [&](uint64_t other) { return (sample_hash(other) & sample_mask()) != 0; };
    sample_size_ -= std::ranges::remove_if(sample_, is_left_out).size();
  }
}

void TermMemo::grow() {
  pressure_ = 0;
  const uint64_t keys = std::min<uint64_t>(sample_size_ << sample_bits_, 4 * most_memo_entries);
  const size_t most = keys > 2 * most_memo_entries ? cached_memo_entries : most_memo_entries;
  const size_t wanted = std::min(std::max(4 * size(), std::bit_ceil(2 * keys)), most);
  if (wanted <= size() || !can_spare(wanted * sizeof(Entry))) return;

  const std::span old_entries(entries, size());
  const Buffer old = std::exchange(grown_entries_, Buffer(wanted * sizeof(Entry) / sizeof(uint64_t), memory_));
  entries = grown_entries_.as<Entry>();
  shift = 64 - std::countr_zero(wanted);
  std::uninitialized_default_construct_n(entries, wanted);
  for (const Entry& entry : old_entries) {
    if (entry.key != no_key) entry_of(entry.key) = entry;
  }
}

void TermMemo::keep_temporary(Entry& entry) {
  constexpr uint64_t bytes_beside_text = 96;
  const TemporaryTerm& temporary = TemporaryTerm::of(entry.result);
  // Interning costs more than most functions, and holds memory to the query's end. It pays only for keys that repeat.
  if (grown_entries_.size() != 0) {
    const bool is_number = temporary.form == TemporaryTerm::Form::number;
    const uint64_t bytes =
        bytes_beside_text + (is_number ? temporary.number.exact.allocated_bytes() : temporary.term.text.size());
    if (interned_bytes_ + bytes <= most_interned_bytes && can_spare(bytes)) {
      interned_bytes_ += bytes;
      entry.result = {OperandKind::value, terms_.materialize(entry.result)};
      return;
    }
  }
  temporary_ = &entry;
}

Value TermMemo::materialize(uint64_t key) {
  Entry& entry = entry_of(key);
  entry.result = {OperandKind::value, terms_.materialize(entry.result)};
  if (temporary_ == &entry) temporary_ = nullptr;
  return entry.result.bits;
}

}  // namespace asterism
