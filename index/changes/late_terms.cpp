#include "index/changes/late_terms.h"

#include <xxhash.h>

#include <atomic>

#include <deque>
#include "index/store/dictionary/term_cursor.h"

namespace asterism {

/// Its arrays never move. When they are full, a larger table takes its place and it stays for its readers.
struct LateTerms::Table {
  Table(size_t capacity, std::shared_ptr<std::deque<std::string>> shared_texts)
      : slots(2 * capacity), texts(std::move(shared_texts)) {
    terms.reserve(capacity);
  }

  static uint64_t hash_of(TermView term) {
    const std::string_view suffix = term.language.empty() ? term.datatype : term.language;
    return XXH3_64bits_withSeed(term.text.data(), term.text.size(), XXH3_64bits(suffix.data(), suffix.size()));
  }

  /// The term's number among the first `count`. It reads nothing that adding a term writes, but the slots.
  std::optional<uint64_t> find(TermView term, const LateTerm* first, uint64_t count) const {
    if (count == 0) return std::nullopt;
    const uint64_t hash = hash_of(term);
    for (uint64_t position = hash;; ++position) {
      const uint64_t slot = slots[position & (slots.size() - 1)].load(std::memory_order_relaxed);
      if (slot == 0) return std::nullopt;
      const uint64_t number = (slot & number_mask) - 1;
      if ((slot ^ hash) <= number_mask && number < count && first[number].term == term) return number;
    }
  }

  void add(const LateTerm& late) {
    terms.push_back(late);
    const uint64_t hash = hash_of(late.term);
    uint64_t position = hash;
    while (slots[position & (slots.size() - 1)].load(std::memory_order_relaxed) != 0) ++position;
    slots[position & (slots.size() - 1)].store((hash & ~number_mask) | terms.size(), std::memory_order_relaxed);
  }

  /// No search for an earlier term passes the last one's slot, so emptying that hides none.
  void remove_last() {
    uint64_t position = hash_of(terms.back().term);
    while ((slots[position & (slots.size() - 1)].load(std::memory_order_relaxed) & number_mask) != terms.size())
      ++position;
    slots[position & (slots.size() - 1)].store(0, std::memory_order_relaxed);
    terms.pop_back();
    texts->pop_back();
  }

  static constexpr uint64_t number_mask = (uint64_t{1} << 40) - 1;
  std::vector<LateTerm> terms;
  /// Linearly probed. A slot has a term's number counted from 1, under bits of its hash.
  std::vector<std::atomic<uint64_t>> slots;
  std::vector<uint8_t> owners;                     ///< Of all ids. Empty with one shard.
  std::shared_ptr<std::deque<std::string>> texts;  ///< One for each term, with all its parts.
};

namespace {

class GrownDictionary final : public Dictionary {
 public:
  GrownDictionary(std::shared_ptr<const Store> base, std::shared_ptr<const LateTerms::Table> table, uint64_t count)
      : base_(std::move(base)), table_(std::move(table)), view_(base_->dictionary().view()) {
    view_.late_terms = table_->terms.data();
    view_.late_count = count;
    if (view_.owners != nullptr) view_.owners = table_->owners.data();
  }

  uint64_t size() const override { return view_.first_late() - 1 + view_.late_count; }
  std::optional<TermId> find(TermView term) const override {
    if (const std::optional<TermId> id = base_->dictionary().find(term)) return id;
    const std::optional<uint64_t> number = table_->find(term, view_.late_terms, view_.late_count);
    return number ? std::optional(TermId{view_.first_late() + *number}) : std::nullopt;
  }
  void prefetch(uint64_t hash) const override { base_->dictionary().prefetch(hash); }
  TermView decode(TermId id, std::string& scratch) const override {
    return storage::decode_term(view_, static_cast<uint64_t>(id), scratch);
  }
  const DictionaryView& view() const override { return view_; }
  const storage::LiteralIndex& literals() const override { return base_->dictionary().literals(); }

 private:
  std::shared_ptr<const Store> base_;
  std::shared_ptr<const LateTerms::Table> table_;
  DictionaryView view_;
};

TermView kept_copy(TermView term, std::deque<std::string>& texts) {
  std::string joined;
  joined.reserve(term.text.size() + term.datatype.size() + term.language.size());
  joined.append(term.text).append(term.datatype).append(term.language);
  const std::string_view kept = texts.emplace_back(std::move(joined));
  return {term.kind, kept.substr(0, term.text.size()), kept.substr(term.text.size(), term.datatype.size()),
          kept.substr(kept.size() - term.language.size())};
}

}  // namespace

LateTerms::LateTerms(std::shared_ptr<const Store> base)
    : base_(std::move(base)), table_(std::make_shared<Table>(0, std::make_shared<std::deque<std::string>>())) {}

uint64_t LateTerms::count() const { return table_->terms.size(); }

std::optional<TermId> LateTerms::find(TermView term) const {
  const Dictionary& stored = base_->dictionary();
  if (const std::optional<uint64_t> number = table_->find(term, table_->terms.data(), count()))
    return TermId{stored.view().first_late() + *number};
  return stored.find(term);
}

void LateTerms::grow() {
  constexpr size_t first_capacity = 1024;
  const size_t capacity = std::max(first_capacity, 2 * count());
  const auto larger = std::make_shared<Table>(capacity, table_->texts);
  for (const LateTerm& late : table_->terms) larger->add(late);
  const DictionaryView& stored = base_->dictionary().view();
  if (stored.owners != nullptr) {
    const uint8_t* const known = count() == 0 ? stored.owners : table_->owners.data();
    larger->owners.resize(stored.first_late() + capacity);
    std::copy_n(known, stored.first_late() + count(), larger->owners.data());
  }
  table_ = larger;
}

TermId LateTerms::add(TermView term, uint8_t owner) {
  const uint64_t id = base_->dictionary().view().first_late() + count();
  if (base_->id_width() == IdWidth::narrow && id >= UINT32_MAX)
    throw Error(ErrorKind::limit, "the store has no ids left for new terms; compact it, which widens them");
  if (2 * count() == table_->slots.size()) grow();
  const TermClass term_class = classify(term);
  const SmallNumber number = term_class == TermClass::numeric ? small_number(term) : SmallNumber{};
  table_->add({kept_copy(term, *table_->texts), term_class, number});
  if (!table_->owners.empty()) table_->owners[id] = owner;
  return TermId{id};
}

uint8_t LateTerms::owner_of(TermId id) const {
  const uint8_t* const owners = table_->owners.empty() ? base_->dictionary().view().owners : table_->owners.data();
  return owners != nullptr ? owners[static_cast<uint64_t>(id)] : 0;
}

std::vector<NewTerm> LateTerms::after(uint64_t known) const {
  const uint64_t first = base_->dictionary().view().first_late();
  std::vector<NewTerm> terms;
  terms.reserve(count() - known);
  for (uint64_t number = known; number < count(); ++number)
    terms.push_back({Term::copy_of(table_->terms[number].term), owner_of(TermId{first + number})});
  return terms;
}

void LateTerms::keep_first(uint64_t count) {
  while (table_->terms.size() > count) table_->remove_last();
}

void LateTerms::learn(uint64_t known, const std::vector<NewTerm>& terms) {
  // The writer has them already, as it gave them their ids.
  const uint64_t first = base_->dictionary().view().first_late() + known;
  uint64_t same = 0;
  while (same < std::min<uint64_t>(terms.size(), count() - known) &&
         table_->terms[known + same].term == terms[same].term.view() &&
         owner_of(TermId{first + same}) == terms[same].owner)
    ++same;
  keep_first(known + same);
  for (const NewTerm& added : std::span(terms).subspan(same)) add(added.term.view(), added.owner);
}

std::shared_ptr<const Dictionary> LateTerms::dictionary(uint64_t count) const {
  if (count == 0) return {base_, &base_->dictionary()};
  return std::make_shared<GrownDictionary>(base_, table_, count);
}

}  // namespace asterism
