#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "tests/reference/random/dice.h"

namespace asterism::reference {

/// What a variable or an expression is likely to hold. Now and then it holds something else, or nothing.
enum class Sort : uint8_t { node, number, string, boolean, any };

struct SortedVariable {
  std::string name;  ///< With its `?`.
  Sort sort = Sort::any;
};
using Scope = std::vector<SortedVariable>;

/// Writes random expressions over some variables.
class ExpressionWriter {
 public:
  /// `exists_pattern` writes a group in braces. Without it there is no EXISTS.
  ExpressionWriter(Dice& dice, const Scope& scope, std::function<std::string()> exists_pattern = {})
      : dice_(dice), scope_(scope), exists_pattern_(std::move(exists_pattern)) {}

  /// A primary expression with at most `depth` levels of calls.
  std::string expression(Sort sort, int depth);
  /// Mostly a term that random datasets hold.
  std::string constant(Sort sort);
  std::string aggregate(Sort& result);

 private:
  std::string leaf(Sort sort);
  std::string variable();
  std::string call(const std::string& name, std::initializer_list<Sort> arguments, int depth);
  std::string choice(Sort sort, int depth);
  std::string boolean(int depth);
  std::string comparison(int depth);
  std::string number(int depth);
  std::string string(int depth);
  std::string time_constant();
  /// Arithmetic, a cast or an accessor on what may be a date, a time or a duration.
  std::string time();
  Sort sort_in_scope();

  Dice& dice_;
  const Scope& scope_;
  std::function<std::string()> exists_pattern_;
};

}  // namespace asterism::reference
