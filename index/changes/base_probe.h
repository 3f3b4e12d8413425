#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "index/changes/change_set.h"
#include "index/store/store.h"

// What a writer must know about the stored triples, which may be on other machines.

namespace asterism {

struct BaseQuestions {
  /// How many stored triples use the term so? Counting may stop at `enough`.
  struct Uses {
    TermUse use;
    uint64_t enough = 0;
  };
  std::vector<Quad> quads;  ///< Is it stored? None has a late id.
  std::vector<Uses> uses;
};

/// A count for each quad, and then for each use. Those of several ranks add up.
using BaseAnswers = std::vector<uint64_t>;

/// The answers of all shards together.
using BaseProbe = std::function<BaseAnswers(const BaseQuestions&)>;

/// Those of the shards that pass the test.
BaseAnswers probe_base(const Store& base, const BaseQuestions& questions, const std::function<bool(uint32_t)>& is_here);

}  // namespace asterism
