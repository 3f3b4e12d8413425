#include <array>
#include <random>

#include "runtime/functions/text/characters.h"
#include "tests/runtime/functions/function_rig.h"

namespace asterism::value_tests {
namespace {

/// Texts of few letters, so that they share starts of any length and hold most short parts somewhere.
std::vector<std::string> varied_texts(size_t count) {
  // The last two are the Kelvin sign and the long s, which fold to `k` and `s`.
  constexpr std::array pieces{"a", "b", "k", "S", "A", " ", "\n", "1", "é", "\u212A", "\u017F"};
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  std::vector<std::string> texts{"", "1.5", " 2.5", "1e3", ".", "16777217", "0.1"};
  while (texts.size() < count) {
    std::string text = random() % 2 == 0 ? "" : texts[random() % texts.size()];
    const size_t choices = random() % 4 == 0 ? pieces.size() : 2 + random() % 7;
    for (size_t length = random() % (random() % 4 == 0 ? 150 : 12); length > 0; --length)
      text += pieces[random() % choices];
    texts.push_back(text);
  }
  return texts;
}

std::vector<std::string> varied_terms() {
  std::vector<std::string> terms{"_:a", "1^integer"};
  for (const std::string& text : varied_texts(300)) {
    terms.insert(terms.end(), {text, text + "@en", text + "@de-at", "<" + text + ">", text + "^token"});
  }
  return terms;
}

/// Compares a site that may scan with one that may not, for stored terms, their texts and temporaries.
void expect_scan_agrees(FunctionRig& rig, Function function, const std::vector<std::string>& constants,
                        const std::vector<std::string>& plain_constants) {
  CallSite scanning(function, rig.terms, rig.environment, rig.budget);
  scanning.take_hints({.is_within_memo = true, .only_first_varies = true});
  CallSite plain(function, rig.terms, rig.environment, rig.budget);
  CallSite text(Function::str, rig.terms, rig.environment, rig.budget);
  CallSite copy(Function::concat, rig.terms, rig.environment, rig.budget);
  const auto result = [&](CallSite& site, Operand first, const std::vector<std::string>& others) {
    std::vector<Operand> arguments{first};
    for (const std::string& other : others) arguments.push_back(rig.value(other));
    return rig.show(site.call(arguments));
  };
  for (uint64_t id = 0; id <= rig.dictionary.size(); ++id) {
    const Operand term{OperandKind::value, id};
    for (const Operand first : {term, text.call({&term, 1}), copy.call({&term, 1})}) {
      ASSERT_EQ(result(scanning, first, constants), result(plain, first, plain_constants))
          << function_name(function) << " of " << rig.show(first) << testing::PrintToString(constants);
    }
  }
}

TEST(TextScan, AgreesWithTheFunctionItself) {
  using enum Function;
  FunctionRig rig(varied_terms());
  for (const Function function : {strlen, ucase, lcase, to_float, to_double}) expect_scan_agrees(rig, function, {}, {});
  for (const Function function : {contains, strstarts, strends, strbefore, strafter}) {
    for (const std::string part : {"", "a", "ba", "abbab", "é", "a@en", "1^integer"}) {
      expect_scan_agrees(rig, function, {part}, {part});
    }
  }
}

TEST(TextScan, ARequiredRunMatchesAsRe2Does) {
  FunctionRig rig(varied_terms());
  for (const std::string pattern :
       {"ab",   "a.b",  "^aS",  "b.$",      "^a.$", "kS",    "é.a",  "[ak][^a]b", R"(a\db)", "ab*k",
        "ab?$", "^?ab", "a$?b", "a(b|k)Sa", "ab|k", "a{2}b", "é?ab", "a^S",       "a$b",     "\u212Aa"}) {
    for (const std::string flags : {"", "i", "s", "m"}) {
      // No run is taken from within a group, so RE2 alone answers that pattern.
      const std::string grouped = "(" + pattern + ")";
      expect_scan_agrees(rig, Function::regex, {pattern, flags}, {grouped, flags});
      if (flags.empty()) expect_scan_agrees(rig, Function::replace, {pattern, "<$0>x"}, {grouped, "<$0>x"});
    }
  }
}

TEST(Characters, VectorsAgreeWithLoopsAtEveryLength) {
  for (const std::string& text : varied_texts(2000)) {
    const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
    const size_t count = std::ranges::count_if(text, starts_character);
    ASSERT_EQ(functions::character_count(text), count);
    ASSERT_EQ(functions::is_ascii_text(text), count == text.size());
    std::string lower = text;
    for (char& byte : lower) byte = byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte + 32) : byte;
    std::string flipped(text.size(), '?');
    ASSERT_EQ(functions::flip_ascii_case(text, 'A', flipped.data()), count == text.size());
    ASSERT_EQ(flipped, lower);
    for (const std::string& part : {std::string("abab"), std::string("k"), text.substr(text.size() * 3 / 4)}) {
      ASSERT_EQ(functions::find_text(text, part), text.find(part));
    }
  }
}

}  // namespace
}  // namespace asterism::value_tests
