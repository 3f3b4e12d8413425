#include "bench/tools/tsv_digest.h"

#include <gtest/gtest.h>

#include <string_view>
#include <utility>

namespace asterism::bench {
namespace {

std::pair<uint64_t, uint64_t> digest_of(std::string_view text, size_t piece = 4096) {
  TsvDigest digest;
  for (size_t start = 0; start < text.size(); start += piece) digest.add(text.substr(start, piece));
  digest.finish();
  return {digest.rows(), digest.checksum()};
}

constexpr std::string_view result = "?x\t?y\n<urn:a>\t\"say \\\"b\\\"\"@en\n<urn:c>\t7\n";

TEST(TsvDigest, CountsRowsWithoutTheHeader) { EXPECT_EQ(digest_of(result).first, 2U); }

TEST(TsvDigest, IgnoresWhereTheTextIsCut) { EXPECT_EQ(digest_of(result, 3), digest_of(result)); }

TEST(TsvDigest, IgnoresTheOrderOfRowsAndColumnsAndTheSpellingOfTerms) {
  EXPECT_EQ(digest_of("\"y\"\t\"x\"\r\n\"7\"\t\"urn:c\"\r\n\"say \"\"b\"\"\"\t\"urn:a\""), digest_of(result));
}

TEST(TsvDigest, NoticesSwappedCells) {
  const auto original = digest_of("?x\t?y\n1\t2\n3\t4\n");
  EXPECT_NE(digest_of("?x\t?y\n1\t4\n3\t2\n"), original);
  EXPECT_NE(digest_of("?x\t?y\n2\t1\n4\t3\n"), original);
}

TEST(TsvDigest, NoticesWhichRowIsRepeated) { EXPECT_NE(digest_of("?x\n1\n1\n2\n"), digest_of("?x\n1\n2\n2\n")); }

}  // namespace
}  // namespace asterism::bench
