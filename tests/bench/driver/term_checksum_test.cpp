#include "bench/driver/term_checksum.h"

#include <gtest/gtest.h>

#include <set>
#include <string>
#include <utility>
#include <vector>

namespace asterism::bench {
namespace {

/// Cell `n` is the `n`th of its terms.
class ListedTerms : public TermResolver {
 public:
  explicit ListedTerms(std::vector<Term> terms) : terms_(std::move(terms)) {}
  TermView resolve(uint64_t cell, std::string& /*scratch*/) const override { return terms_.at(cell - 1).view(); }

 private:
  std::vector<Term> terms_;
};

uint64_t term_checksum(const std::vector<std::string>& columns, const std::vector<uint64_t>& cells,
                       std::vector<Term> terms) {
  const ListedTerms resolver(std::move(terms));
  TermChecksumSink sink;
  sink.begin({.columns = columns});
  sink.add(
      {.cells = cells.data(), .rows = cells.size() / columns.size(), .stride = columns.size(), .terms = &resolver});
  return sink.checksum();
}

TEST(TermChecksum, IgnoresIdsAndTheOrderOfRowsAndColumnsButNotSwappedCells) {
  const Term a = Term::iri("a");
  const Term b = Term::iri("b");
  const Term c = Term::iri("c");
  const uint64_t original = term_checksum({"x", "y"}, {1, 2, 3, 0}, {a, b, c});
  EXPECT_EQ(term_checksum({"x", "y"}, {3, 2, 1, 0}, {c, b, a}), original);
  EXPECT_EQ(term_checksum({"y", "x"}, {0, 3, 2, 1}, {a, b, c}), original);
  EXPECT_NE(term_checksum({"x", "y"}, {1, 0, 3, 2}, {a, b, c}), original);
  EXPECT_NE(term_checksum({"x", "y"}, {2, 1, 3, 0}, {a, b, c}), original);
}

TEST(TermChecksum, TellsKindsDatatypesAndLanguagesApart) {
  const std::vector<Term> terms{Term::iri("1"),           Term::literal("1"),      Term::literal("2"),
                                Term::literal("1", "en"), Term::tagged("1", "en"), Term::tagged("1", "de"),
                                Term::literal(""),        Term::blank("1")};
  std::set<uint64_t> checksums;
  for (uint64_t cell = 0; cell <= terms.size(); ++cell) checksums.insert(term_checksum({"x"}, {cell}, terms));
  EXPECT_EQ(checksums.size(), terms.size() + 1);
}

TEST(TermChecksum, IgnoresTheLabelsOfBlankNodes) {
  EXPECT_EQ(term_checksum({"x"}, {1}, {Term::blank("a")}), term_checksum({"x"}, {1}, {Term::blank("b")}));
}

}  // namespace
}  // namespace asterism::bench
