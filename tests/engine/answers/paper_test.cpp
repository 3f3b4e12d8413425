#include <gtest/gtest.h>

#include <fmt/core.h>

#include "tests/engine/test_database.h"
#include "tests/reference/random/dice.h"

// The nine queries of the paper's appendix, with shorter names, on seeded graphs of their shape.
namespace asterism {
namespace {

/// Gives each of `count` subjects an edge to a random one of `targets` objects.
std::string link_all(reference::Dice& dice, std::string_view from, size_t count, std::string_view property,
                     std::string_view to, size_t targets) {
  std::string trig;
  for (size_t i = 0; i < count; ++i)
    trig += fmt::format(":{}{} {} :{}{} .\n", from, i, property, to, dice.below(targets));
  return trig;
}

void expect_naive_answers(const std::string& data, const std::vector<std::string>& queries) {
  for (const Deployment& deployment : {Deployment{1}, {3, Partitioner::metis, 3}}) {
    const TestDatabase database(data, deployment);
    for (const std::string& pattern : queries) {
      const std::string query = "SELECT * { " + pattern + " }";
      const reference::Answer expected = naive_answer(data, query);
      EXPECT_FALSE(expected.rows.empty()) << query;
      for (const PlanOptions& plan : forced_plans()) {
        EXPECT_EQ(difference(expected, database.answer(query, {.plan = plan})), std::nullopt) << query;
      }
    }
  }
}

TEST(PaperQueries, OnUniversities) {
  reference::Dice dice(1);
  std::string data = link_all(dice, "group", 12, "a :ResearchGroup ; :subOrganizationOf", "department", 5);
  data += link_all(dice, "department", 5, ":subOrganizationOf", "university", 2);
  data += link_all(dice, "professor", 5, "a :FullProfessor ; :headOf", "department", 5);
  expect_naive_answers(data + ":university0 a :University . :university1 a :University .",
                       {"?x a :ResearchGroup . ?x :subOrganizationOf* ?y . ?y a :University",
                        "?x a :FullProfessor . ?x :headOf ?d . ?d :subOrganizationOf* ?y . ?y a :University",
                        "?r1 a :ResearchGroup . ?r1 :subOrganizationOf* ?y . ?y a :University . "
                        "?r2 a :ResearchGroup . ?r2 :subOrganizationOf* ?y"});
}

TEST(PaperQueries, OnPeopleAndAwards) {
  reference::Dice dice(2);
  std::string data = link_all(dice, "person", 12, ":place_of_birth", "place", 10);
  data += link_all(dice, "place", 10, ":containedby", "place", 6);
  data += link_all(dice, "country", 5, ":contains", "place", 6);
  data += link_all(dice, "person", 10, ":awards_won", "prize", 4);
  data += link_all(dice, "person", 8, ":sibling_s", "person", 12);
  data += link_all(dice, "prize", 4, "a", "honor", 3);
  data += link_all(dice, "honor", 3, ":ceremony", "ceremony", 2);
  data += link_all(dice, "person", 6, "a :us_president ; :party", "party", 2);
  const std::string born = "?p :place_of_birth ?city . ?city :containedby* ?state . ?country :contains ?state . ";
  expect_naive_answers(data, {born, born + "?p :awards_won ?prize . ?p a :us_president",
                              "?p :awards_won ?prize . ?prize rdf:type* ?z . ?z :ceremony ?c . ?p :sibling_s* ?p1 . "
                              "?p1 :awards_won ?prize"});
}

TEST(PaperQueries, OnClassesAndPlaces) {
  reference::Dice dice(3);
  std::string data = link_all(dice, "title", 8, "a", "class", 8);
  data += link_all(dice, "class", 8, ":subClassOf", "class", 4);
  data += link_all(dice, "town", 8, ":isPartOf", "town", 5);
  data += link_all(dice, "town", 8, ":leaderTitle", "title", 8);
  data += link_all(dice, "band", 10, ":hometown", "town", 8);
  data += link_all(dice, "band", 10, ":isPrimaryTopicOf", "page", 10);
  data += link_all(dice, "class", 4, ":equivalentClass", "medium", 1);
  const std::string near =
      "?s :isPrimaryTopicOf :North_Auburn . ?s :isPartOf* ?c . ?x :hometown ?c . ?x :isPrimaryTopicOf ?r";
  expect_naive_answers(data + ":town7 :isPrimaryTopicOf :North_Auburn .",
                       {"?s1 a ?s . ?s :subClassOf* ?o . ?o :equivalentClass :medium0", near,
                        "?s :leaderTitle ?title . ?title a ?class . ?class :subClassOf* ?class2 . "
                        "?class2 :equivalentClass :medium0 . " +
                            near});
}

}  // namespace
}  // namespace asterism
