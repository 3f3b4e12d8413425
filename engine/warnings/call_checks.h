#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/warnings/constant_folder.h"
#include "engine/warnings/term_kinds.h"

namespace asterism::foresight {

/// What an expression can give, where it is no error.
struct Possible {
  enum class Letters : uint8_t { any, language_tag, lower_case, upper_case };

  Kinds kinds = kind::any;  ///< None for what is always an error, and has had its warning.
  const Term* constant = nullptr;
  Letters letters = Letters::any;

  static Possible of(const Term& term) { return {kind_of(term.view()), &term}; }
  /// One of the two.
  Possible operator|(const Possible& other) const {
    return {kinds | other.kinds, nullptr, letters == other.letters ? letters : Letters::any};
  }
};

struct CheckedCall {
  Possible result;
  std::optional<std::string> fault;  ///< It continues a sentence that begins with the call.
};

CheckedCall check_call(Function function, std::span<const Possible> arguments, ConstantFolder& folder);

}  // namespace asterism::foresight
