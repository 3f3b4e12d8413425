#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace asterism::xsd {

/// The value of an xsd:dateTime, or the first instant of a part of one. The calendar is the proleptic Gregorian one,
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

/// The fields that a type has. Those that it lacks are the first of their kind, but without a year it is December of
/// 1972, which has every day that a month can have, in a leap year.
struct CalendarParts {
  bool year = false;
  bool month = false;
  bool day = false;
  bool time = false;
};

std::optional<DateTime> parse_parts(std::string_view text, CalendarParts parts);
std::optional<DateTime> parse_date_time(std::string_view text);
std::optional<DateTime> parse_date(std::string_view text);

CalendarFields calendar_fields(const DateTime& time);
/// Drops the other fields, and keeps the zone.
DateTime with_only(DateTime time, CalendarParts parts);
/// Where the month reached is too short, its last day stands in. `months` is within the range of years.
int64_t add_months(int64_t local_seconds, int64_t months);
/// Whether its year has at most 11 digits.
bool has_writable_year(int64_t local_seconds);
std::strong_ordering compare_instants(const DateTime& left, const DateTime& right);

/// The canonical lexical forms, which keep the zone.
void append_parts(std::string& out, const DateTime& time, CalendarParts parts);
void append_date_time(std::string& out, const DateTime& time);
void append_date(std::string& out, const DateTime& time);

}  // namespace asterism::xsd
