#include "runtime/collectors/sorted_table.h"

#include <cmath>

#include "runtime/collectors/parallel_sort.h"
#include "runtime/values/temporary.h"

namespace asterism {
namespace {

bool has_an_order(TermClass term_class) { return term_class >= TermClass::numeric && term_class <= TermClass::string; }

/// How much the comparisons of a type, and the subtraction before one, can be off by rounding.
struct Precision {
  double relative = 0;
  double smallest = 0;
  double largest = 0;  ///< Beyond this, a result may overflow.
};
constexpr Precision of_floats{0x1p-21, 1e-37, 1e37};
constexpr Precision of_doubles{0x1p-50, 1e-300, 1e300};

}  // namespace

bool SortedTable::precedes(const Key& left, const Key& right) const {
  if (left.group != right.group) return left.group < right.group;
  if (left.term_class != right.term_class) return left.term_class < right.term_class;
  if (left.place != right.place) return left.place < right.place;
  return left.text != right.text && context().terms.compare(left.text, right.text) < 0;
}

void SortedTable::finish() {
  entry_memory_ = Buffer(row_count() * sizeof(Entry) / sizeof(uint64_t), context().memory);
  auto* const entries = entry_memory_.as<Entry>();
  size_t count = 0;
  for_each_row([&](const Value* row) {
    const Value value = row[spec_.sorted_word];
    const ValuePlace found = place_of_value({OperandKind::value, value}, context().terms);
    // No comparison holds for the others.
    if (!has_an_order(found.term_class) || std::isnan(found.place)) return;
    has_floats_ |= found.is_float;
    entries[count++] = {
        {row[0], found.term_class, found.place, found.term_class == TermClass::string ? value : unbound}, row};
  });
  parallel_sort(
      entries, count, [&](const Entry& left, const Entry& right) { return precedes(left.key, right.key); }, context());

  const size_t kept_words = width() - 1;
  row_memory_ = Buffer(count * kept_words, context().memory);
  for (size_t i = 0; i < count; ++i) {
    if (i % batch_words == 0) context().stop.check();
    std::copy_n(entries[i].row + 1, kept_words, &row_memory_[i * kept_words]);
  }
  entries_ = {entries, count};
  rows = row_memory_.data();
  take_batches();
  context().output.complete();
}

std::optional<SortedTable::Key> SortedTable::key_of(const BandProbe::Limit& limit, uint64_t group,
                                                    double outwards) const {
  TermTable& terms = context().terms;
  if (is_error(limit.value) || is_error(limit.offset)) return std::nullopt;
  const ValuePlace value = place_of_value(limit.value, terms);
  if (!has_an_order(value.term_class) || std::isnan(value.place)) return std::nullopt;
  if (value.term_class == TermClass::string) return Key{group, value.term_class, 0, terms.materialize(limit.value)};
  if (value.term_class != TermClass::numeric) return Key{group, value.term_class, value.place};

  const double offset = place_of_value(limit.offset, terms).place;
  const Precision& precision = has_floats_ || value.is_float ? of_floats : of_doubles;
  const double size = std::abs(value.place) + std::abs(offset);
  const double margin = size * precision.relative + precision.smallest;
  return Key{group, value.term_class,
             size < precision.largest ? value.place + offset + outwards * margin : outwards * HUGE_VAL};
}

void SortedTable::find(BandProbe& probe) const {
  probe.begin = probe.end = 0;
  std::optional<Key> low = probe.low.is_set != 0 ? key_of(probe.low, probe.group, -1) : std::nullopt;
  std::optional<Key> high = probe.high.is_set != 0 ? key_of(probe.high, probe.group, 1) : std::nullopt;
  if ((probe.low.is_set != 0 && !low) || (probe.high.is_set != 0 && !high)) return;
  if (!low) low = Key{probe.group, high->term_class, -HUGE_VAL};
  if (!high) high = Key{probe.group, low->term_class, HUGE_VAL};
  if (low->term_class != high->term_class) return;

  const auto begin =
      std::ranges::partition_point(entries_, [&](const Entry& entry) { return precedes(entry.key, *low); });
  const auto end =
      std::partition_point(begin, entries_.end(), [&](const Entry& entry) { return !precedes(*high, entry.key); });
  probe.begin = begin - entries_.begin();
  probe.end = end - entries_.begin();
}

}  // namespace asterism
