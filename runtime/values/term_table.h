#pragma once

#include <atomic>
#include <compare>
#include <memory>
#include <optional>
#include <string>

#include "frontend/bytes.h"
#include "frontend/results/result_sink.h"
#include "index/store/store.h"
#include "runtime/memory.h"
#include "runtime/values/value.h"

namespace asterism {

/// The Values of one query on one rank: the store's dictionary, and the computed terms that it lacks.
/// Safe to use from many threads. An unused one costs next to nothing.
class TermTable final : public TermResolver {
 public:
  TermTable(const Dictionary& dictionary, MemoryBudget& budget);
  ~TermTable() override;

  const Dictionary& dictionary() const { return dictionary_; }
  const DictionaryView& view() const { return view_; }

  Value intern(TermView term);
  Value of_integer(int64_t number);
  /// Unbound for an error.
  Value materialize(Operand operand);

  /// Allows PassingTerms, which a query does unless its sink keeps cells. Before any thread uses the table.
  void let_terms_pass() { lets_terms_pass_ = true; }
  bool lets_terms_pass() const { return lets_terms_pass_; }
  /// A number that no other PassingTerms of this table has.
  uint64_t next_passing_series() { return passing_series_++; }

  TermView resolve(Value value, std::string& scratch) const override;
  /// As classify and small_number for the term, which they never decode. The value is bound.
  TermClass term_class(Value value) const;
  SmallNumber small_number(Value value) const;

  /// The order of compare_sorted_terms, with unbound first.
  std::strong_ordering compare(Value left, Value right) const;
  /// Whether ORDER BY tells the two apart. Unbound differs from every term.
  bool differ_in_value(Value left, Value right) const;
  /// Of the ordered ids, some around this one that `compare` puts on the side of it where their numbers are.
  storage::LiteralIndex::IdInterval ids_sorted_with(Value id) const;
  /// How two strings, two dateTimes or two dates compare by value, if that can be told without decoding either.
  std::optional<std::strong_ordering> order_without_decoding(Value left, Value right) const;
  /// The same for the same term on every rank.
  uint64_t portable_hash(Value value) const;
  /// For a value that goes to another rank.
  void encode(Value value, std::string& out) const;
  Value read_encoded(ByteReader& in);

 private:
  struct Computed;

  /// Whether the two are ordered ids whose numbers have the order of `compare`.
  bool are_sorted_ids(Value left, Value right) const;
  const Dictionary& dictionary_;
  const DictionaryView& view_;
  std::unique_ptr<Computed> computed_;
  bool lets_terms_pass_ = false;
  std::atomic<uint64_t> passing_series_{0};
};

}  // namespace asterism
