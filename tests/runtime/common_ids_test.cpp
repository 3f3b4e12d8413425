#include "runtime/joins/common_ids.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>
#include "index/packing.h"
#include "runtime/joins/marked_ids.h"

namespace asterism {
namespace {

template <class Id>
std::vector<Id> random_run(std::mt19937& random, size_t length, uint32_t universe, uint32_t first = 1) {
  std::set<Id> ids;
  while (ids.size() < length) ids.insert(first + random() % universe);
  return {ids.begin(), ids.end()};
}

struct PackedRun {
  template <class Id>
  explicit PackedRun(const std::vector<Id>& ids) : packed(PackedVector::of(ids)) {}
  IdRun run() const {
    return {packed.view().data, packed.encoding().count, packed.view().bits / 8, packed.view().base};
  }

  PackedVector packed;
};

template <class Id>
void expect_set_intersections(uint32_t first) {
  std::mt19937 random(7);
  for (const size_t left_length : {0, 1, 3, 8, 9, 17, 64, 65, 200}) {
    for (const size_t right_length : {1, 7, 8, 9, 13, 33, 100, 1000, 15000}) {
      const auto universe = static_cast<uint32_t>(2 * std::max(left_length, right_length));
      const std::vector<Id> left = random_run<Id>(random, left_length, universe, first);
      const std::vector<Id> right = random_run<Id>(random, right_length, universe, first);
      std::vector<Id> expected;
      std::ranges::set_intersection(left, right, std::back_inserter(expected));
      std::vector<Id> found(std::min(left_length, right_length));
      found.resize(common_ids(PackedRun(left).run(), PackedRun(right).run(), found.data()));
      EXPECT_EQ(found, expected) << left_length << " and " << right_length;
      EXPECT_EQ(common_ids(PackedRun(right).run(), PackedRun(left).run(), static_cast<Id*>(nullptr)), expected.size());
    }
  }
}

TEST(CommonIds, AreThoseOfTheSetIntersectionAtEveryRatioOfLengths) {
  for (const uint32_t first : {1U, 65000U, 4000000000U}) {
    expect_set_intersections<uint32_t>(first);
    expect_set_intersections<uint64_t>(first);
  }
}

template <class Id>
void expect_marks_to_find_the_same() {
  std::mt19937 random(11);
  const auto marks = std::make_unique<MarkedIds<Id>>();
  for (const size_t length : {200, 9, 120, 40}) {
    // The ids are spread so widely that some share a slot.
    const std::vector<Id> marked = random_run<Id>(random, length, 20000);
    const std::vector<Id> run = random_run<Id>(random, 10000, 20000);
    const PackedRun packed(marked);
    marks->mark(packed.run());
    ASSERT_TRUE(marks->is_set());
    std::vector<Id> expected;
    std::ranges::set_intersection(marked, run, std::back_inserter(expected));
    std::vector<Id> found(length);
    found.resize(marks->common_with(PackedRun(run).run(), found.data()));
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
