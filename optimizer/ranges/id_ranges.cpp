#include "optimizer/ranges/id_ranges.h"

#include <algorithm>

namespace asterism {

IdRanges::IdRanges(IdSpan ids, Verdict verdict) : IdRanges(Verdict::fails) {
  if (ids.begin >= ids.end) return;
  step_to(ids.begin, verdict);
  step_to(ids.end, Verdict::fails);
}

void IdRanges::step_to(uint64_t begin, Verdict verdict) {
  if (!steps_.empty() && steps_.back().begin == begin) steps_.pop_back();
  if (steps_.empty() || steps_.back().verdict != verdict) steps_.push_back({begin, verdict});
}

template <class Choose>
IdRanges IdRanges::merge(const IdRanges& other, Choose choose) const {
  IdRanges merged(Verdict::fails);
  const auto next_begin = [](const std::vector<Step>& steps, size_t at) {
    return at + 1 < steps.size() ? steps[at + 1].begin : UINT64_MAX;
  };
  size_t left = 0;
  size_t right = 0;
  for (uint64_t id = 0; id != UINT64_MAX;) {
    merged.step_to(id, choose(steps_[left].verdict, other.steps_[right].verdict));
    id = std::min(next_begin(steps_, left), next_begin(other.steps_, right));
    left += next_begin(steps_, left) == id ? 1 : 0;
    right += next_begin(other.steps_, right) == id ? 1 : 0;
  }
  return merged;
}

IdRanges IdRanges::operator&(const IdRanges& other) const { return merge(other, std::ranges::min); }
IdRanges IdRanges::operator|(const IdRanges& other) const { return merge(other, std::ranges::max); }

IdRanges IdRanges::negated(bool may_be_error) const {
  IdRanges negation(Verdict::fails);
  for (const Step step : steps_) {
    const bool is_false = step.verdict == Verdict::fails && !may_be_error;
    negation.step_to(step.begin, step.verdict == Verdict::holds ? Verdict::fails
                                 : is_false                     ? Verdict::holds
                                                                : Verdict::open);
  }
  return negation;
}

std::vector<IdRanges::Range> IdRanges::candidates() const {
  std::vector<Range> ranges;
  for (size_t i = 0; i < steps_.size(); ++i) {
    const uint64_t end = i + 1 < steps_.size() ? steps_[i + 1].begin : UINT64_MAX;
    if (steps_[i].verdict != Verdict::fails) ranges.push_back({{steps_[i].begin, end}, steps_[i].verdict});
  }
  return ranges;
}

}  // namespace asterism
