#include "runtime/joins/common_ids.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>
#include "runtime/joins/marked_ids.h"

namespace asterism {
namespace {

template <class Id>
std::vector<Id> random_run(std::mt19937& random, size_t length, uint32_t universe) {
  std::set<Id> ids;
  while (ids.size() < length) ids.insert(1 + random() % universe);
  return {ids.begin(), ids.end()};
}

template <class Id>
void expect_set_intersections() {
  std::mt19937 random(7);
  for (const size_t left_length : {0, 1, 3, 8, 9, 17, 64, 65, 200}) {
    for (const size_t right_length : {1, 7, 8, 9, 13, 33, 100, 1000, 15000}) {
      const auto universe = static_cast<uint32_t>(2 * std::max(left_length, right_length));
      const std::vector<Id> left = random_run<Id>(random, left_length, universe);
      const std::vector<Id> right = random_run<Id>(random, right_length, universe);
      std::vector<Id> expected;
      std::ranges::set_intersection(left, right, std::back_inserter(expected));
      std::vector<Id> found(std::min(left_length, right_length));
      found.resize(common_ids(std::span<const Id>(left), std::span<const Id>(right), found.data()));
      EXPECT_EQ(found, expected) << left_length << " and " << right_length;
      EXPECT_EQ(common_ids(std::span<const Id>(right), std::span<const Id>(left), nullptr), expected.size());
    }
  }
}

TEST(CommonIds, AreThoseOfTheSetIntersectionAtEveryRatioOfLengths) {
  expect_set_intersections<uint32_t>();
  expect_set_intersections<uint64_t>();
}

template <class Id>
void expect_marks_to_find_the_same() {
  std::mt19937 random(11);
  const auto marks = std::make_unique<MarkedIds<Id>>();
  for (const size_t length : {200, 9, 120, 40}) {
    // The ids are spread so widely that some share a slot.
    const std::vector<Id> marked = random_run<Id>(random, length, 20000);
    const std::vector<Id> run = random_run<Id>(random, 10000, 20000);
    marks->mark(marked);
    ASSERT_TRUE(marks->is_set());
    std::vector<Id> expected;
    std::ranges::set_intersection(marked, run, std::back_inserter(expected));
    std::vector<Id> found(length);
    found.resize(marks->common_with(run, found.data()));
    std::ranges::sort(found);
    EXPECT_EQ(found, expected);
    marks->clear();
  }
}

TEST(CommonIds, AreFoundThroughMarksWhereSlotsCollide) {
  expect_marks_to_find_the_same<uint32_t>();
  expect_marks_to_find_the_same<uint64_t>();
}

}  // namespace
}  // namespace asterism
