#include "frontend/values/temporal.h"

#include <algorithm>
#include <cstdlib>

namespace asterism::xsd {
namespace {

DurationParts duration_parts(TemporalType type) {
  return {.months = type != TemporalType::day_time_duration, .seconds = type != TemporalType::year_month_duration};
}

bool is_date(const Temporal& value) { return value.type == TemporalType::date; }

/// Whether one date lacks a zone, and the choice of it could make the two equal. XSD leaves their equality open.
bool depend_on_zone(const DateTime& left, const DateTime& right) {
  return left.zone_minutes.has_value() != right.zone_minutes.has_value() &&
         std::abs(left.utc_seconds() - right.utc_seconds()) <= 14 * 3600;
}

std::optional<int64_t> whole_milliseconds(const DateTime& moment) {
  if (moment.fraction.size() > 3 || std::abs(moment.local_seconds) > INT64_MAX / 2000) return std::nullopt;
  int64_t milliseconds = moment.utc_seconds();
  for (size_t i = 0; i < 3; ++i)
    milliseconds = milliseconds * 10 + (i < moment.fraction.size() ? moment.fraction[i] - '0' : 0);
  return milliseconds;
}

}  // namespace

std::optional<TemporalType> temporal_type(std::string_view datatype) {
  const auto* found = std::ranges::find(temporal_datatypes, datatype);
  if (found == temporal_datatypes.end()) return std::nullopt;
  return static_cast<TemporalType>(found - temporal_datatypes.begin());
}

CalendarParts calendar_parts(TemporalType type) {
  switch (type) {
    case TemporalType::date_time:
    case TemporalType::date_time_stamp: return {.year = true, .month = true, .day = true, .time = true};
    case TemporalType::date: return {.year = true, .month = true, .day = true};
    case TemporalType::time: return {.time = true};
    case TemporalType::year: return {.year = true};
    case TemporalType::year_month: return {.year = true, .month = true};
    case TemporalType::month: return {.month = true};
    case TemporalType::month_day: return {.month = true, .day = true};
    case TemporalType::day: return {.day = true};
    default: return {};
  }
}

std::optional<Temporal> parse_temporal(std::string_view text, TemporalType type) {
  if (is_duration(type)) {
    std::optional<Duration> duration = parse_duration(text, duration_parts(type));
    return duration ? std::optional(Temporal{type, {}, std::move(*duration)}) : std::nullopt;
  }
  const std::optional<DateTime> moment = parse_parts(text, calendar_parts(type));
  if (!moment || (type == TemporalType::date_time_stamp && !moment->zone_minutes)) return std::nullopt;
  return Temporal{type, *moment};
}

std::optional<Temporal> parse_temporal(TermView term) {
  const std::optional<TemporalType> type = temporal_type(term.datatype);
  return type ? parse_temporal(term.text, *type) : std::nullopt;
}

void append_canonical(std::string& out, const Temporal& value) {
  if (value.is_duration()) return append_duration(out, value.duration, duration_parts(value.type));
  append_parts(out, value.moment, calendar_parts(value.type));
}

std::optional<Temporal> convert(const Temporal& value, TemporalType type) {
  if (value.type == type) return value;
  if (value.is_duration() && is_duration(type)) {
    const DurationParts parts = duration_parts(type);
    return Temporal{
        type, {}, {parts.months ? value.duration.months : 0, parts.seconds ? value.duration.seconds : Decimal()}};
  }
  if (family_of(value.type) != TemporalType::date_time || is_duration(type)) return std::nullopt;
  if (is_date(value) && type == TemporalType::time) return std::nullopt;
  if (type == TemporalType::date_time_stamp && !value.moment.zone_minutes) return std::nullopt;
  return Temporal{type, with_only(value.moment, calendar_parts(type))};
}

std::optional<bool> are_equal(const Temporal& left, const Temporal& right) {
  if (family_of(left.type) != family_of(right.type) || is_date(left) != is_date(right)) return false;
  if (left.is_duration()) return left.duration == right.duration;
  if (is_date(left) && depend_on_zone(left.moment, right.moment)) return std::nullopt;
  return compare_instants(left.moment, right.moment) == 0;
}

bool leaves_the_zone_open(const Temporal& left, const Temporal& right) {
  if (family_of(left.type) != family_of(right.type) || is_date(left) == is_date(right)) return false;
  const DateTime& date = (is_date(left) ? left : right).moment;
  const DateTime& date_time = (is_date(left) ? right : left).moment;
  return !date.zone_minutes && date_time.zone_minutes.value_or(0) != 0;
}

std::optional<std::strong_ordering> compare_temporals(const Temporal& left, const Temporal& right) {
  if (family_of(left.type) != family_of(right.type)) return std::nullopt;
  if (left.is_duration()) {
    const bool fit = left.type == right.type || std::min(left.type, right.type) == TemporalType::duration;
    return fit ? compare_durations(left.duration, right.duration) : std::nullopt;
  }
  if (leaves_the_zone_open(left, right)) return std::nullopt;
  return compare_instants(left.moment, right.moment);
}

std::strong_ordering compare_for_sorting(const Temporal& left, const Temporal& right) {
  if (const auto order = family_of(left.type) <=> family_of(right.type); order != 0) return order;
  if (!left.is_duration()) return compare_instants(left.moment, right.moment);
  const auto order = typical_length(left.duration) <=> typical_length(right.duration);
  return order != 0 ? order : left.duration.months <=> right.duration.months;
}

std::optional<uint64_t> sorting_word(const Temporal& value) {
  const Duration& duration = value.duration;
  if (duration.months != 0 && duration.seconds.sign() != 0) return std::nullopt;
  const std::optional<int64_t> milliseconds =
      value.is_duration() ? typical_length(duration).to_int64(3) : whole_milliseconds(value.moment);
  // From the top: 4 bits for the family, 58 for the time, and 2 that tell months from as many seconds.
  constexpr int64_t middle = int64_t{1} << 57;
  if (!milliseconds || *milliseconds <= -middle || *milliseconds >= middle) return std::nullopt;
  const uint64_t by_months = duration.months < 0 ? 0 : duration.months == 0 ? 1 : 2;
  return static_cast<uint64_t>(family_of(value.type)) << 60 | static_cast<uint64_t>(*milliseconds + middle) << 2 |
         by_months;
}

int64_t rough_seconds(const Temporal& value) {
  return value.is_duration() ? typical_length(value.duration).truncated().to_int64().value()
                             : value.moment.utc_seconds();
}

}  // namespace asterism::xsd
