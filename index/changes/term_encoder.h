#pragma once

#include "index/changes/snapshot.h"

namespace asterism {

/// Gives the terms of inserted triples their ids, and new terms their owners. One thread uses it at a time.
class TermEncoder {
 public:
  /// For the changes that will follow that snapshot. The terms of any that were meant to, and failed, are forgotten.
  explicit TermEncoder(const Snapshot& snapshot) : terms_(snapshot.late_terms()), shards_(snapshot.shard_count()) {
    terms_.keep_first(snapshot.dictionary().view().late_count);
  }

  /// Of the terms that it has added.
  uint64_t text_bytes() const { return text_bytes_; }

  /// `none` if no triple can have the term.
  TermId find(TermView term) const { return terms_.find(term).value_or(TermId::none); }

  /// A new object goes to the shard of its subject, so that their triple is not cut. Other new terms are dealt out.
  TermId encode(TermView term, TermId subject = TermId::none) {
    if (const std::optional<TermId> id = terms_.find(term)) return *id;
    text_bytes_ += term.text.size() + term.datatype.size();
    return terms_.add(term, subject != TermId::none ? terms_.owner_of(subject) : terms_.count() % shards_);
  }

 private:
  LateTerms& terms_;
  uint32_t shards_;
  uint64_t text_bytes_ = 0;
};

/// The same changes, which were made to snapshots up to `after`, in the ids of another store with the same triples
/// as the first of those had.
ChangeSet translate_changes(const ChangeSet& changes, const Store& after, const Snapshot& other);

}  // namespace asterism
