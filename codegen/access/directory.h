#pragma once

#include "codegen/access/sorted_array.h"

namespace asterism::codegen {

/// A word of a KeyDirectory's or a JoinTableView's ranks, and a place in it.
class RankWord {
 public:
  /// `offset` counts from the first key.
  RankWord(Reg ranks, Reg offset)
      : word_(ranks.element(offset >> 5, sizeof(uint64_t)).named("ranks.word")),
        bit_(offset.emitter().word(1) << (offset & 31)) {}

  Reg is_key() const { return differ(word_ & bit_, 0); }
  Reg keys_before() const { return (word_ >> 32) + count_bits(word_ & (bit_ - 1)); }

 private:
  Reg word_;
  Reg bit_;
};

/// A KeyDirectory, read at the place where this is constructed.
struct Directory {
  Directory(Reg address, size_t id_bytes);

  /// The key's number. Jumps to `absent` for any other value.
  Reg find(Reg key, const Label& absent, const Label::Values& values = {}) const;

  SortedArray keys;
  Reg key_count;

 private:
  Reg ranks_;
  Reg rank_words_;
  Reg first_key_;
};

}  // namespace asterism::codegen
