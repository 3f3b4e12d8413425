#include "engine/warnings/constant_folder.h"

#include <algorithm>
#include <vector>

namespace asterism::foresight {

std::optional<const Term*> ConstantFolder::fold(Function function, std::span<const Term* const> arguments) try {
  // No time limit holds here, so only a little work is done.
  constexpr size_t most_calls = 1000;
  constexpr size_t longest_text = 1000;
  const auto is_short = [](const Term* term) { return term != nullptr && term->text.size() <= longest_text; };
  if (!std::ranges::all_of(arguments, is_short)) return std::nullopt;
  const bool is_form = function <= Function::not_in;
  if (arguments.empty() || is_form || function == Function::regex || function == Function::replace ||
      function == Function::bnode || function == Function::unknown || results_.size() == most_calls)
    return std::nullopt;
  Term& result = results_.emplace_back();
  std::vector<Operand> operands;
  operands.reserve(arguments.size());
  for (const Term* argument : arguments) operands.push_back({OperandKind::value, terms_.intern(argument->view())});
  CallSite site(function, terms_, environment_, budget_);
  const Value value = terms_.materialize(site.call(operands));
  if (value == unbound) return nullptr;
  std::string scratch;
  result = Term::copy_of(terms_.resolve(value, scratch));
  return &result;
} catch (const Error&) {
  return std::nullopt;
}

}  // namespace asterism::foresight
