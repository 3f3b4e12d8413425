#include "tests/runtime/functions/function_rig.h"

namespace asterism::value_tests {
namespace {

TEST(Casts, StringsAreXPathsForms) {
  expect_results(Function::to_string, {{{"<a:z>"}, "a:z"},
                                       {{"1.0^decimal"}, "1"},
                                       {{"0E1^double"}, "0"},
                                       {{"-7.875^float"}, "-7.875"},
                                       {{"1e6^double"}, "1.0E6"},
                                       {{"1e-6^double"}, "0.000001"},
                                       {{"1.5e-100^double"}, "1.5E-100"},
                                       {{"0^boolean"}, "false"},
                                       {{"2000-01-01T00:00:00.50+00:00^dateTime"}, "2000-01-01T00:00:00.5Z"},
                                       {{"_:a"}, error}});
}

TEST(Casts, AStringMustBeALexicalFormOfTheTarget) {
  expect_results(Function::to_boolean, {{{" 1 "}, yes}, {{"0.0"}, error}});
  expect_results(Function::to_integer, {{{"+013"}, "13^integer"}, {{"1.5"}, error}, {{"1@en"}, error}});
  expect_results(Function::to_decimal, {{{"+33.3300"}, "33.33^decimal"}, {{"1E0"}, error}});
  expect_results(Function::to_float, {{{"-10.2E3"}, "-1.02E4^float"}});
  expect_results(Function::to_double, {{{"13"}, "1.3E1^double"}, {{"true"}, error}});
  expect_results(Function::to_date_time,
                 {{{"2002-10-10T17:00:00Z"}, "2002-10-10T17:00:00Z^dateTime"}, {{"2002-10-10"}, error}});
}

TEST(Casts, ValuesConvert) {
  expect_results(Function::to_boolean, {{{"NaN^double"}, no}, {{"-2.5^decimal"}, yes}});
  expect_results(Function::to_integer, {{{"-7.875^float"}, "-7^integer"},
                                        {{"2.5^decimal"}, "2^integer"},
                                        {{"1e20^double"}, "100000000000000000000^integer"},
                                        {{"INF^double"}, error},
                                        {{"<a:a>"}, error},
                                        {{"1^integer", "2^integer"}, error}});
  expect_results(Function::to_decimal, {{{"true^boolean"}, "1.0^decimal"}, {{"0.1^float"}, "0.1^decimal"}});
  expect_results(Function::to_float, {{{"1e300^double"}, "INF^float"}});
  expect_results(Function::to_double, {{{"0.1^float"}, "1.0000000149011612E-1^double"}});
  expect_results(Function::to_date_time,
                 {{{"2002-10-10-05:00^date"}, "2002-10-10T00:00:00-05:00^dateTime"}, {{"1^integer"}, error}});
}

}  // namespace
}  // namespace asterism::value_tests
