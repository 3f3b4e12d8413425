#include "frontend/values/decimal.h"

#include <cstdlib>
#include <random>
#include <string>

#include <gtest/gtest.h>

#include "frontend/error.h"
#include "frontend/values/big_arithmetic.h"

namespace asterism::xsd {
namespace {

Decimal decimal(const std::string& text) { return Decimal::parse(text).value(); }

std::string text_of(const Decimal& number) {
  std::string text;
  number.append_to(text);
  return text;
}

std::string random_decimal_text(std::mt19937_64& random) {
  std::string text = random() % 2 == 0 ? "-0" : "0";
  const uint64_t longest = random() % 2 == 0 ? 12 : 42;
  for (uint64_t i = random() % longest; i > 0; --i) text += "0012345678999"[random() % 13];
  text += '.';
  for (uint64_t i = random() % longest; i > 0; --i) text += "0012345678999"[random() % 13];
  return text;
}

TEST(Decimal, ArithmeticIsExactPast128Bits) {
  EXPECT_EQ(text_of(decimal("0.1") + decimal("0.2")), "0.3");
  const std::string nines(38, '9');
  EXPECT_EQ(text_of(decimal(nines) + decimal("1")), "1" + std::string(38, '0'));
  EXPECT_EQ(text_of(decimal(nines) * decimal("-" + nines)), "-" + nines.substr(1) + "8" + std::string(37, '0') + "1");
}

TEST(Decimal, QuotientsKeepEighteenDigitsAndRoundHalfToEven) {
  const auto quotient = [](const std::string& a, const std::string& b) {
    return text_of(*decimal(a).divided_by(decimal(b)));
  };
  EXPECT_EQ(quotient("7", "2"), "3.5");
  EXPECT_EQ(quotient("-200", "3"), "-66.666666666666666667");
  EXPECT_EQ(quotient("1", "3000"), "0.000333333333333333333");
  EXPECT_EQ(quotient("1.000000000000000001", "2"), "0.5");
  EXPECT_EQ(quotient("1.000000000000000003", "2"), "0.500000000000000002");
  EXPECT_EQ(quotient("1" + std::string(40, '0'), "3"), std::string(40, '3') + "." + std::string(18, '3'));
  EXPECT_FALSE(decimal("1").divided_by(decimal("0.0")));
}

TEST(Decimal, SmallAndBigArithmeticAgree) {
  std::mt19937_64 random(2);
  for (int i = 0; i < 5000; ++i) {
    const std::string text = random_decimal_text(random);
    const Decimal a = decimal(text);
    const Decimal b = decimal(random_decimal_text(random));
    SCOPED_TRACE(text + " " + text_of(b));
    ASSERT_EQ(text_of(a + b), text_of(big_sum(a, b)));
    ASSERT_EQ(text_of(a * b), text_of(big_product(a, b)));
    ASSERT_EQ(a <=> b, (a - b).sign() <=> 0);
    ASSERT_EQ(decimal(text_of(a)), a);
    ASSERT_EQ(a.truncated(), decimal(text.substr(0, text.find('.'))));
    ASSERT_EQ(a.to_double(), std::strtod(text.c_str(), nullptr));
    ASSERT_EQ(a.to_float(), std::strtof(text.c_str(), nullptr));
    if (b.sign() == 0) continue;
    const Decimal whole = a.truncated();
    ASSERT_EQ((whole * b).divided_by(b), whole);
  }
}

TEST(Decimal, OnlyArithmeticHasALimit) {
  const Decimal largest = decimal(std::string(max_arithmetic_digits, '9'));
  EXPECT_EQ(text_of(largest - Decimal(1)).back(), '8');
  EXPECT_THROW(largest + Decimal(1), Error);
  const Decimal huge = decimal(std::string(1'000'000, '9'));
  EXPECT_GT(huge, largest);
  EXPECT_THROW(huge * huge, Error);
}

}  // namespace
}  // namespace asterism::xsd
