#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "frontend/values/decimal.h"

namespace asterism::xsd {

/// The value of an xsd:duration. Its two parts never have opposite signs, and each is less than 10^11 years.
struct Duration {
  int64_t months = 0;
  Decimal seconds;

  /// Nothing unless they make a Duration. `months` is whole.
  static std::optional<Duration> of(const Decimal& months, const Decimal& seconds);

  Duration operator-() const { return {-months, -seconds}; }
  bool operator==(const Duration&) const = default;
};

/// The fields that a type's lexical forms may have.
struct DurationParts {
  bool months = true;   ///< With years.
  bool seconds = true;  ///< With days, hours and minutes.
};

/// The fields of the canonical form. Each has the sign of the whole.
struct DurationFields {
  int64_t years = 0;
  int64_t months = 0;
  int64_t days = 0;
  int64_t hours = 0;
  int64_t minutes = 0;
  Decimal seconds;
};

/// Nothing also for more than 1,000 fractional digits.
std::optional<Duration> parse_duration(std::string_view text, DurationParts parts);
void append_duration(std::string& out, const Duration& duration, DurationParts parts);
DurationFields duration_fields(const Duration& duration);

/// XML Schema's order. Nothing where it depends on the months that pass, as for P1M and P30D.
std::optional<std::strong_ordering> compare_durations(const Duration& left, const Duration& right);
/// Its seconds from one fixed day on, which agree with that order wherever it decides.
Decimal typical_length(const Duration& duration);

}  // namespace asterism::xsd
