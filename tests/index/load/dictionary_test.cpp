#include <gtest/gtest.h>

#include "tests/index/load/built_store.h"

namespace asterism::store_tests {
namespace {

/// Of every class, with equal values, shared beginnings, and lengths around each size that the format tells apart.
std::vector<Term> awkward_terms() {
  std::vector<Term> terms{typed("true", "boolean"),
                          typed("1", "boolean"),
                          typed("2020-01-01", "date"),
                          typed("2020-01-01T01:00:00+01:00", "dateTime"),
                          typed("2020-01-01T00:00:00Z", "dateTime"),
                          typed("123456789012345678901234567890", "integer")};
  for (const char* text : {"7", "007", "-7", "7.0", "10", "1e1", "NaN", "-INF", "0", "-0", "seven"}) {
    for (const char* type : {"integer", "decimal", "double", "float"}) terms.push_back(typed(text, type));
  }
  for (const size_t length : {0, 1, 6, 7, 8, 14, 32, 33, 64, 65, 254, 255, 256, 70'000}) {
    for (const std::string& end :
         {std::string(), std::string(1, '\0'), std::string("\xC3\xA9"), std::string(40, 'z')}) {
      const std::string text = std::string(length, 'a') + end;
      terms.insert(terms.end(), {Term::iri(text), Term::blank(text), Term::literal(text), Term::tagged(text, "en"),
                                 Term::literal(text, "urn:type")});
    }
    if (length == 0) continue;
    terms.push_back(Term::tagged("text", std::string(length, 'a')));
    terms.push_back(Term::literal("text", std::string(length, 'a')));
  }
  return terms;
}

void expect_term(const Dictionary& dictionary, uint64_t id, TermView term) {
  std::string scratch;
  EXPECT_TRUE(dictionary.decode(TermId{id}, scratch) == term);
  EXPECT_EQ(dictionary.find(term), TermId{id});
  const DictionaryView& view = dictionary.view();
  const auto term_class = static_cast<size_t>(classify(term));
  ASSERT_TRUE(view.class_starts[term_class] <= id && id < view.class_starts[term_class + 1]);
  if (classify(term) != TermClass::numeric) return;
  const uint64_t position = id - view.class_starts[term_class];
  EXPECT_EQ(view.number_kinds[position], static_cast<uint8_t>(small_number(term).kind));
  EXPECT_EQ(view.number_bits[position], small_number(term).bits);
}

TEST(Dictionary, IdsAreDenseAndInTheOrderOfTerms) {
  std::vector<Term> terms = awkward_terms();
  TermQuads quads;
  for (const Term& term : terms) quads.push_back({node(0), node(0), term});
  terms.push_back(node(0));
  std::ranges::sort(terms,
                    [](const Term& left, const Term& right) { return compare_terms(left.view(), right.view()) < 0; });
  for (const IdWidth width : {IdWidth::narrow, IdWidth::wide}) {
    BuildOptions options = quick_options();
    options.id_width = width;
    if (width == IdWidth::wide) options.memory_limit = 1;
    const BuiltStore built(quads, options);
    ASSERT_EQ(built.store->dictionary().size(), terms.size());
    for (uint64_t id = 1; id <= terms.size(); ++id) {
      SCOPED_TRACE(id);
      expect_term(built.store->dictionary(), id, terms[id - 1].view());
    }
  }
}

TEST(Dictionary, FindsNoTermThatIsOnlyAlike) {
  const BuiltStore built({{node(1), node(1), typed("7", "integer")}, {node(1), node(1), Term::tagged("a", "en")}},
                         quick_options());
  for (const Term& term : {typed("007", "integer"), typed("7", "int"), Term::literal("7"), Term::tagged("ae", "n"),
                           Term::literal(node(1).text), Term::blank(node(1).text), node(2)}) {
    EXPECT_FALSE(built.store->dictionary().find(term.view())) << term.text;
  }
}

TEST(Dictionary, AnIdOutOfRangeIsAnError) {
  const BuiltStore built({{node(1), node(1), node(1)}}, quick_options());
  std::string scratch;
  EXPECT_THROW(built.store->dictionary().decode(TermId::none, scratch), Error);
  EXPECT_THROW(built.store->dictionary().decode(TermId{2}, scratch), Error);
}

}  // namespace
}  // namespace asterism::store_tests
