#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace asterism::reference {

/// Random choices that, unlike the standard distributions, are the same with every library.
class Dice {
 public:
  explicit Dice(uint64_t seed) : bits_(seed) {}

  size_t below(size_t count) { return bits_() % count; }
  size_t between(size_t least, size_t most) { return least + below(most - least + 1); }
  bool percent(size_t chance) { return below(100) < chance; }

  template <class T>
  T pick(const std::vector<T>& choices) {
    return choices[below(choices.size())];
  }
  std::string one_of(std::initializer_list<const char*> choices) { return choices.begin()[below(choices.size())]; }

 private:
  std::mt19937_64 bits_;
};

/// Joins the pieces. In braces they are made from left to right, so a seed gives one text with every compiler.
inline std::string cat(std::initializer_list<std::string_view> pieces) {
  std::string text;
  for (const std::string_view piece : pieces) text += piece;
  return text;
}

/// The results of `count` calls.
template <class Make>
std::string several(size_t count, std::string_view separator, Make make) {
  std::string text;
  for (size_t i = 0; i < count; ++i) text.append(i == 0 ? "" : separator).append(make());
  return text;
}

}  // namespace asterism::reference
