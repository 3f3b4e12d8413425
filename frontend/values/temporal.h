#pragma once

#include <array>
#include <compare>
#include <optional>
#include <string>
#include <string_view>

#include "frontend/term.h"
#include "frontend/values/date_time.h"
#include "frontend/values/duration.h"

namespace asterism::xsd {

// clang-format off
enum class TemporalType : uint8_t {
  date_time, date_time_stamp, date, time, year, year_month, month, month_day, day,
  duration, day_time_duration, year_month_duration,
};
// clang-format on

/// In the order of TemporalType.
inline constexpr auto temporal_datatypes = std::to_array<std::string_view>({
    "http://www.w3.org/2001/XMLSchema#dateTime",
    "http://www.w3.org/2001/XMLSchema#dateTimeStamp",
    "http://www.w3.org/2001/XMLSchema#date",
    "http://www.w3.org/2001/XMLSchema#time",
    "http://www.w3.org/2001/XMLSchema#gYear",
    "http://www.w3.org/2001/XMLSchema#gYearMonth",
    "http://www.w3.org/2001/XMLSchema#gMonth",
    "http://www.w3.org/2001/XMLSchema#gMonthDay",
    "http://www.w3.org/2001/XMLSchema#gDay",
    "http://www.w3.org/2001/XMLSchema#duration",
    "http://www.w3.org/2001/XMLSchema#dayTimeDuration",
    "http://www.w3.org/2001/XMLSchema#yearMonthDuration",
});

inline std::string_view datatype_of(TemporalType type) { return temporal_datatypes[static_cast<size_t>(type)]; }
std::optional<TemporalType> temporal_type(std::string_view datatype);

inline bool is_duration(TemporalType type) { return type >= TemporalType::duration; }
/// The first of the types that are ordered together: dateTimes, dateTimeStamps and dates are, and so are all durations.
inline TemporalType family_of(TemporalType type) {
  return type <= TemporalType::date ? TemporalType::date_time : is_duration(type) ? TemporalType::duration : type;
}
/// None for a duration.
CalendarParts calendar_parts(TemporalType type);

/// The value of a literal of one of XML Schema's types for dates, times and durations. It points into the literal.
struct Temporal {
  TemporalType type = TemporalType::date_time;
  DateTime moment;  ///< Unless it is a duration.
  Duration duration;

  bool is_duration() const { return xsd::is_duration(type); }
};

/// Nothing if the text is no lexical form of the type.
std::optional<Temporal> parse_temporal(std::string_view text, TemporalType type);
/// Nothing also for any other term.
std::optional<Temporal> parse_temporal(TermView term);
void append_canonical(std::string& out, const Temporal& value);
/// A cast. Nothing where XPath has none.
std::optional<Temporal> convert(const Temporal& value, TemporalType type);

/// `=`. Nothing is an error.
std::optional<bool> are_equal(const Temporal& left, const Temporal& right);
/// Whether one is a date without a zone, and the other a dateTime outside UTC. The date could mean the day in UTC, or
/// the day in that zone, and the W3C's tests of dates require that the two have no order.
bool leaves_the_zone_open(const Temporal& left, const Temporal& right);
/// `<` and its kin. Nothing is an error.
std::optional<std::strong_ordering> compare_temporals(const Temporal& left, const Temporal& right);

/// The order of ORDER BY: by family, and then by value. It agrees with `<` wherever that is no error.
std::strong_ordering compare_for_sorting(const Temporal& left, const Temporal& right);
/// A number above 0 that has this order. Nothing for fractions of a millisecond, for years in the millions, and for a
/// duration with both months and seconds.
std::optional<uint64_t> sorting_word(const Temporal& value);
/// Whole seconds that never descend along this order within a family.
int64_t rough_seconds(const Temporal& value);

}  // namespace asterism::xsd
