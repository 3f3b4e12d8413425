#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "index/changes/change_set.h"
#include "index/store/store.h"

namespace asterism {

/// The terms that updates have added to one store. An id that was committed never changes its term. Those of a
/// request that failed are given out again.
///
/// One thread uses it at a time. The dictionaries that it gives out need no lock, whatever is added meanwhile.
class LateTerms {
 public:
  explicit LateTerms(std::shared_ptr<const Store> base);

  uint64_t count() const;
  /// Among the store's own terms too.
  std::optional<TermId> find(TermView term) const;
  /// The term must be new. Throws if the store's ids are used up.
  TermId add(TermView term, uint8_t owner);
  uint8_t owner_of(TermId id) const;
  /// All but the first `known`.
  std::vector<NewTerm> after(uint64_t known) const;
  /// No dictionary that has one of the others may be used again.
  void keep_first(uint64_t count);
  /// Makes these the terms after the first `known`.
  void learn(uint64_t known, const std::vector<NewTerm>& terms);

  /// The store's own terms, and the first `count` of these.
  std::shared_ptr<const Dictionary> dictionary(uint64_t count) const;

  struct Table;

 private:
  void grow();

  std::shared_ptr<const Store> base_;
  std::shared_ptr<Table> table_;
};

}  // namespace asterism
