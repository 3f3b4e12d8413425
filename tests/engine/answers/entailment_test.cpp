#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/engine/answers/random_patterns.h"

namespace asterism {
namespace {

using reference::cat;
using reference::Dice;
using reference::several;
using testing::HasSubstr;

const std::string rdfs_prefixes =
    "PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> "
    "PREFIX path: <urn:asterism:path:> ";
const std::vector<std::string> schema_properties{"rdf:type", "rdfs:subClassOf", "rdfs:subPropertyOf", "rdfs:domain",
                                                 "rdfs:range"};
const QueryOptions under_rdfs{.entailment = Entailment::rdfs};

/// :isA and its kin may be below RDFS's own properties, and :over above them.
std::string random_schema_and_data(Dice& dice) {
  const auto node = [&] { return fmt::format(":n{}", dice.below(5)); };
  const auto type = [&] {
    return dice.percent(8) ? dice.one_of({"rdfs:Class", "rdf:Property", "_:c"}) : fmt::format(":C{}", dice.below(4));
  };
  const auto property = [&] { return dice.one_of({":p", ":q", ":r", ":over"}); };
  const bool has_domains = dice.percent(65);
  std::string trig = several(dice.between(8, 20), " .\n", [&] {
    switch (dice.below(has_domains ? 12 : 10)) {
      case 0:
      case 1: return cat({type(), dice.percent(80) ? " rdfs:subClassOf " : " :kindOf ", type()});
      case 2:
        return cat({dice.one_of({":p", ":q", ":r", "_:p"}), dice.percent(85) ? " rdfs:subPropertyOf " : " :under ",
                    dice.percent(85) ? property() : "_:p"});
      case 3:
      case 4: return cat({node(), dice.percent(75) ? " a " : " :isA ", type()});
      case 5:
        return dice.one_of({":isA rdfs:subPropertyOf rdf:type", ":kindOf rdfs:subPropertyOf rdfs:subClassOf",
                            ":under rdfs:subPropertyOf rdfs:subPropertyOf", "rdf:type rdfs:subPropertyOf :over",
                            "rdfs:subClassOf rdfs:subPropertyOf :over"});
      case 10:
      case 11:
        return cat({dice.percent(90) ? property() : dice.pick(schema_properties),
                    dice.one_of({" rdfs:domain ", " rdfs:range "}), type()});
      default: return cat({node(), " ", property(), " ", dice.percent(85) ? node() : "1"});
    }
  });
  // A path of no edges pairs only asserted nodes, so every property is made one.
  trig += " .\n:note :note :p, :q, :r, :over, :isA, :kindOf, :under";
  for (const std::string& own : schema_properties) trig += ", " + own;
  return trig + " .\n";
}

reference::RandomDataset random_schemas(uint64_t seed, reference::Graphs graphs) {
  Dice dice(seed);
  std::string trig = rdfs_prefixes + random_schema_and_data(dice);
  if (graphs == reference::Graphs::named_too) {
    trig += cat({":g1 { ", random_schema_and_data(dice), " } :g2 { :n0 a :C0 ; :p :n1 . :C0 rdfs:subClassOf :C1 .",
                 " :p :p rdf:type, rdfs:subClassOf, rdfs:subPropertyOf }"});
  }
  return dataset_of(trig);
}

std::string random_entailment_query(Dice& dice) {
  const std::vector<std::string> properties{
      ":p", ":q", ":over", "a", "a", "rdfs:subClassOf", "rdfs:subPropertyOf", "rdfs:domain"};
  const std::string subject = dice.one_of({"?x", "?x", "?x", "?x", ":n0", ":C0", ":p"});
  const std::string object = dice.one_of({"?y", "?y", "?y", "?y", "?x", ":C1", ":C0", ":over", ":n1"});
  const size_t kind = dice.below(10);
  const std::string predicate = kind < 4 ? dice.pick(properties) : kind < 5 ? "?p" : random_path(dice, properties, 2);
  std::string pattern = cat({subject, " ", predicate, " ", object});
  if (kind == 9) pattern = cat({"SERVICE path:allShortest { ", pattern, " . [] path:length ?n ; path:property ?p }"});
  const std::string beside =
      dice.one_of({"?x :q ?z .", "?x a ?z .", "?z rdfs:subClassOf ?y .", "?x ?y ?z .", "?z a :C1 ; :p ?x ."});
  return cat({rdfs_prefixes, "SELECT * ", dice.percent(12) ? "FROM :g1 FROM :g2 FROM NAMED :g1" : "", " { ",
              in_random_surroundings(dice, pattern, beside), " }"});
}

TEST(Entailment, AgreesWithANaiveMaterializationOfRandomSchemas) {
  run_random_rounds({250, random_schemas}, [](const RandomRound& round, uint64_t number) {
    Dice dice(number);
    const std::array queries{
        answered_query(dice, [&] { return random_entailment_query(dice); }, round.dataset(), {.entails_rdfs = true})};
    QueryOptions options = options_for_random_query(number);
    options.entailment = Entailment::rdfs;
    return round.check(queries, options);
  });
}

TEST(Entailment, IsCurrentAfterEveryUpdateAndNeverReachesOtherQueries) {
  for (const Deployment& deployment : {Deployment{1}, {3, Partitioner::hash, 2}}) {
    const TestDatabase data(":ann a :Pilot . :bob :flies :jet .", deployment);
    const std::string query = "SELECT (COUNT(*) AS ?n) { ?x a :Person }";
    const auto members_after = [&](std::string_view update) {
      data.database().update(cat({test_prologue, rdfs_prefixes, update}));
      return data.value(query, under_rdfs);
    };
    EXPECT_EQ(data.value(query, under_rdfs), "0");
    EXPECT_EQ(members_after("INSERT DATA { :Pilot rdfs:subClassOf :Person }"), "1");
    EXPECT_EQ(members_after("INSERT DATA { :flies rdfs:subPropertyOf :steers . :steers rdfs:domain :Pilot }"), "2");
    EXPECT_EQ(data.value(query), "0");
    EXPECT_EQ(members_after("DELETE DATA { :flies rdfs:subPropertyOf :steers }"), "1");
  }
}

TEST(Entailment, ShowsInThePlanWhatItAdded) {
  const TestDatabase data(rdfs_prefixes +
                          ":flies rdfs:subPropertyOf :steers ; rdfs:domain :Pilot . :bob :flies :jet .");
  EXPECT_THAT(data.explain("SELECT * { ?x a :Pilot ; :steers ?y ; :steers+ ?z }", {}, under_rdfs),
              testing::AllOf(HasSubstr("RDFS adds to ?x rdf:type :Pilot the subjects of :flies"),
                             HasSubstr("RDFS adds to ?x :steers ?y the triples of :flies"),
                             HasSubstr("RDFS adds to ?x :steers+ ?z the edges of :flies")));
}

TEST(Entailment, RefusesDataThatPutsOneOfItsOwnPropertiesBelowAnother) {
  const TestDatabase data(rdfs_prefixes + "rdf:type rdfs:subPropertyOf rdfs:subClassOf .");
  EXPECT_THAT(data.failure("ASK { ?x a ?y }", under_rdfs).what(), HasSubstr("is not supported on data that makes"));
}

}  // namespace
}  // namespace asterism
