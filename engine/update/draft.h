#pragma once

#include <string>
#include <vector>

#include "engine/version.h"
#include "index/changes/effects.h"

namespace asterism {

/// The versions that one request makes, which nobody else sees yet.
struct Draft {
  Version::Pointer version;
  std::vector<ChangeSet> steps;  ///< That have led to it.

  /// Adds a step, unless it would change nothing.
  void apply(WantedChanges wanted, std::vector<NewPrefix> prefixes = {});
};

/// Charges the memory limit for changes while they are collected.
class ChangeCollector {
 public:
  explicit ChangeCollector(const Version& version) : memory_(version.engine().resources.memory, "an update") {}

  void add(const Quad& quad, bool is_inserted);
  WantedChanges take() { return std::move(wanted_); }

 private:
  MemoryLease memory_;
  WantedChanges wanted_;
};

/// What begins the labels of new blank nodes. No other label of any store begins so.
std::string new_blank_scope();

/// `after` has all terms of the changes.
UpdateReport describe_changes(const ChangeSet& changes, const Store& after, size_t listed);

}  // namespace asterism
