#pragma once

#include <vector>

#include "codegen/access/directory.h"
#include "codegen/pipeline/pipeline_builder.h"
#include "runtime/program/code_views.h"

namespace asterism::codegen {

struct RowRange {
  Reg begin;
  Reg end;
};

/// As `hash_words` computes it.
inline Reg hash_of(Emitter& emit, const std::vector<Reg>& words) {
  Reg hash = emit.word(0);
  for (const Reg word : words) hash = (rotate_left(hash, hash_rotation) ^ word) * hash_multiplier;
  return hash.named("hash");
}

/// A JoinTableView. Construct it in hoisted code.
class JoinTable {
 public:
  JoinTable(PipelineBuilder& pipeline, ChannelIndex channel)
      : view_(pipeline.bind_pointer(bind::Table{channel}, "table")),
        ranks_(view_.pointer_at(offsetof(JoinTableView, ranks)).named("table.ranks")),
        places_((view_.word_at(offsetof(JoinTableView, rank_words)) << 5).named("table.places")),
        first_key_(view_.word_at(offsetof(JoinTableView, first_key)).named("table.first_key")),
        shift_(view_.word_at(offsetof(JoinTableView, shift)).named("table.shift")),
        offsets_(view_.pointer_at(offsetof(JoinTableView, offsets)).named("table.offsets")),
        rows_(view_.pointer_at(offsetof(JoinTableView, rows)).named("table.rows")),
        row_count_(view_.word_at(offsetof(JoinTableView, row_count))),
        zero_rows_(view_.word_at(offsetof(JoinTableView, zero_rows))) {}

  RowRange all_rows() const { return {view_.emitter().word(0), row_count_}; }
  RowRange zero_rows() const { return {view_.emitter().word(0), zero_rows_}; }
  Reg row(Reg index, size_t words) const { return rows_.advanced(index * words, sizeof(Value)); }

  // These jump to `absent` where the range would be empty.
  RowRange with_hash(Reg hash, const Label& absent) const { return at_place(hash >> shift_, absent); }
  RowRange with_key(Reg key, const Label& absent) const {
    const Reg place = key - first_key_;
    absent.jump_if(place >= places_);
    return at_place(place, absent);
  }

  /// The rows whose keys are from `begin` to before `end`.
  RowRange with_keys(Reg begin, Reg end) const { return {rows_before(begin), rows_before(end)}; }

 private:
  Reg offset(Reg key_number) const { return offsets_.element(key_number, sizeof(uint32_t)); }

  RowRange at_place(Reg place, const Label& absent) const {
    const RankWord rank(ranks_, place);
    absent.jump_unless(rank.is_key());
    const Reg number = rank.keys_before();
    return {offset(number), offset(number + 1)};
  }

  Reg rows_before(Reg key) const {
    return offset(RankWord(ranks_, minimum(maximum(key, first_key_) - first_key_, places_)).keys_before());
  }

  Reg view_, ranks_, places_, first_key_, shift_, offsets_, rows_, row_count_, zero_rows_;
};

}  // namespace asterism::codegen
