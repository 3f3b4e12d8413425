#pragma once

#include <deque>
#include <optional>
#include <span>

#include "runtime/functions/call_site.h"

namespace asterism::foresight {

/// Calls the runtime's functions on constants, without a store.
class ConstantFolder {
 public:
  explicit ConstantFolder(const std::string& base) : environment_{.base = base} {}

  /// Null if the call is an expression error, and nothing if it was not tried or has passed a limit. The term lasts as
  /// long as the folder.
  std::optional<const Term*> fold(Function function, std::span<const Term* const> arguments);

 private:
  class NoTerms final : public Dictionary {
   public:
    NoTerms() { view_.class_starts.fill(1); }
    uint64_t size() const override { return 0; }
    std::optional<TermId> find(TermView /*term*/) const override { return std::nullopt; }
    TermView decode(TermId /*id*/, std::string& /*scratch*/) const override {
      throw Error(ErrorKind::internal, "an empty dictionary was asked for a term");
    }
    const DictionaryView& view() const override { return view_; }

   private:
    DictionaryView view_;
  };

  FunctionEnvironment environment_;
  NoTerms dictionary_;
  MemoryBudget budget_{16 << 20};
  TermTable terms_{dictionary_, budget_};
  std::deque<Term> results_;
};

}  // namespace asterism::foresight
