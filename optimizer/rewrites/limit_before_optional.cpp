#include "optimizer/rewrites/passes.h"

namespace asterism::pass {

LogicalRef limit_before_optional(const LogicalRef& node, QueryVocabulary& vocabulary) {
  const auto* select = std::get_if<logical::Select>(&node->form);
  if (select == nullptr || vocabulary.store().shard_count() == 1) return node;
  const auto* optional = std::get_if<logical::Optional>(&select->input->form);
  const std::optional<uint64_t> rows = select->rows_needed();
  if (optional == nullptr || !rows || !select->order.empty() || select->distinct) return node;

  // OPTIONAL drops no row, so that many rows of its left side give at least as many of its own.
  const LogicalRef left =
      make_logical(logical::Select{.input = optional->left, .projection = optional->left->mentioned, .limit = rows});
  logical::Select limited = *select;
  limited.input =
      make_logical(logical::Optional{limit_before_optional(left, vocabulary), optional->right, optional->condition});
  return make_logical(std::move(limited));
}

}  // namespace asterism::pass
