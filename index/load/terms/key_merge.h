#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "index/layout/term_block.h"

namespace asterism::storage {

/// Merges runs of ascending keys through a tree of losers with offset-value codes. Each key is known by where and how
/// it first differs from the key that beat it, so most matches compare two numbers and read no key.
///
/// A cursor has `advance()`, which moves it to its next key, at first to its first, and says whether there is one;
/// `key()`; and `shared()`, the length of what that key shares with the one before it in the run.
template <class Cursor>
class KeyMerge {
 public:
  explicit KeyMerge(std::vector<Cursor>& cursors) : cursors_(cursors), losers_(cursors.size()) {}

  /// Calls `visit(cursor, is_new)` for each key in order. A key is new unless it equals the one before.
  template <class Visit>
  void run(const Visit& visit) {
    if (cursors_.empty()) return;
    Player winner = play_below(1);
    for (bool first = true; winner.code != exhausted; first = false) {
      visit(cursors_[winner.cursor], first || !is_repeat(winner.code));
      winner = advance(winner.cursor);
      for (size_t node = (cursors_.size() + winner.cursor) / 2; node != 0; node /= 2) play(winner, losers_[node]);
    }
  }

 private:
  /// Of two codes against the same key, the greater stands for the lesser key.
  struct Player {
    uint64_t code = 0;
    size_t cursor = 0;
  };

  static constexpr uint64_t exhausted = 0;
  static constexpr unsigned value_bits = 9;
  static constexpr uint64_t key_ends = 257;

  static uint64_t code_of(std::string_view key, size_t shared) {
    return shared << value_bits | (shared == key.size() ? key_ends : 256 - static_cast<uint8_t>(key[shared]));
  }
  static bool is_repeat(uint64_t code) { return code % (1 << value_bits) == key_ends; }

  Player advance(size_t index) {
    Cursor& cursor = cursors_[index];
    return {cursor.advance() ? code_of(cursor.key(), cursor.shared()) : exhausted, index};
  }

  /// Fills a subtree and returns its winner. The leaves follow the inner nodes.
  Player play_below(size_t node) {
    if (node >= cursors_.size()) return advance(node - cursors_.size());
    Player winner = play_below(2 * node);
    losers_[node] = play_below(2 * node + 1);
    play(winner, losers_[node]);
    return winner;
  }

  /// Leaves the lesser key in `winner`, and the other, coded against it, in `loser`.
  void play(Player& winner, Player& loser) const {
    if (winner.code < loser.code) std::swap(winner, loser);
    if (winner.code != loser.code || winner.code == exhausted || is_repeat(winner.code)) return;
    const std::string_view left = cursors_[winner.cursor].key();
    const std::string_view right = cursors_[loser.cursor].key();
    const size_t known = winner.code >> value_bits;
    const size_t shared = known + shared_length(left.substr(known), right.substr(known));
    const uint64_t left_code = code_of(left, shared);
    const uint64_t right_code = code_of(right, shared);
    if (left_code < right_code) std::swap(winner.cursor, loser.cursor);
    loser.code = std::min(left_code, right_code);
  }

  std::vector<Cursor>& cursors_;
  std::vector<Player> losers_;
};

}  // namespace asterism::storage
