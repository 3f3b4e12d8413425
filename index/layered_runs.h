#pragma once

#include <cstdint>
#include <vector>

#include "index/views.h"

// A permutation that updates have changed, as generated code reads it without waiting for a merged copy.

namespace asterism {

/// One Runs of a store.
struct RunsName {
  ShardId shard{};  ///< Whose work reads it.
  Permutation permutation{};
  TermId property{};  ///< Counts only for PSO and POS.
  Copy copy = Copy::owned;

  bool is_by_property() const { return permutation == Permutation::pso || permutation == Permutation::pos; }
  auto operator<=>(const RunsName&) const = default;
};

/// The long runs of a layer, each of which is copied only when somebody asks for it. Safe to use from many threads.
class LongRuns {
 public:
  virtual ~LongRuns() = default;

  virtual bool has(uint64_t key) const = 0;
  virtual const Runs& of(uint64_t key) const = 0;
};

/// For seeks. A layer has the whole run of each key that it has changed, so a key's rows are always in one place and in
/// order. The lowest layer is the stored permutation.
struct RunsLayer {
  Runs runs;
  KeyDirectory changed;  ///< The keys of `runs` and of `long_runs`, and those that have lost their last row.
  const RunsLayer* below = nullptr;
  const LongRuns* long_runs = nullptr;

  const RunsLayer& layer_for(uint64_t key) const {
    const RunsLayer* layer = this;
    while (layer->below != nullptr && !layer->changed.find(key)) layer = layer->below;
    return *layer;
  }
  const RunsLayer& lowest() const { return below != nullptr ? below->lowest() : *this; }
  /// In all layers, ascending.
  std::vector<uint64_t> changed_keys() const;
  bool has_long_run(uint64_t key) const { return long_runs != nullptr && long_runs->has(key); }
  const Runs& runs_for(uint64_t key) const {
    const RunsLayer& layer = layer_for(key);
    return layer.has_long_run(key) ? layer.long_runs->of(key) : layer.runs;
  }
};

/// For scans. Consecutive keys whose rows are in one layer.
struct RunsPiece {
  const Runs* runs = nullptr;
  uint64_t first_key = 0;  ///< Numbers in its directory.
  uint64_t end_key = 0;
  uint64_t rows_before = 0;  ///< In the pieces before it.
};

/// All rows of a permutation, in order. One more piece follows the last, and has only `rows_before`.
struct RunsPieces {
  const RunsPiece* pieces = nullptr;
  uint64_t count = 0;

  uint64_t row_count() const { return pieces[count].rows_before; }
};

}  // namespace asterism
