#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "frontend/results/result_writer.h"
#include "tests/engine/test_database.h"
#include "tests/reference/random/dice.h"

// Results that are large enough to be sorted and written on several threads.
namespace asterism {
namespace {

struct Item {
  int64_t few;
  int64_t wide;  ///< Its range fills a word of the sort.
  int64_t number;
};

class LargeOrder : public testing::Test {
 protected:
  LargeOrder() {
    reference::Dice dice(1);
    const auto below = [&](size_t limit) { return static_cast<int64_t>(dice.below(limit)); };
    for (int64_t number = 0; number < 40000; ++number) {
      const Item& item = items_.emplace_back(below(7) - 3, (below(2001) - 1000) * (int64_t{1} << 52), number);
      // A value has several spellings, which tie.
      data_ += fmt::format("[] :few {:0{}} ; :wide {} ; :number {} .\n", item.few, 1 + below(3), item.wide, number);
    }
  }

  template <class Key>
  void expect_order(const TestDatabase& database, std::string_view order, Key key) {
    std::ranges::sort(items_, {}, key);
    std::string expected = "?n\n";
    for (const Item& item : items_) expected += fmt::format("{}\n", item.number);
    std::string text;
    const auto writer = make_result_writer(ResultFormat::tsv, {}, [&](std::string_view piece) { text += piece; });
    database.database().query(
        fmt::format("{} SELECT ?n {{ [] :few ?f ; :wide ?w ; :number ?n }} ORDER BY {}", test_prologue, order),
        *writer);
    EXPECT_TRUE(text == expected) << order;
  }

  std::vector<Item> items_;
  std::string data_;
};

TEST_F(LargeOrder, HoldsForEveryKindOfKey) {
  for (const uint32_t workers : {0, 2}) {
    const TestDatabase database(data_, {.shards = 1 + workers, .workers = workers});
    expect_order(database, "DESC(?n)", [](const Item& item) { return -item.number; });
    expect_order(database, "?f DESC(?n)", [](const Item& item) { return std::pair(item.few, -item.number); });
    expect_order(database, "(?f / 2) ?n", [](const Item& item) { return std::pair(item.few, item.number); });
    expect_order(database, "DESC(?f) (?w + 1) (-?n)",
                 [](const Item& item) { return std::array{-item.few, item.wide, -item.number}; });
    expect_order(database, "(IF(?f < 0, ?none, ?w)) ?n",
                 [](const Item& item) { return std::pair(item.few < 0 ? INT64_MIN : item.wide, item.number); });
  }
}

}  // namespace
}  // namespace asterism
