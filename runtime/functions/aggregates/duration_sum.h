#pragma once

#include <cstdint>
#include <optional>

#include "frontend/values/temporal_arithmetic.h"

namespace asterism::functions {

/// What a sum keeps of the durations among its operands, apart from their seconds. It has no padding.
struct DurationSum {
  uint64_t count = 0;
  int64_t months = 0;
  uint32_t types = 0;  ///< A bit for each TemporalType that was added.
  uint32_t has_overflowed = 0;

  static uint32_t bit_of(xsd::TemporalType type) { return 1U << static_cast<unsigned>(type); }
  static DurationSum of(const xsd::Temporal& value) {
    return {.count = 1, .months = value.duration.months, .types = bit_of(value.type)};
  }

  void add(const DurationSum& other, uint64_t times) {
    int64_t more = 0;
    if (other.has_overflowed != 0 || __builtin_mul_overflow(other.months, times, &more) ||
        __builtin_add_overflow(months, more, &months))
      has_overflowed = 1;
    count += other.count * times;
    types |= other.types;
  }

  /// Nothing if some of the operands were numbers, or the durations have no sum.
  std::optional<xsd::TemporalLiteral> finish(const xsd::Decimal& seconds, uint64_t operands, bool is_mean) const {
    using enum xsd::TemporalType;
    const bool has_months = (types & bit_of(year_month_duration)) != 0;
    if (count != operands || has_overflowed != 0 || (has_months && (types & bit_of(day_time_duration)) != 0) ||
        xsd::Decimal(months).sign() * seconds.sign() < 0)
      return std::nullopt;
    const xsd::TemporalType type = (types & bit_of(duration)) != 0 ? duration
                                   : has_months                    ? year_month_duration
                                                                   : day_time_duration;
    return xsd::divide({type, {}, {months, seconds}}, xsd::Number::of_integer(is_mean ? count : 1));
  }
};

}  // namespace asterism::functions
