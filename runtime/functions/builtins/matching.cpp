#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/text/utf8.h"
#include "runtime/functions/builtins/builtins.h"
#include "runtime/functions/regex/regex.h"
#include "runtime/functions/regex/replacement.h"

namespace asterism::functions {
namespace {

struct MatchingState : SiteState {
  static constexpr size_t kept_regexes = 16;

  std::vector<std::unique_ptr<Regex>> recent;  ///< The latest comes first.
  std::array<uint64_t, 2> identities{};        ///< Of the latest one's pattern and flags.
  std::vector<ReplacementPiece> pieces;
  std::vector<std::string_view> groups;
};

/// Null if the pattern or the flags are wrong.
Regex* regex_of_call(Call& call, size_t flags_position) {
  OperandReader* flags = flags_position < call.size() ? &call[flags_position] : nullptr;
  if (!call[1].is(TermClass::string) || (flags != nullptr && !flags->is(TermClass::string))) return nullptr;
  auto& state = call.state<MatchingState>();
  auto& recent = state.recent;
  const std::array identities{call[1].identity(), flags != nullptr ? flags->identity() : UINT64_MAX};
  if (identities != state.identities || identities[0] == 0 || identities[1] == 0) {
    const std::string_view flags_text = flags != nullptr ? flags->text() : "";
    auto found = std::ranges::find_if(recent, [&](const auto& known) { return known->is(call[1].text(), flags_text); });
    if (found == recent.end()) {
      auto made =
          std::make_unique<Regex>(call[1].text(), flags_text, MatchResources{call.memory, call.budget, call.stop});
      if (recent.size() == MatchingState::kept_regexes) recent.pop_back();
      found = recent.insert(recent.end(), std::move(made));
    }
    std::rotate(recent.begin(), found, found + 1);
    state.identities = identities;
  }
  return recent.front()->is_valid() ? recent.front().get() : nullptr;
}

}  // namespace

Operand regex(Call& call) {
  Regex* pattern = regex_of_call(call, 2);
  if (pattern == nullptr || !call[0].is_any_string()) return expression_error;
  pattern->set_text(call[0].text());
  return boolean_operand(pattern->find(0, {}));
}

Operand replace(Call& call) {
  Regex* pattern = regex_of_call(call, 3);
  if (pattern == nullptr || pattern->matches_empty_text()) return expression_error;
  if (!call[0].is_any_string() || !call[2].is(TermClass::string)) return expression_error;
  auto& pieces = call.state<MatchingState>().pieces;
  auto& groups = call.state<MatchingState>().groups;
  pieces.clear();
  if (pattern->is_quoted()) {
    pieces.push_back({call[2].text()});
  } else if (!split_replacement(call[2].text(), pattern->group_count(), pieces)) {
    return expression_error;
  }
  // RE2 is fastest when it need not find the groups.
  groups.resize(std::ranges::max(pieces, {}, &ReplacementPiece::group).group.value_or(0) + 1);

  const std::string_view text = call[0].text();
  pattern->set_text(text);
  size_t position = 0;
  for (size_t from = 0; from <= text.size() && pattern->find(from, groups);) {
    if (call.stop != nullptr) call.stop->check();
    const size_t start = text.empty() ? 0 : groups[0].data() - text.data();
    call.result.append(text.substr(position, start - position));
    for (const ReplacementPiece& piece : pieces) {
      call.result.append(piece.text);
      if (piece.group) call.result.append(groups[*piece.group]);
    }
    from = position = start + groups[0].size();
    // A pattern such as `\b` matches nothing but a place. The search then goes on after the next character.
    if (!groups[0].empty()) continue;
    do ++from;
    while (from < text.size() && utf8::is_continuation(text[from]));
  }
  return call.result.append(text.substr(position)).as_string(call[0].term().language);
}

}  // namespace asterism::functions
