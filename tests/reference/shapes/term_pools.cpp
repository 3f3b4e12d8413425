#include "tests/reference/shapes/term_pools.h"

#include <array>

#include "tests/reference/random/dice.h"

namespace asterism::reference {
namespace {

TermPool typed_pool(const char* type, std::initializer_list<const char*> texts) {
  TermPool pool;
  for (const char* text : texts) pool.push_back(cat({"'", text, "'^^xsd:", type}));
  return pool;
}

std::vector<TermPool> node_pools() {
  return {{":n0", ":n1", ":n2", ":n3", ":n4", ":n5", ":n10", ":n11"},
          {":N1", ":n", ":né", ":n1a", ":o", "<urn:a>"},
          {"'http://example.org/n1'", "1"}};
}

std::vector<TermPool> number_pools() {
  return {{"0", "1", "2", "3", "4", "5", "7", "10", "-1", "-2"},
          {"01", "+2", "-0", "003", "'1'^^xsd:int", "'3'^^xsd:unsignedByte", "'-1'^^xsd:long"},
          {"0.1", "0.10", "0.3", "0.5", "1.0", "1.5", "2.0", "2.50", "-1.5", "0.0", "1.1", "2.1"},
          typed_pool("double", {"0.1", "1e0", "2.0E0", "1.5", "0.3", "3", "2.1", "-0.0", "0", "-1"}),
          typed_pool("float", {"0.1", "1", "2.0", "1.5", "0.3", "1.1", "2.1", "-0.0", "16777216"}),
          // Floats hold the integers up to 2^24, doubles those up to 2^53, and a word those below 2^63.
          {"16777216", "16777217", "16777218", "'16777217'^^xsd:float", "16777217e0", "9007199254740992",
           "9007199254740993", "9007199254740992e0", "9223372036854775807", "9223372036854775808",
           "-9223372036854775808", "1.00000000000000000001"},
          {"'NaN'^^xsd:double", "'NaN'^^xsd:float", "'INF'^^xsd:double", "'INF'^^xsd:float", "'-INF'^^xsd:double",
           "1e300", "1e-300"},
          {"'many'^^xsd:integer", "'1.5'^^xsd:integer", "'300'^^xsd:byte", "'1'", "'1'^^:unit", ":n1", "true"}};
}

std::vector<TermPool> time_pools() {
  return {
      typed_pool("dateTime", {"2020-01-01T00:00:00Z", "2020-01-01T00:00:01Z", "2020-01-01T12:00:00Z",
                              "2020-01-02T00:00:00Z", "2019-12-31T23:00:00Z", "2021-06-30T00:00:00Z"}),
      typed_pool("dateTime", {"2020-01-01T01:00:00+01:00", "2019-12-31T23:00:00-01:00", "2020-01-02T02:00:00+14:00",
                              "2020-01-01T00:00:00.000Z", "2020-01-01T00:00:00.5Z", "2019-12-31T24:00:00Z",
                              "2020-01-01T00:00:00.0000000001Z"}),
      typed_pool("dateTime", {"2020-01-01T00:00:00", "2020-01-01T12:00:00", "2020-01-02T00:00:00",
                              "1969-12-31T23:59:59", "-0001-01-01T00:00:00"}),
      typed_pool("date", {"2020-01-01", "2020-01-02", "2019-12-31", "2021-06-30"}),
      typed_pool("date", {"2020-01-01Z", "2020-01-01+00:00", "2020-01-02+12:00", "2020-01-01-12:00", "2021-06-30Z"}),
      typed_pool("dateTimeStamp", {"2020-01-01T00:00:00Z", "2020-01-01T01:00:00+01:00", "2020-01-01T13:00:00+14:00",
                                   "2021-06-30T00:00:00Z", "2020-01-01T00:00:00"}),
      {"'PT1H'^^xsd:dayTimeDuration", "'PT60M'^^xsd:duration", "'P2D'^^xsd:dayTimeDuration", "'P30D'^^xsd:duration",
       "'-PT0.5S'^^xsd:dayTimeDuration", "'PT0S'^^xsd:dayTimeDuration", "'P10D'^^xsd:dayTimeDuration",
       "'P0M'^^xsd:yearMonthDuration", "'P1M'^^xsd:duration", "'P1Y'^^xsd:yearMonthDuration", "'P12M'^^xsd:duration"},
      {"'10:00:00'^^xsd:time", "'11:00:00+01:00'^^xsd:time", "'12:00:00+05:00'^^xsd:time", "'24:00:00'^^xsd:time",
       "'00:00:00Z'^^xsd:time", "'2020Z'^^xsd:gYear", "'2020'^^xsd:gYear", "'-0044'^^xsd:gYear", "'-0300'^^xsd:gYear",
       "'2020-02'^^xsd:gYearMonth", "'--02-29'^^xsd:gMonthDay", "'---31'^^xsd:gDay", "'--12'^^xsd:gMonth"},
      {"'2020-13-01'^^xsd:date", "'2020-01-01'^^xsd:dateTime", "'2020-01-01'", "'2020'^^xsd:gYear", "2020"}};
}

std::vector<TermPool> text_pools() {
  return {{"'a'", "'ab'", "'abc'", "'ac'", "'b'", "'ba'", "'A'", "'Ab'", "'B'", "''"},
          {"'a'@en", "'ab'@en", "'Ab'@en", "'b'@en", "'a'@en-gb", "'a'@de", "'ab'@de", "'a'@eng", "''@en"},
          {"'é'", "'É'", "'aé'", "'éa'@fr", "'a€'", "'a😀'", "'a\\uFFFD'", "'a b'", "'a.c'", "'b\\na'", "'a\\u0000'"},
          {"'1'", "'01'", "'10'", "'1.0'", "'http://example.org/n1'", "'http://example.org/n1'@en", "'true'"},
          {"'a'^^:unit", "'ab'^^:unit", "'a'^^xsd:token", "'http://example.org/n1'^^xsd:anyURI", ":n1", "1"}};
}

std::vector<TermPool> mixed_pools() {
  std::vector<TermPool> all{{"1", "'1'", "1.0", "'a'", "'a'@en", ":n1", "true", "false", "'1'^^xsd:boolean"}};
  for (const auto& pools : {node_pools(), number_pools(), time_pools(), text_pools()}) {
    all.insert(all.end(), pools.begin(), pools.end());
  }
  return all;
}

}  // namespace

const std::vector<TermPool>& pools_of(Domain domain) {
  static const std::array pools{node_pools(), number_pools(), time_pools(), text_pools(), mixed_pools()};
  return pools.at(static_cast<size_t>(domain));
}

const std::vector<std::string>& properties_of(Domain domain) {
  static const std::array<std::vector<std::string>, 5> properties{
      {{":p", ":p", ":q", ":r"}, {":num", ":size"}, {":from", ":to"}, {":str", ":name"}, {":any"}}};
  return properties.at(static_cast<size_t>(domain));
}

}  // namespace asterism::reference
