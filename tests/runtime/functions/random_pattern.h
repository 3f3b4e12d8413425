#pragma once

#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace asterism::value_tests {

/// A random regular expression that matches by itself, by backtracking. It shares no code with the product and its
/// libraries, and never reads its own text.
class RandomPattern {
 public:
  /// Each element is one character.
  using Text = std::vector<std::string>;

  /// `extended` allows what needs backtracking.
  RandomPattern(std::mt19937& random, bool extended);

  static Text random_text(std::mt19937& random);

  const std::string& source() const { return source_; }
  const std::string& flags() const { return flags_; }

  bool matches(const Text& text) const;
  /// The text with each match as `<$0|$1>`.
  std::string replaced(const Text& text) const;

 private:
  struct Span {
    size_t begin = 0;
    size_t end = 0;
  };
  struct Attempt {
    const Text& text;
    std::vector<Span> groups;
  };
  using Rest = std::function<bool(size_t)>;
  /// Tries each way to match at a position, the preferred first, until the rest matches after it.
  using Step = std::function<bool(Attempt&, size_t, const Rest&)>;

  struct Part {
    Step step;
    bool may_be_empty = false;
  };

  size_t below(size_t count) { return random_() % count; }
  Part alternatives(int depth);
  Part sequence(int depth);
  Part repetition(int depth);
  Part atom(int depth);
  Part character();
  Part assertion(int depth);
  Part group(int depth);
  std::optional<std::vector<Span>> find(const Text& text, size_t from) const;

  std::mt19937& random_;
  bool extended_;
  bool ignores_case_ = false;
  std::string flags_;
  std::string source_;
  size_t group_count_ = 0;
  std::vector<size_t> closed_groups_;
  Step whole_;
};

}  // namespace asterism::value_tests
