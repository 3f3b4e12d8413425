#pragma once

#include <vector>

#include "index/changes/base_probe.h"
#include "index/changes/snapshot.h"

namespace asterism {

/// What an operation asks for, in any order and with repeats. The ids are those of the snapshot's LateTerms.
struct WantedChanges {
  std::vector<Quad> deleted;
  std::vector<Quad> inserted;  ///< After those are deleted.
};

/// What that does to the snapshot. It costs as much as the wanted changes, however large the store is.
ChangeSet effects_of(WantedChanges wanted, const Snapshot& snapshot, const BaseProbe& probe);

}  // namespace asterism
