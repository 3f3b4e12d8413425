#include "tests/runtime/functions/function_rig.h"

namespace asterism::value_tests {
namespace {

TEST(StringFunctions, CountCharactersAndKeepTheTag) {
  expect_results(Function::strlen,
                 {{{"食べ物👪@ja"}, "4^integer"}, {{"abcdefghij"}, "10^integer"}, {{"<a:a>"}, error}});
  expect_results(Function::substr, {{{"食べ物@ja", "2^integer", "1^integer"}, "べ@ja"},
                                    {{"aé👪b", "3^integer"}, "👪b"},
                                    {{"12345", "0^integer", "3^integer"}, "12"},
                                    {{"12345", "1.5^decimal", "2.6^decimal"}, "234"},
                                    {{"12345", "5^integer", "-3^integer"}, ""},
                                    {{"12345", "99999999999999999999^integer"}, ""},
                                    {{"12345", "-42^integer", "INF^double"}, "12345"},
                                    {{"12345", "-INF^double", "INF^double"}, ""},
                                    {{"12345", "NaN^double"}, ""},
                                    {{"12345", "1"}, error}});
  expect_results(Function::ucase, {{{"`az{AZ[0123xyz@en"}, "`AZ{AZ[0123XYZ@en"}, {{"straßeŉΐ"}, "STRASSEʼNΪ́"}});
  expect_results(Function::lcase, {{{"`az{@AZ["}, "`az{@az["}, {{"ÀΣ"}, "àς"}});
  expect_results(Function::encode_for_uri, {{{"100% é~@en"}, "100%25%20%C3%A9~"}});
  expect_results(
      Function::concat,
      {{{}, ""}, {{"a@en", "b@en"}, "ab@en"}, {{"a@en", "b@fr", "c@en"}, "abc"}, {{"a", "1^integer"}, error}});
}

TEST(StringFunctions, SearchOnlyInCompatibleStrings) {
  expect_results(Function::strstarts, {{{"abc@en", "ab"}, yes}, {{"abc", "ab@en"}, error}});
  expect_results(Function::strends, {{{"abc@en", "bc@en"}, yes}, {{"abc", "ab"}, no}});
  expect_results(Function::contains, {{{"abc", ""}, yes}, {{"abc@en", "b@fr"}, error}});
  expect_results(Function::strbefore, {{{"abc@en", "c"}, "ab@en"}, {{"abc@en", ""}, "@en"}, {{"abc@en", "x"}, ""}});
  expect_results(Function::strafter, {{{"abcb@en", "b"}, "cb@en"}, {{"abc@en", "x"}, ""}});
  expect_results(
      Function::lang_matches,
      {{{"en-GB", "EN"}, yes}, {{"eng", "en"}, no}, {{"en", "en-gb"}, no}, {{"fr", "*"}, yes}, {{"", "*"}, no}});
}

TEST(StringFunctions, HashTheUtf8OfSimpleLiterals) {
  expect_results(Function::md5, {{{"é"}, "66ddcd97cfdeabb2f6fb8a999b4bc76f"}});
  expect_results(Function::sha1, {{{"é"}, "bf15be717ac1b080b4f1c456692825891ff5073d"}});
  expect_results(Function::sha256, {{{"é"}, "4a99557e4033c3539de2eb65472017cad5f9557f7a0625a09f1c3f6e2ba69c4c"}});
  expect_results(
      Function::sha384,
      {{{"é"}, "41a2ddb34dca0b400fa9b73a368307acbed758e85ce50527d1655a263a10e20eefa18f8116767a128877a97c11160a26"}});
  expect_results(Function::sha512, {{{"é"},
                                     "9e2ad28633f24451bd4f3c1cb20586a21a44c3aeedbdc01b9cc8fa72917ea7bd689c82b8bf1fef89b"
                                     "911cf8cc46fa2c1ccc10087b2094fd4d3350ecd88526a2c"},
                                    {{"a@en"}, error}});
}

TEST(StringFunctions, SearchInLongTexts) {
  const std::string part = std::string(40, 'a') + "b";
  expect_results(Function::strafter,
                 {{{std::string(999, 'a') + "bc", part}, "c"}, {{std::string(999, 'a'), part}, ""}});
}

}  // namespace
}  // namespace asterism::value_tests
