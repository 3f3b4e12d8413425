#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "index/reach_view.h"
#include "runtime/traversal/leased_containers.h"

namespace asterism::traversal {

/// Computes the labels of 64 components in one pass over the DAG, with a bit for each of them.
///
/// A pass costs the whole DAG below its sources, so it pays only where single traversals are long and the next
/// sources can be foreseen: in a scan by component or by id. It is made once such a scan has cost as much as a pass.
class BatchSweep {
 public:
  BatchSweep(const ReachView& graph, MemoryLease& memory, const StopSignal& stop);

  /// The component's label if the last pass has it or a new pass is worth making. Otherwise it is empty, and the
  /// caller traverses and reports the cost. The label lasts until the next call.
  std::span<const ComponentRange> find(uint32_t component);
  void note_traversal(uint64_t work) {
    scan_work_ += work;
    unplaced_work_ += work;
  }

 private:
  static constexpr size_t batch_size = 64;
  enum class Scan : uint8_t { none, by_component, by_id };

  Scan follow(uint32_t component);
  void choose_sources(uint32_t component, Scan scan);
  void sweep();
  void spread(uint32_t component, uint64_t sources);
  void cover(ComponentRange range, uint64_t sources);

  ReachView graph_;
  MemoryLease& memory_;
  const StopSignal& stop_;
  uint32_t last_component_ = no_component;
  uint64_t last_key_ = UINT64_MAX;
  uint64_t scan_length_ = 0;  ///< The traversals in a row whose sources lay close together.
  uint64_t scan_work_ = 0;
  uint64_t unplaced_work_ = 0;  ///< Since a source was last looked for in the directory.
  std::vector<uint32_t> sources_;
  std::vector<Vector<ComponentRange>> labels_;
  // Each word has a bit for each source. All are 0 between passes.
  Vector<uint64_t> entered_;         ///< Over an edge.
  Vector<uint64_t> covered_;         ///< By a range.
  Vector<uint64_t> covered_blocks_;  ///< Likewise, for 64 components at once.
};

}  // namespace asterism::traversal
