#pragma once

#include <cstdint>

#include "frontend/values/decimal.h"

// What Decimal does where 128 bits are too few. Each throws past max_arithmetic_digits.
namespace asterism::xsd {

Decimal big_sum(const Decimal& left, const Decimal& right);
Decimal big_product(const Decimal& left, const Decimal& right);
/// Rounded half to even at `scale` fractional digits, which are at least the dividend's. The divisor is not zero.
Decimal big_quotient(const Decimal& dividend, const Decimal& divisor, int64_t scale);

}  // namespace asterism::xsd
