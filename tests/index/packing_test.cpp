#include "index/packing.h"

#include <gtest/gtest.h>

#include <random>

namespace asterism {
namespace {

TEST(Packing, GivesBackEveryNumberAtEveryWidth) {
  std::mt19937_64 random(3);
  for (unsigned bits = 0; bits <= 61; ++bits) {
    for (const Packing packing : {Packing{true, false}, Packing{false, false}, Packing{false, true}}) {
      std::vector<uint64_t> numbers(1 + random() % 70);
      const uint64_t base = random() % 2 * (random() >> 5);
      for (size_t i = 0; i < numbers.size(); ++i)
        numbers[i] = base + (random() & low_bits(bits)) + (packing.may_slope ? i : 0);
      const PackedVector packed = PackedVector::of(numbers, packing);
      EXPECT_LE(packed.encoding().bits, bits > 56 ? 64 : packing.whole_bytes ? (bits + 7) / 8 * 8 : bits);
      for (size_t i = 0; i < numbers.size(); ++i) ASSERT_EQ(packed.view()[i], numbers[i]) << bits << " bits";
    }
  }
}

TEST(Packing, GivesTheSameBytesInPiecesOfAnySize) {
  const std::vector<uint32_t> numbers{9, 3, 700, 12, 5, 5, 81, 1000, 2};
  const PackedVector whole = PackedVector::of(numbers, {.whole_bytes = false});
  for (size_t cut = 0; cut <= numbers.size(); ++cut) {
    BitPacker packer(whole.encoding());
    std::string bytes;
    packer.add(std::span(numbers).first(cut), bytes);
    packer.add(std::span(numbers).subspan(cut), bytes);
    EXPECT_EQ(bytes, whole.bytes());
  }
}

TEST(Packing, TakesNoRoomForEqualOrConsecutiveNumbers) {
  EXPECT_EQ(PackedVector::of(std::vector<uint64_t>(50, 1234)).bytes().size(), 0);
  const PackedVector consecutive = PackedVector::of(std::vector<uint64_t>{1000, 1001, 1002}, {.may_slope = true});
  EXPECT_EQ(consecutive.bytes().size(), 0);
  EXPECT_EQ(consecutive.view()[2], 1002);
}

}  // namespace
}  // namespace asterism
