#include "codegen/access/id_ranges.h"

#include "optimizer/ranges/filter_ranges.h"

namespace asterism::codegen {
namespace {

/// The derived words are the number of ranges, and then these for each.
struct RangeWords {
  uint64_t begin;
  uint64_t end;
  uint64_t verdict;
};

std::vector<uint64_t> words_of(const IdRanges& ranges) {
  std::vector<IdRanges::Range> candidates = ranges.candidates();
  // An empty range saves the code a test for having none.
  if (candidates.empty()) candidates.emplace_back();
  std::vector<uint64_t> words{candidates.size()};
  for (const auto& [ids, verdict] : candidates)
    words.insert(words.end(), {ids.begin, ids.end, static_cast<uint64_t>(verdict)});
  return words;
}

}  // namespace

RangeTable::RangeTable(PipelineBuilder& pipeline, const Expr& condition, bool meets_late_ids) : pipeline_(pipeline) {
  const Reg words = pipeline.derive_words("ranges", [=](const Store& store, const Arguments& arguments) {
    const Dictionary& dictionary = store.dictionary();
    IdRanges ranges = ranges_of(condition, dictionary, arguments);
    if (meets_late_ids) ranges |= IdRanges({dictionary.view().first_late(), dictionary.size() + 1}, Verdict::open);
    return words_of(ranges);
  });
  pipeline.emit().hoisted([&] {
    const auto field = [&](size_t offset) {
      return SortedArray::of_words(words.advanced(sizeof(uint64_t) + offset, 1), sizeof(RangeWords) / sizeof(uint64_t));
    };
    count_ = words.word_at(0).named("ranges.count");
    begins_ = field(offsetof(RangeWords, begin));
    ends_ = field(offsetof(RangeWords, end));
    verdicts_ = field(offsetof(RangeWords, verdict));
  });
}

Reg RangeTable::verdict_of(Reg id) const {
  const Reg range = ends_.lower_bound(pipeline_.word(0), count_ - 1, id + 1);
  const Reg is_inside = (begins_[range] <= id) & (id < ends_[range]);
  return select(is_inside, verdicts_[range], static_cast<uint64_t>(Verdict::fails)).named("verdict");
}

RowRange RangeTable::hull(const SortedArray& ids, RowRange within) const {
  const Reg begin = ids.lower_bound(within.begin, within.end, begins_[pipeline_.word(0)]);
  return {begin, ids.lower_bound(begin, within.end, ends_[count_ - 1])};
}

void RangeTable::for_each(const SortedArray& ids, RowRange within, bool descending,
                          const std::function<void(RowRange, Reg)>& visit) const {
  pipeline_.for_range("ranges", pipeline_.word(0), count_, [&](Reg step) {
    const Reg range = descending ? count_ - 1 - step : step;
    const Reg begin = ids.lower_bound(within.begin, within.end, begins_[range]);
    const Reg end = ids.gallop(begin, within.end, ends_[range]);
    visit({begin, end}, equal(verdicts_[range], static_cast<uint64_t>(Verdict::holds)).named("range.holds"));
  });
}

IdLoop::IdLoop(PipelineBuilder& pipeline, const std::optional<op::RangeSeek>& range, bool meets_late_ids, RowTest test)
    : pipeline_(pipeline), test_(std::move(test)) {
  if (!range) return;
  table_.emplace(pipeline, *range->condition, meets_late_ids);
  variable_ = range->variable;
}

void IdLoop::run(std::string_view name, const SortedArray& ids, RowRange within, Order order,
                 const std::function<void(RowRange)>& visit) const {
  const auto loop = [&](RowRange positions, Reg holds) {
    const Reg at_once = holds & pipeline_.emit().flag(order.in_bulk);
    const Reg last_step =
        order.in_bulk ? select(at_once, minimum(positions.begin + 1, positions.end), positions.end) : positions.end;
    pipeline_.for_range(name, positions.begin, last_step, [&](Reg step) {
      const Label rejected(pipeline_.emit(), std::string(name) + ".next");
      const Reg position = order.descending ? positions.end - 1 - (step - positions.begin) : step;
      if (table_)
        when(!holds, "range.tested", [&] { test_(pipeline_.empty_row().with(variable_, ids[position]), rejected); });
      visit({position, select(at_once, positions.end, position + 1)});
      rejected.fall_in();
    });
  };
  table_ ? table_->for_each(ids, within, order.descending, loop) : loop(within, pipeline_.emit().flag(true));
}

}  // namespace asterism::codegen
