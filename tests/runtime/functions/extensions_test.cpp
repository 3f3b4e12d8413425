#include "tests/runtime/functions/function_rig.h"

namespace asterism::value_tests {
namespace {

TEST(Casts, ToAnIntegerSubtypeCheckItsRange) {
  expect_results(
      Function::to_byte,
      {{{" +127 "}, "127^byte"}, {{"128^integer"}, error}, {{"-128.9^decimal"}, "-128^byte"}, {{"1.5"}, error}});
  expect_results(Function::to_unsigned_long,
                 {{{"18446744073709551615"}, "18446744073709551615^unsignedLong"}, {{"-1^int"}, error}});
  expect_results(Function::to_positive_integer, {{{"true^boolean"}, "1^positiveInteger"}, {{"0^integer"}, error}});
  expect_results(Function::to_int, {{{"7^token"}, "7^int"}, {{"NaN^double"}, error}});
}

TEST(Casts, AmongTimesKeepTheFieldsAndTheZone) {
  expect_results(Function::to_date, {{{"2021-03-04T23:00:00-05:00^dateTime"}, "2021-03-04-05:00^date"},
                                     {{" 2021-03-05 "}, "2021-03-05^date"},
                                     {{"2021-03-04T10:00:00"}, error},
                                     {{"2021^gYear"}, error}});
  expect_results(Function::to_time,
                 {{{"2021-03-04T10:00:00.50+00:00^dateTime"}, "10:00:00.5Z^time"}, {{"2021-03-04^date"}, error}});
  expect_results(Function::to_year, {{{"-0044-03-15^date"}, "-0044^gYear"}, {{"44"}, error}});
  expect_results(Function::to_year_month, {{{"2021-03-04Z^date"}, "2021-03Z^gYearMonth"}});
  expect_results(Function::to_month, {{{"2021-03-04^date"}, "--03^gMonth"}});
  expect_results(Function::to_month_day, {{{"--02-29"}, "--02-29^gMonthDay"}, {{"--02-30"}, error}});
  expect_results(Function::to_day, {{{"2021-03-31^date"}, "---31^gDay"}});
  expect_results(Function::to_date_time_stamp, {{{"2021-03-04Z^date"}, "2021-03-04T00:00:00Z^dateTimeStamp"},
                                                {{"2021-03-04T00:00:00^dateTime"}, error}});
  expect_results(Function::to_duration, {{{"P14M40DT25H61M1.50S"}, "P1Y2M41DT2H1M1.5S^duration"},
                                         {{"P"}, error},
                                         {{"P1DT"}, error},
                                         {{"P1H"}, error},
                                         {{"PT1.S"}, error},
                                         {{"PT.5S"}, error},
                                         {{"P1M1Y"}, error},
                                         {{"P-1D"}, error},
                                         {{"P999999999999999999999999999999999999999999Y"}, error}});
  expect_results(Function::to_day_time_duration, {{{"-P1Y2D^duration"}, "-P2D^dayTimeDuration"}, {{"P1Y"}, error}});
  expect_results(Function::to_year_month_duration, {{{"PT1H^dayTimeDuration"}, "P0M^yearMonthDuration"}});
  expect_results(Function::to_string, {{{"PT90M^dayTimeDuration"}, "PT1H30M"}});
}

TEST(Casts, ToTextsAndBytesCheckTheirForms) {
  expect_results(Function::to_any_uri, {{{"<a:b>"}, "a:b^anyURI"}, {{"1^integer"}, error}});
  expect_results(Function::to_normalized_string, {{{"a\t b"}, "a  b^normalizedString"}});
  expect_results(Function::to_token, {{{" a\t b "}, "a b^token"}, {{"1.50^decimal"}, "1.5^token"}});
  expect_results(Function::to_language, {{{"en-GB"}, "en-GB^language"}, {{"en_GB"}, error}});
  expect_results(Function::to_name, {{{"a:b"}, "a:b^Name"}, {{"1a"}, error}});
  expect_results(Function::to_nc_name, {{{"a:b"}, error}});
  expect_results(Function::to_name_token, {{{"1a"}, "1a^NMTOKEN"}});
  expect_results(Function::to_hex_binary,
                 {{{"0fb7"}, "0FB7^hexBinary"}, {{"D7c=^base64Binary"}, "0FB7^hexBinary"}, {{"0fb"}, error}});
  expect_results(Function::to_base64_binary,
                 {{{"FF^hexBinary"}, "/w==^base64Binary"}, {{"YW Jj"}, "YWJj^base64Binary"}, {{"/x=="}, error}});
}

TEST(Extensions, RoundAndDivideAsXPathDoes) {
  expect_results(Function::round_half_to_even, {{{"2.5^decimal"}, "2.0^decimal"},
                                                {{"-1.5^decimal"}, "-2.0^decimal"},
                                                {{"3.567812e+3^double", "2^integer"}, "3.56781E3^double"},
                                                {{"35612.25^decimal", "-2^integer"}, "35600.0^decimal"},
                                                {{"1^integer", "-999999999999^integer"}, "0^integer"}});
  expect_results(Function::round_to_places, {{{"1.125^decimal", "2^integer"}, "1.13^decimal"},
                                             {{"8452^integer", "-2^integer"}, "8500^integer"},
                                             {{"35.425e0^double", "2^integer"}, "3.542E1^double"},
                                             {{"-0.001^double", "1^integer"}, "-0.0E0^double"}});
  expect_results(Function::integer_divide,
                 {{{"-7^integer", "2^integer"}, "-3^integer"},
                  {{"2999999999999999999999^integer", "1000000000000000000000^integer"}, "2^integer"},
                  {{"1^integer", "0^integer"}, error}});
  expect_results(Function::modulo,
                 {{{"-7^integer", "2^integer"}, "-1^integer"}, {{"4.5^decimal", "1.2^decimal"}, "0.9^decimal"}});
  expect_results(Function::minimum_of_two, {{{"2^integer", "1.5^decimal"}, "1.5^decimal"}});
  expect_results(Function::number, {{{"x"}, "NaN^double"}, {{"12"}, "1.2E1^double"}});
  expect_results(Function::pow, {{{"2^integer", "10^integer"}, "1.024E3^double"}, {{"2", "10^integer"}, error}});
  expect_results(Function::sqrt, {{{"-1^integer"}, "NaN^double"}});
  expect_results(Function::log10, {{{"1000^integer"}, "3.0E0^double"}});
  expect_results(Function::pi, {{{}, "3.141592653589793E0^double"}});
}

TEST(Extensions, WorkOnCharactersAndIris) {
  expect_results(Function::local_name, {{{"<http://e/a#Jug>"}, "Jug"},
                                        {{"<http://e/12é-3>"}, "é-3"},
                                        {{"<http://e/12>"}, ""},
                                        {{"<http://e/a%C3b>"}, "b"},
                                        {{"<urn:x:y>"}, "y"},
                                        {{"http://e/a"}, error}});
  expect_results(Function::namespace_name, {{{"<http://e/a#Jug>"}, "http://e/a#"}});
  expect_results(Function::concat_any, {{{"a@en", "1.0^decimal", "<a:b>"}, "a1a:b"}});
  expect_results(Function::string_join, {{{"-", "a", "2^integer"}, "a-2"}});
  expect_results(Function::substring_between,
                 {{{"aébc", "1^integer", "3^integer"}, "éb"}, {{"abc", "4^integer"}, error}});
  expect_results(Function::translate, {{{"--aéa--@fr", "aé-a", "xÉ"}, "xÉx@fr"}});
  expect_results(Function::normalize_space, {{{" a\t b "}, "a b"}});
  expect_results(Function::normalize_unicode, {{{"ﬃ½", "NFKC"}, "ffi1⁄2"}, {{"a", "NFX"}, error}});
  expect_results(Function::compare_strings, {{{"a", "b"}, "-1^integer"}});
  expect_results(Function::codepoints_to_string, {{{"66^integer", "233^integer"}, "Bé"}});
  expect_results(Function::iri_to_uri, {{{"http://e/é b#c"}, "http://e/%C3%A9%20b#c"}});
  expect_results(Function::escape_html_uri, {{{"é b"}, "%C3%A9 b"}});
  expect_results(Function::resolve_uri, {{{"../c"}, "http://example.org/c^anyURI"}});
  expect_results(Function::effective_boolean, {{{""}, no}});
}

TEST(Extensions, FormatNumbers) {
  expect_results(Function::format_number, {{{"12345.6^decimal", "#,###.00"}, "12,345.60"},
                                           {{"12345678.9^decimal", "9,999.99"}, "12,345,678.90"},
                                           {{"12345678^integer", "#,##,###"}, "123,45,678"},
                                           {{"123.9^double", "9999"}, "0124"},
                                           {{"0.145^decimal", "01%"}, "14%"},
                                           {{"-6^integer", "000"}, "-006"},
                                           {{"-0.5^decimal", "#.#;(#.#)"}, "(.5)"},
                                           {{"0^integer", "#"}, "0"},
                                           {{"1^integer", "0#"}, error},
                                           {{"1^integer", "none"}, error}});
  expect_results(Function::format_arguments,
                 {{{"%03d|%-3s|%,.2f%%", "-7^integer", "é@fr", "1234.565^decimal"}, "-07|é  |1,234.57%"},
                  {{"%2$s%1$+5.1f", "0.25^double", "<a:b>"}, "a:b +0.3"},
                  {{"%d", "1.5^decimal"}, error},
                  {{"%s"}, error}});
  expect_results(Function::contains_token, {{{"red\tgreen", " red "}, yes}, {{"red, green", "red"}, no}});
  FunctionRig rig;
  EXPECT_THROW(rig.call(Function::format_arguments, {rig.value("%tY"), rig.value("a")}), Error);
}

}  // namespace
}  // namespace asterism::value_tests
