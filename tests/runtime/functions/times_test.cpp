#include "tests/runtime/functions/function_rig.h"

namespace asterism::value_tests {
namespace {

TEST(Times, AreEqualByValueWithinTheirFamily) {
  expect_results(Function::equal, {{{"P1Y^duration", "P12M^yearMonthDuration"}, yes},
                                   {{"PT24H^duration", "P1D^dayTimeDuration"}, yes},
                                   {{"P0M^yearMonthDuration", "-PT0.0S^dayTimeDuration"}, yes},
                                   {{"P1M^duration", "P30D^duration"}, no},
                                   {{"24:00:00^time", "01:00:00+01:00^time"}, yes},
                                   {{"08:00:00+09:00^time", "17:00:00-06:00^time"}, no},
                                   {{"2020^gYear", "2020Z^gYear"}, yes},
                                   {{"2020^gYear", "2020^integer"}, no},
                                   {{"2020^gYear", "2020-01^gYearMonth"}, no},
                                   {{"--12-25-14:00^gMonthDay", "--12-26+10:00^gMonthDay"}, yes},
                                   {{"2020-01-01T01:00:00+01:00^dateTimeStamp", "2020-01-01T00:00:00Z^dateTime"}, yes},
                                   {{"2020-01-01T00:00:00^dateTimeStamp", "2020-01-01T00:00:00^dateTime"}, error},
                                   {{"P1D^yearMonthDuration", "P1D^dayTimeDuration"}, error}});
}

TEST(Times, HaveAnOrderWhereXmlSchemaDecidesIt) {
  expect_results(Function::less, {{{"P2D^dayTimeDuration", "P10D^dayTimeDuration"}, yes},
                                  {{"-P1Y^yearMonthDuration", "-P11M^yearMonthDuration"}, yes},
                                  {{"P1M^duration", "P32D^dayTimeDuration"}, yes},
                                  {{"P1M^duration", "P31D^duration"}, error},
                                  {{"P1D^dayTimeDuration", "P1Y^yearMonthDuration"}, error},
                                  {{"12:00:00+05:00^time", "10:00:00^time"}, yes},
                                  {{"-0300^gYear", "-0044^gYear"}, yes},
                                  {{"9999-12^gYearMonth", "10000-01^gYearMonth"}, yes},
                                  {{"---09^gDay", "---10^gDay"}, yes},
                                  {{"--02^gMonth", "--01^gMonth"}, no},
                                  {{"2020^gYear", "2021-01-01^date"}, error},
                                  {{"2020-01-01^date", "2020-01-01T00:00:01Z^dateTimeStamp"}, yes}});
}

TEST(Times, AddAndSubtractAsInXPath) {
  expect_results(
      Function::add,
      {{{"2000-01-31T11:12:00^dateTime", "P1M^yearMonthDuration"}, "2000-02-29T11:12:00^dateTime"},
       {{"P3DT1H15M^dayTimeDuration", "2000-10-30T11:12:00-05:00^dateTime"}, "2000-11-02T12:27:00-05:00^dateTime"},
       {{"1999-12-31T23:59:59.75Z^dateTimeStamp", "P1MT0.5S^duration"}, "2000-02-01T00:00:00.25Z^dateTime"},
       {{"2004-10-30Z^date", "P2DT2H30M^dayTimeDuration"}, "2004-11-01Z^date"},
       {{"23:12:00+03:00^time", "P1DT3H15M^dayTimeDuration"}, "02:27:00+03:00^time"},
       {{"P2Y11M^yearMonthDuration", "P3Y3M^yearMonthDuration"}, "P6Y2M^yearMonthDuration"},
       {{"P1M^duration", "PT1H^dayTimeDuration"}, "P1MT1H^duration"},
       {{"P1M^duration", "-PT1H^dayTimeDuration"}, error},
       {{"P1M^yearMonthDuration", "PT1H^dayTimeDuration"}, error},
       {{"10:00:00^time", "P1M^yearMonthDuration"}, error},
       {{"2020^gYear", "P1Y^yearMonthDuration"}, error},
       {{"99999999999-12-31^date", "P1D^dayTimeDuration"}, error},
       {{"2020-01-01^date", "1^integer"}, error}});
  expect_results(
      Function::subtract,
      {{{"2000-10-30T06:12:00-05:00^dateTime", "1999-11-28T09:00:00Z^dateTime"}, "P337DT2H12M^dayTimeDuration"},
       {{"2000-10-15-05:00^date", "2000-10-10+02:00^date"}, "P5DT7H^dayTimeDuration"},
       {{"2020-01-01^date", "2020-01-01T00:00:00.5^dateTime"}, "-PT0.5S^dayTimeDuration"},
       {{"17:00:00-06:00^time", "08:00:00+09:00^time"}, "P1D^dayTimeDuration"},
       {{"2000-10-30^date", "P3DT1H15M^dayTimeDuration"}, "2000-10-26^date"},
       {{"0000-01-01T00:00:00^dateTime", "PT0.25S^dayTimeDuration"}, "-0001-12-31T23:59:59.75^dateTime"},
       {{"P1Y^yearMonthDuration", "P12M^yearMonthDuration"}, "P0M^yearMonthDuration"},
       {{"P1D^dayTimeDuration", "2020-01-01^date"}, error}});
  expect_results(Function::unary_minus,
                 {{{"PT90M^dayTimeDuration"}, "-PT1H30M^dayTimeDuration"}, {{"2020^gYear"}, error}});
}

TEST(Times, DurationsScale) {
  expect_results(Function::multiply, {{{"P2Y11M^yearMonthDuration", "2.3^decimal"}, "P6Y9M^yearMonthDuration"},
                                      {{"2.1e0^double", "PT2H10M^dayTimeDuration"}, "PT4H33M^dayTimeDuration"},
                                      {{"P1D^dayTimeDuration", "NaN^double"}, error},
                                      {{"P1D^dayTimeDuration", "1e30^double"}, error}});
  expect_results(Function::divide, {{{"P2Y11M^yearMonthDuration", "1.5^decimal"}, "P1Y11M^yearMonthDuration"},
                                    {{"P1DT2H30M10.5S^dayTimeDuration", "1.5^decimal"}, "PT17H40M7S^dayTimeDuration"},
                                    {{"P3Y4M^yearMonthDuration", "-P1Y4M^yearMonthDuration"}, "-2.5^decimal"},
                                    {{"P2D^dayTimeDuration", "PT1H^duration"}, "48.0^decimal"},
                                    {{"P1D^dayTimeDuration", "INF^double"}, "PT0S^dayTimeDuration"},
                                    {{"P1D^dayTimeDuration", "0^integer"}, error},
                                    {{"P1D^dayTimeDuration", "PT0S^dayTimeDuration"}, error},
                                    {{"P1Y^duration", "P1D^duration"}, error}});
}

TEST(Times, GiveOnlyTheFieldsThatTheyHave) {
  expect_results(
      Function::year,
      {{{"1620^gYear"}, "1620^integer"}, {{"-P15M^yearMonthDuration"}, "-1^integer"}, {{"--05^gMonth"}, error}});
  expect_results(Function::month, {{{"--05-31^gMonthDay"}, "5^integer"}, {{"2020^gYear"}, error}});
  expect_results(Function::day, {{{"---31^gDay"}, "31^integer"}, {{"P3DT55H^dayTimeDuration"}, "5^integer"}});
  expect_results(Function::hours, {{{"24:00:00^time"}, "0^integer"}, {{"-P3DT10H^dayTimeDuration"}, "-10^integer"}});
  expect_results(Function::seconds, {{{"-PT256.5S^dayTimeDuration"}, "-16.5^decimal"}});
  expect_results(Function::timezone,
                 {{{"2020-05:00^gYear"}, "-PT5H^dayTimeDuration"}, {{"PT1H^dayTimeDuration"}, error}});
  expect_results(Function::tz, {{{"---01+02:00^gDay"}, "+02:00"}, {{"-2020^gYear"}, ""}});
}

TEST(Times, AdjustKeepsTheInstantOrElseTheClock) {
  expect_results(
      Function::adjust,
      {{{"2002-03-07T10:00:00-07:00^dateTime", "PT10H^dayTimeDuration"}, "2002-03-08T03:00:00+10:00^dateTime"},
       {{"2002-03-07T10:00:00^dateTime", "-PT10H^dayTimeDuration"}, "2002-03-07T10:00:00-10:00^dateTime"},
       {{"2002-03-07T10:00:00-07:00^dateTime", ""}, "2002-03-07T10:00:00^dateTime"},
       {{"2002-03-07-07:00^date", "-PT10H^dayTimeDuration"}, "2002-03-06-10:00^date"},
       {{"10:00:00-07:00^time", "PT10H^dayTimeDuration"}, "03:00:00+10:00^time"},
       {{"10:00:00-07:00^time"}, "17:00:00Z^time"},
       {{"10:00:00^time", "PT15H^dayTimeDuration"}, error},
       {{"10:00:00^time", "PT1S^dayTimeDuration"}, error}});
  expect_results(Function::combine_date_time,
                 {{{"1999-12-31^date", "12:00:00.5Z^time"}, "1999-12-31T12:00:00.5Z^dateTime"},
                  {{"1999-12-31+01:00^date", "12:00:00Z^time"}, error}});
  expect_results(Function::current_date, {{{}, "2023-11-14Z^date"}});
  expect_results(Function::current_time, {{{}, "22:13:20.25Z^time"}});
}

}  // namespace
}  // namespace asterism::value_tests
