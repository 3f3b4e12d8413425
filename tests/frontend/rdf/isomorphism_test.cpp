#include "tests/support/isomorphism.h"

#include <gtest/gtest.h>

namespace asterism {
namespace {

/// Each pair of letters is a row; a capital is an IRI, and any other letter a blank node.
TermRows pairs_of(std::string_view letters) {
  const auto term = [](std::string_view name) { return name[0] <= 'Z' ? Term::iri(name) : Term::blank(name); };
  TermRows rows;
  for (size_t i = 0; i < letters.size(); i += 3)
    rows.push_back({term(letters.substr(i, 1)), term(letters.substr(i + 1, 1))});
  return rows;
}

TEST(Isomorphism, RenamesOneToOneAndCountsRepeats) {
  EXPECT_TRUE(isomorphic(pairs_of("aA bB ab"), pairs_of("yx xB yA")));
  EXPECT_FALSE(isomorphic(pairs_of("aA bB"), pairs_of("xA xB")));
  EXPECT_FALSE(isomorphic(pairs_of("aA aA aB"), pairs_of("aA aB aB")));
  EXPECT_FALSE(isomorphic(pairs_of("AB"), pairs_of("AB AB")));
}

TEST(Isomorphism, SearchesWhereAllNodesLookAlike) {
  EXPECT_FALSE(isomorphic(pairs_of("ab bc ca de ef fd"), pairs_of("ab bc cd de ef fa")));
  EXPECT_TRUE(isomorphic(pairs_of("ab ba cd de ec"), pairs_of("ab bc ca de ed")));
}

TEST(Isomorphism, SequencesKeepTheirOrder) {
  EXPECT_TRUE(isomorphic_in_order(pairs_of("aA bB"), pairs_of("bA aB")));
  EXPECT_FALSE(isomorphic_in_order(pairs_of("aA bB"), pairs_of("bB aA")));
}

}  // namespace
}  // namespace asterism
