#pragma once

#include <cstdint>
#include <vector>

namespace asterism {

/// What a term's id alone says about a condition on it. `&&` gives the lesser of two verdicts, and `||` the greater.
enum class Verdict : uint8_t {
  fails,  ///< The condition is false, or an error.
  open,   ///< Only evaluating it can tell.
  holds,
};

/// The ids from `begin` to before `end`.
struct IdSpan {
  uint64_t begin = 0;
  uint64_t end = 0;
};

/// A verdict for every id.
class IdRanges {
 public:
  struct Range {
    IdSpan ids;
    Verdict verdict{};
  };

  explicit IdRanges(Verdict everywhere) : steps_{{0, everywhere}} {}
  /// The condition fails outside the span.
  IdRanges(IdSpan ids, Verdict verdict);

  IdRanges operator&(const IdRanges& other) const;
  IdRanges operator|(const IdRanges& other) const;
  IdRanges& operator|=(const IdRanges& other) { return *this = *this | other; }
  /// For the condition's negation. Where the condition fails by an error, so does its negation.
  IdRanges negated(bool may_be_error) const;

  /// The ranges in which the condition does not fail, ascending.
  std::vector<Range> candidates() const;

 private:
  /// Its verdict lasts until the next step.
  struct Step {
    uint64_t begin = 0;
    Verdict verdict{};
  };

  template <class Choose>
  IdRanges merge(const IdRanges& other, Choose choose) const;
  /// The id is not less than that of any earlier step.
  void step_to(uint64_t begin, Verdict verdict);

  std::vector<Step> steps_;
};

}  // namespace asterism
