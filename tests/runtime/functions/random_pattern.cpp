#include "tests/runtime/functions/random_pattern.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace asterism::value_tests {
namespace {

using Characters = RandomPattern::Text;

/// The last is the Kelvin sign.
const Characters& all_characters() {
  static const Characters all{"a", "A", "b", "B", "a", "k", "1", " ", "/", "\n", "é", "É", "\u212A"};
  return all;
}

std::string folded(const std::string& character) {
  static const std::map<std::string, std::string> lower{{"A", "a"}, {"B", "b"}, {"É", "é"}, {"\u212A", "k"}};
  return lower.contains(character) ? lower.at(character) : character;
}

bool is_word_at(const Characters& text, size_t at) {
  return at < text.size() && text[at] != " " && text[at] != "/" && text[at] != "\n";
}

}  // namespace

RandomPattern::RandomPattern(std::mt19937& random, bool extended) : random_(random), extended_(extended) {
  for (const char flag : {'i', 'm', 's'}) {
    if (below(4) == 0) flags_ += flag;
  }
  ignores_case_ = flags_.starts_with('i');
  whole_ = alternatives(2).step;
}

RandomPattern::Text RandomPattern::random_text(std::mt19937& random) {
  // Texts of ASCII alone take other ways through the product.
  const size_t choices = all_characters().size() - (random() % 2 == 0 ? 3 : 0);
  Text text(random() % 9);
  for (std::string& character : text) character = all_characters()[random() % choices];
  return text;
}

RandomPattern::Part RandomPattern::alternatives(int depth) {
  std::vector<Part> parts{sequence(depth)};
  while (below(5) < 2) {
    source_ += '|';
    parts.push_back(sequence(depth));
  }
  return {[parts](Attempt& attempt, size_t at, const Rest& rest) {
            return std::ranges::any_of(parts, [&](const Part& part) { return part.step(attempt, at, rest); });
          },
          std::ranges::any_of(parts, &Part::may_be_empty)};
}

RandomPattern::Part RandomPattern::sequence(int depth) {
  Part first = repetition(depth);
  if (below(2) == 0) return first;
  const Part second = sequence(depth);
  return {[first, second](Attempt& attempt, size_t at, const Rest& rest) {
            return first.step(attempt, at, [&](size_t middle) { return second.step(attempt, middle, rest); });
          },
          first.may_be_empty && second.may_be_empty};
}

RandomPattern::Part RandomPattern::repetition(int depth) {
  Part body = atom(depth);
  // Matchers do not agree on loops whose body may be empty.
  if (body.may_be_empty || below(3) != 0) return body;
  struct Counts {
    std::string written;
    size_t least = 0;
    size_t most = 0;
  };
  static const std::vector<Counts> choices{{"?", 0, 1},   {"*", 0, 99},    {"+", 1, 99},
                                           {"{2}", 2, 2}, {"{0,2}", 0, 2}, {"{2,}", 2, 99}};
  const Counts& counts = choices[below(choices.size())];
  const bool is_lazy = below(3) == 0;
  source_ += counts.written + (is_lazy ? "?" : "");
  const auto step = [=](Attempt& attempt, size_t start, const Rest& rest) {
    const std::function<bool(size_t, size_t)> after = [&](size_t count, size_t at) {
      const auto again = [&] {
        return count < counts.most && body.step(attempt, at, [&](size_t end) { return after(count + 1, end); });
      };
      if (count < counts.least) return again();
      return is_lazy ? rest(at) || again() : again() || rest(at);
    };
    return after(0, start);
  };
  return {step, counts.least == 0};
}

RandomPattern::Part RandomPattern::atom(int depth) {
  const size_t choice = below(12);
  if (choice < 3 && depth > 0) return group(depth - 1);
  if (choice == 3 || (choice == 4 && extended_)) return assertion(depth - 1);
  if (choice != 5 || !extended_ || closed_groups_.empty()) return character();
  const size_t number = closed_groups_[below(closed_groups_.size())];
  source_ += "(?:\\" + std::to_string(number) + ")";
  const auto step = [number, folds = ignores_case_](Attempt& attempt, size_t at, const Rest& rest) {
    const Text& text = attempt.text;
    for (size_t i = attempt.groups[number].begin; i < attempt.groups[number].end; ++i, ++at) {
      if (at == text.size() || (folds ? folded(text[i]) != folded(text[at]) : text[i] != text[at])) return false;
    }
    return rest(at);
  };
  return {step, true};
}

RandomPattern::Part RandomPattern::character() {
  struct Choice {
    std::string written;
    Text members;
    bool is_negated = false;
  };
  static const std::vector<Choice> choices{{"a", {"a"}},
                                           {"a", {"a"}},
                                           {"A", {"A"}},
                                           {"b", {"b"}},
                                           {"k", {"k"}},
                                           {"é", {"é"}},
                                           {"\\u00C9", {"É"}},
                                           {"\\/", {"/"}},
                                           {"[aA]", {"a", "A"}},
                                           {"[Bb]", {"b", "B"}},
                                           {"[éÉ]", {"é", "É"}},
                                           {"[a-k]", {"a", "b", "k"}},
                                           {"[^a]", {"a"}, true},
                                           {"\\d", {"1"}},
                                           {"\\w", {" ", "/", "\n"}, true},
                                           {"\\W", {" ", "/", "\n"}},
                                           {".", {"\n"}, true}};
  Choice choice = choices[below(choices.size())];
  if (choice.written == "." && flags_.ends_with('s')) choice.members.clear();
  source_ += choice.written;
  return {[choice, folds = ignores_case_](Attempt& attempt, size_t at, const Rest& rest) {
    const auto is_here = [&](const std::string& member) {
      return folds ? folded(member) == folded(attempt.text[at]) : member == attempt.text[at];
    };
    return at < attempt.text.size() && std::ranges::any_of(choice.members, is_here) != choice.is_negated &&
           rest(at + 1);
  }};
}

RandomPattern::Part RandomPattern::assertion(int depth) {
  const bool lines = flags_.find('m') != std::string::npos;
  const bool second = below(2) == 0;
  std::function<bool(Attempt&, size_t)> holds;
  const size_t kind = extended_ ? below(4) : 0;
  if (kind == 0) {
    source_ += second ? "$" : "^";
    holds = [=](Attempt& attempt, size_t at) {
      return at == (second ? attempt.text.size() : 0) || (lines && attempt.text[second ? at : at - 1] == "\n");
    };
  } else if (kind == 1) {
    source_ += second ? "\\B" : "\\b";
    holds = [=](Attempt& attempt, size_t at) {
      return (is_word_at(attempt.text, at - 1) == is_word_at(attempt.text, at)) == second;
    };
  } else {
    const bool behind = kind == 2;
    source_ += std::string(behind ? "(?<" : "(?") + (second ? "!" : "=");
    const Part inner = behind || depth < 0 ? character() : alternatives(depth);
    source_ += ')';
    holds = [=](Attempt& attempt, size_t at) {
      return ((!behind || at > 0) && inner.step(attempt, behind ? at - 1 : at, [](size_t) { return true; })) != second;
    };
  }
  const auto step = [holds](Attempt& attempt, size_t at, const Rest& rest) {
    const std::vector<Span> before = attempt.groups;
    if (holds(attempt, at) && rest(at)) return true;
    attempt.groups = before;
    return false;
  };
  return {step, true};
}

RandomPattern::Part RandomPattern::group(int depth) {
  const size_t kind = below(6);
  const size_t number = kind < 2 ? ++group_count_ : 0;
  const bool outside = ignores_case_;
  if (kind == 2) ignores_case_ = !outside;
  source_ += number != 0 ? "(" : kind != 2 ? "(?:" : outside ? "(?-i:" : "(?:(?i)";
  Part inner = alternatives(depth);
  source_ += ')';
  ignores_case_ = outside;
  if (number == 0) return inner;
  closed_groups_.push_back(number);
  const auto step = [number, inner](Attempt& attempt, size_t at, const Rest& rest) {
    return inner.step(attempt, at, [&](size_t end) {
      const Span before = std::exchange(attempt.groups[number], {at, end});
      if (rest(end)) return true;
      attempt.groups[number] = before;
      return false;
    });
  };
  return {step, inner.may_be_empty};
}

std::optional<std::vector<RandomPattern::Span>> RandomPattern::find(const Text& text, size_t from) const {
  for (size_t start = from; start <= text.size(); ++start) {
    Attempt attempt{text, std::vector<Span>(group_count_ + 2)};
    const auto finish = [&](size_t end) {
      attempt.groups[0] = {start, end};
      return true;
    };
    if (whole_(attempt, start, finish)) return attempt.groups;
  }
  return std::nullopt;
}

bool RandomPattern::matches(const Text& text) const { return find(text, 0).has_value(); }

std::string RandomPattern::replaced(const Text& text) const {
  const auto part = [&](Span span) {
    return std::accumulate(text.data() + span.begin, text.data() + span.end, std::string());
  };
  std::string result;
  size_t done = 0;
  for (auto groups = find(text, 0); groups;) {
    const Span match = groups->front();
    result += part({done, match.begin}) + "<" + part(match) + "|" + part((*groups)[1]) + ">";
    done = match.end;
    groups = find(text, std::max(match.end, match.begin + 1));
  }
  return result + part({done, text.size()});
}

}  // namespace asterism::value_tests
