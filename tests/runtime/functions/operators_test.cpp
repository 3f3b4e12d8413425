#include "tests/runtime/functions/function_rig.h"

namespace asterism::value_tests {
namespace {

TEST(Operators, EqualityIsAnErrorOnlyWhereAValueIsUnknown) {
  expect_results(Function::equal, {{{"01^integer", "1.0^double"}, yes},
                                   {{"NaN^double", "NaN^double"}, no},
                                   {{"0.1^decimal", "0.1^float"}, yes},
                                   {{"0.1^double", "0.1^float"}, no},
                                   {{"1^boolean", "true^boolean"}, yes},
                                   {{"1^integer", "1"}, no},
                                   {{"1^integer", "1^boolean"}, no},
                                   {{"a", "a"}, yes},
                                   {{"a", "a@en"}, no},
                                   {{"a@en", "a@en"}, yes},
                                   {{"a@en", "a^custom"}, no},
                                   {{"<a:a>", "a^custom"}, no},
                                   {{"_:a", "_:a"}, yes},
                                   {{"a^custom", "a^custom"}, yes},
                                   {{"a^custom", "b^custom"}, error},
                                   {{"a", "a^integer"}, error},
                                   {{error, "a"}, error}});
  expect_results(Function::not_equal,
                 {{{"NaN^float", "NaN^float"}, yes}, {{"a", "b"}, yes}, {{"a^custom", "1^integer"}, error}});
  expect_results(Function::same_term, {{{"01^integer", "1^integer"}, no}, {{"NaN^double", "NaN^double"}, yes}});
}

TEST(Operators, TimesWithoutAZoneAreUtcButDatesMayBeUndecided) {
  expect_results(Function::equal, {{{"1999-12-31T24:00:00^dateTime", "2000-01-01T01:00:00.0+01:00^dateTime"}, yes},
                                   {{"2002-04-02T23:00:00^dateTime", "2002-04-02T23:00:00+06:00^dateTime"}, no},
                                   {{"2006-08-23^date", "2006-08-23Z^date"}, error},
                                   {{"2006-08-23+00:00^date", "2006-08-23Z^date"}, yes},
                                   {{"2006-08-23^date", "2001-01-01Z^date"}, no},
                                   {{"2006-08-23^date", "2006-08-23T00:00:00^dateTime"}, no}});
  expect_results(Function::greater, {{{"2006-08-23Z^date", "2006-08-22^date"}, yes},
                                     {{"2006-08-23T00:00:00^dateTime", "2006-08-22^date"}, yes},
                                     {{"2006-08-23T00:00:00Z^dateTime", "2006-08-23^date"}, no},
                                     {{"2006-08-23T09:00:00+01:00^dateTime", "2006-08-22Z^date"}, yes},
                                     {{"2006-08-23T09:00:00+01:00^dateTime", "2006-08-22^date"}, error}});
}

TEST(Operators, OrderNeedsTwoValuesOfOneOrderedType) {
  expect_results(Function::less, {{{"9007199254740992^decimal", "9007199254740993^decimal"}, yes},
                                  {{"9007199254740992^double", "9007199254740993^integer"}, no},
                                  {{"a", "é"}, yes},
                                  {{"false^boolean", "1^boolean"}, yes},
                                  {{"a@en", "b@en"}, error},
                                  {{"<a:a>", "<a:b>"}, error},
                                  {{"1^integer", "2"}, error}});
  expect_results(
      Function::less_equal,
      {{{"1^integer", "1^float"}, yes}, {{"NaN^double", "NaN^double"}, no}, {{"a^custom", "a^custom"}, error}});
  expect_results(Function::greater_equal, {{{"b", "a"}, yes}, {{"1^integer", "NaN^double"}, no}});
}

TEST(Operators, ArithmeticPromotesAndNeverOverflows) {
  expect_results(Function::add, {{{"1^short", "2^byte"}, "3^integer"},
                                 {{"0.1^decimal", "0.2^decimal"}, "0.3^decimal"},
                                 {{"1.0^decimal", "2^integer"}, "3.0^decimal"},
                                 {{"0.1^float", "1^integer"}, "1.1E0^float"},
                                 {{"1^float", "1^double"}, "2.0E0^double"},
                                 {{"9223372036854775807^integer", "1^integer"}, "9223372036854775808^integer"},
                                 {{"1", "1^integer"}, error},
                                 {{"300^byte", "1^integer"}, error}});
  expect_results(Function::subtract, {{{"9223372036854775808^integer", "1^integer"}, "9223372036854775807^integer"}});
  expect_results(Function::multiply, {{{"100000000000000000000^integer", "-100000000000000000000^integer"},
                                       "-10000000000000000000000000000000000000000^integer"},
                                      {{"1e308^double", "10^integer"}, "INF^double"}});
  expect_results(Function::divide, {{{"4^integer", "2^integer"}, "2.0^decimal"},
                                    {{"1^integer", "3^integer"}, "0.333333333333333333^decimal"},
                                    {{"1.5^decimal", "0^integer"}, error},
                                    {{"-1^double", "0^integer"}, "-INF^double"},
                                    {{"0^float", "0^integer"}, "NaN^float"}});
  expect_results(Function::unary_minus,
                 {{{"-9223372036854775808^integer"}, "9223372036854775808^integer"}, {{"0^double"}, "-0.0E0^double"}});
  expect_results(Function::unary_plus, {{{"03^int"}, "3^integer"}, {{"a"}, error}});
}

TEST(Operators, RoundingKeepsTheType) {
  expect_results(Function::abs, {{{"-1.5^decimal"}, "1.5^decimal"}, {{"-0^double"}, "0.0E0^double"}});
  expect_results(Function::round, {{{"2.5^decimal"}, "3.0^decimal"},
                                   {{"-2.5^decimal"}, "-2.0^decimal"},
                                   {{"-1.6^decimal"}, "-2.0^decimal"},
                                   {{"0.49999999999999994^double"}, "0.0E0^double"},
                                   {{"-0.5^float"}, "-0.0E0^float"},
                                   {{"INF^double"}, "INF^double"}});
  expect_results(Function::ceil, {{{"-1.6^decimal"}, "-1.0^decimal"}, {{"1.1^double"}, "2.0E0^double"}});
  expect_results(Function::floor, {{{"-1.6^decimal"}, "-2.0^decimal"}, {{"-7^integer"}, "-7^integer"}});
}

TEST(Operators, NegationTakesTheEffectiveBooleanValue) {
  expect_results(Function::logical_not, {{{""}, yes},
                                         {{"a"}, no},
                                         {{"@en"}, yes},
                                         {{"a@en"}, no},
                                         {{"0.0^decimal"}, yes},
                                         {{"0.0000001^decimal"}, no},
                                         {{"NaN^double"}, yes},
                                         {{"2^integer"}, no},
                                         {{"1^boolean"}, no},
                                         {{"x^boolean"}, yes},
                                         {{"x^integer"}, yes},
                                         {{"x^custom"}, error},
                                         {{"2000-01-01^date"}, error},
                                         {{"<a:a>"}, error}});
}

}  // namespace
}  // namespace asterism::value_tests
