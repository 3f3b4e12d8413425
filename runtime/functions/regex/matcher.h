#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "frontend/stop_signal.h"
#include "runtime/functions/regex/translation.h"
#include "runtime/memory.h"

namespace asterism::functions {

/// What matching draws on. It outlives the matchers.
struct MatchResources {
  MemoryLease& memory;
  const MemoryBudget& budget;  ///< The one that `memory` draws on.
  const StopSignal* stop = nullptr;

  void check_stop() const {
    if (stop != nullptr) stop->check();
  }
};

/// A part of a lease, which is given back when it ends.
class MemoryCharge {
 public:
  explicit MemoryCharge(MemoryLease& memory) : memory_(memory) {}
  MemoryCharge(const MemoryCharge&) = delete;
  MemoryCharge& operator=(const MemoryCharge&) = delete;
  ~MemoryCharge() { memory_.shrink(bytes_); }

  void set(uint64_t bytes) {
    bytes > bytes_ ? memory_.grow(bytes - bytes_) : memory_.shrink(bytes_ - bytes);
    bytes_ = bytes;
  }

 private:
  MemoryLease& memory_;
  uint64_t bytes_ = 0;
};

/// A well-formed pattern, compiled for one thread. All matchers find the match that Perl would.
class Matcher {
 public:
  virtual ~Matcher() = default;

  /// Finds the first match at or after a byte position. Sets `groups`, the first of which is the whole match. The
  /// first search of each text is from 0.
  virtual bool find(std::string_view text, size_t position, std::span<std::string_view> groups) = 0;
  /// Whether `find` may be called for so many bytes. If not, it could run for long without noticing the stop signal.
  virtual bool stops_in_time(size_t /*bytes*/) const { return true; }
};

/// RE2, for a pattern that needs no backtracking. Null if its nested counts are too large for RE2.
std::unique_ptr<Matcher> make_automaton(const RegexSyntax& syntax, Alphabet alphabet, MatchResources resources);
/// For the same patterns and the texts that are too long for RE2. It is slower, but linear too.
std::unique_ptr<Matcher> make_stepper(const RegexSyntax& syntax, MatchResources resources);
/// PCRE2, for any pattern. It throws a limit error when it has taken too many steps on one text.
std::unique_ptr<Matcher> make_backtracker(const RegexSyntax& syntax, Alphabet alphabet, MatchResources resources);

}  // namespace asterism::functions
