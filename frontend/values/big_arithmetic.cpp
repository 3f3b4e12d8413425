#include "frontend/values/big_arithmetic.h"

#include <algorithm>
#include <string>

#include <boost/multiprecision/cpp_int.hpp>

#include "frontend/error.h"

namespace asterism::xsd {
namespace {

using BigInteger =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// `coefficient` times ten to the `exponent`.
struct BigDecimal {
  BigInteger coefficient;
  int64_t exponent = 0;
};

void require_within_limit(Decimal::Digits digits) {
  if (std::max<int64_t>(digits.magnitude, 0) + std::max<int64_t>(-digits.exponent(), 0) <= max_arithmetic_digits)
    return;
  throw Error(ErrorKind::limit,
              "arithmetic is limited to numbers of " + std::to_string(max_arithmetic_digits) + " digits");
}

BigDecimal widen(const Decimal& number) {
  if (number.sign() == 0) return {};
  Decimal::DigitBuffer buffer;
  const Decimal::Digits digits = number.digits(buffer);
  require_within_limit(digits);
  return {BigInteger(std::string(digits.significant)) * number.sign(), digits.exponent()};
}

Decimal narrow(const BigInteger& coefficient, int64_t exponent) {
  Decimal number = Decimal::of_digits(coefficient < 0, abs(coefficient).str(), exponent);
  Decimal::DigitBuffer buffer;
  require_within_limit(number.digits(buffer));
  return number;
}

BigInteger shifted(const BigInteger& number, int64_t places) {
  return number * pow(BigInteger(10), static_cast<unsigned>(places));
}

}  // namespace

Decimal big_sum(const Decimal& left, const Decimal& right) {
  const BigDecimal a = widen(left);
  const BigDecimal b = widen(right);
  const int64_t exponent = std::min(a.exponent, b.exponent);
  return narrow(shifted(a.coefficient, a.exponent - exponent) + shifted(b.coefficient, b.exponent - exponent),
                exponent);
}

Decimal big_product(const Decimal& left, const Decimal& right) {
  const BigDecimal a = widen(left);
  const BigDecimal b = widen(right);
  return narrow(a.coefficient * b.coefficient, a.exponent + b.exponent);
}

Decimal big_quotient(const Decimal& dividend, const Decimal& divisor, int64_t scale) {
  const BigDecimal a = widen(dividend);
  const BigDecimal b = widen(divisor);
  const int64_t places = scale + a.exponent - b.exponent;
  const BigInteger numerator = shifted(abs(a.coefficient), std::max<int64_t>(places, 0));
  const BigInteger denominator = shifted(abs(b.coefficient), std::max<int64_t>(-places, 0));
  BigInteger quotient;
  BigInteger remainder;
  divide_qr(numerator, denominator, quotient, remainder);
  remainder *= 2;
  if (remainder > denominator || (remainder == denominator && bit_test(quotient, 0))) ++quotient;
  return narrow(quotient * (dividend.sign() * divisor.sign()), -scale);
}

}  // namespace asterism::xsd
