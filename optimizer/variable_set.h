#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

#include "frontend/sparql/algebra.h"

namespace asterism {

/// A set of variables, iterated in ascending order. Sets of the first 64 variables need no allocation.
class VariableSet {
 public:
  VariableSet() = default;
  VariableSet(std::initializer_list<Variable> variables) {
    for (const Variable variable : variables) add(variable);
  }
  explicit VariableSet(const std::vector<Variable>& variables) {
    for (const Variable variable : variables) add(variable);
  }

  void add(Variable variable) {
    const auto index = static_cast<uint32_t>(variable);
    if (index / 64 > high_.size()) high_.resize(index / 64);
    (index < 64 ? low_ : high_[index / 64 - 1]) |= uint64_t{1} << (index % 64);
  }
  bool has(Variable variable) const {
    const auto index = static_cast<uint32_t>(variable);
    return (word(index / 64) >> (index % 64) & 1) != 0;
  }
  bool empty() const { return low_ == 0 && high_.empty(); }
  bool includes(const VariableSet& other) const {
    return (other.low_ & ~low_) == 0 && (other.high_.empty() || (other - *this).empty());
  }
  bool meets(const VariableSet& other) const {
    return (low_ & other.low_) != 0 || (!high_.empty() && !(*this & other).empty());
  }

  size_t size() const {
    size_t count = 0;
    for (size_t i = 0; i <= high_.size(); ++i) count += __builtin_popcountll(word(i));
    return count;
  }
  std::vector<Variable> list() const {
    std::vector<Variable> variables;
    for (size_t i = 0; i <= high_.size(); ++i) {
      for (uint64_t bits = word(i); bits != 0; bits &= bits - 1) {
        variables.push_back(static_cast<Variable>(i * 64 + __builtin_ctzll(bits)));
      }
    }
    return variables;
  }

  VariableSet operator|(const VariableSet& other) const {
    return combine(other, [](uint64_t a, uint64_t b) { return a | b; });
  }
  VariableSet operator&(const VariableSet& other) const {
    return combine(other, [](uint64_t a, uint64_t b) { return a & b; });
  }
  VariableSet operator-(const VariableSet& other) const {
    return combine(other, [](uint64_t a, uint64_t b) { return a & ~b; });
  }
  VariableSet& operator|=(const VariableSet& other) { return *this = *this | other; }
  bool operator==(const VariableSet&) const = default;

 private:
  uint64_t word(size_t index) const { return index == 0 ? low_ : index <= high_.size() ? high_[index - 1] : 0; }

  template <class Operation>
  VariableSet combine(const VariableSet& other, Operation operation) const {
    VariableSet result;
    result.low_ = operation(low_, other.low_);
    for (size_t i = std::max(high_.size(), other.high_.size()); i > 0; --i) {
      const uint64_t bits = operation(word(i), other.word(i));
      if (bits == 0) continue;
      if (result.high_.empty()) result.high_.resize(i);
      result.high_[i - 1] = bits;
    }
    return result;
  }

  uint64_t low_ = 0;
  std::vector<uint64_t> high_;  ///< Never ends in a zero.
};

}  // namespace asterism
