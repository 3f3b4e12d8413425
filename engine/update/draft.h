#pragma once

#include <string>
#include <vector>

#include "engine/version.h"
#include "index/changes/effects.h"
#include "index/changes/term_encoder.h"

namespace asterism {

/// The versions that one request makes, which nobody else sees yet.
struct Draft {
  Version::Pointer version;
  std::vector<ChangeSet> steps;  ///< That have led to it.

  /// Adds a step, unless it would change nothing.
  void apply(WantedChanges wanted, std::vector<NewPrefix> prefixes = {});
};

/// Gathers one operation's changes and new terms, within the memory limit.
class ChangeCollector {
 public:
  explicit ChangeCollector(const Version& version)
      : encoder_(version.snapshot()), memory_(version.engine().resources.memory, "an update") {}

  TermEncoder& encoder() { return encoder_; }
  void add(const Quad& quad, bool is_inserted);
  WantedChanges take() { return std::move(wanted_); }

 private:
  TermEncoder encoder_;
  MemoryLease memory_;
  WantedChanges wanted_;
};

/// What begins the labels of new blank nodes. No other label of any store begins so.
std::string new_blank_scope();

/// `after` has all terms of the changes.
UpdateReport describe_changes(const ChangeSet& changes, const Store& after, size_t listed);

}  // namespace asterism
