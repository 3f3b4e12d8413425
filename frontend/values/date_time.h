#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace asterism::xsd {

/// The value of an xsd:dateTime, or the first instant of an xsd:date. The calendar is the proleptic Gregorian one,
/// with a year 0. Years have at most 11 digits.
struct DateTime {
  int64_t local_seconds = 0;  ///< Since 1970, on the clock of its zone.
  std::string_view fraction;  ///< The digits after the seconds' point, without trailing zeros, in the parsed text.
  std::optional<int> zone_minutes;

  /// Since 1970 in UTC, which stands in for a missing zone.
  int64_t utc_seconds() const { return local_seconds - int64_t{zone_minutes.value_or(0)} * 60; }
};

struct CalendarFields {
  int64_t year = 0;
  int month = 0;
  int day = 0;
  int hour = 0;
  int minute = 0;
  int second = 0;
};

std::optional<DateTime> parse_date_time(std::string_view text);
std::optional<DateTime> parse_date(std::string_view text);

CalendarFields calendar_fields(const DateTime& time);
std::strong_ordering compare_instants(const DateTime& left, const DateTime& right);

/// The canonical lexical forms, which keep the zone.
void append_date_time(std::string& out, const DateTime& time);
void append_date(std::string& out, const DateTime& time);

}  // namespace asterism::xsd
