#pragma once

#include <functional>

#include "codegen/access/packed_reader.h"
#include "index/store/store.h"

namespace asterism::codegen {

/// A word of a KeyDirectory's or a JoinTableView's ranks, and a place in it.
class RankWord {
 public:
  /// `offset` counts from the first key.
  RankWord(Reg ranks, Reg offset) : RankWord(ranks, offset >> 5, offset) {}
  RankWord(Reg ranks, Reg place, Reg bit)
      : word_(ranks.element(place, sizeof(uint64_t)).named("ranks.word")), bit_(bit.emitter().word(1) << (bit & 31)) {}

  Reg is_key() const { return differ(word_ & bit_, 0); }
  Reg keys_before() const { return (word_ >> 32) + count_bits(word_ & (bit_ - 1)); }

 private:
  Reg word_;
  Reg bit_;
};

/// A KeyDirectory, read at the place where this is constructed.
struct Directory {
  explicit Directory(Reg address, const DirectoryShape& shape = {});

  /// The key's number. Jumps to `absent` for any other value.
  Reg find(Reg key, const Label& absent, const Label::Values& values = {}) const;

  SortedArray keys;
  Reg key_count;

 private:
  bool is_flat_;
  Reg ranks_;
  Reg top_words_;
  Reg first_key_;
  Reg top_shift_;
};

}  // namespace asterism::codegen
