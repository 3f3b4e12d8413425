#include "frontend/values/temporal_arithmetic.h"

#include <cmath>
#include <iterator>

#include "frontend/values/arithmetic.h"

namespace asterism::xsd {
namespace {

using Result = std::optional<TemporalLiteral>;

Decimal with_fraction(int64_t seconds, const DateTime& moment) {
  return Decimal(seconds) + Decimal::of_digits(false, moment.fraction, -std::ssize(moment.fraction));
}

Result duration_literal(TemporalType type, const Decimal& months, const Decimal& seconds) {
  const std::optional<Duration> duration = Duration::of(round_to_nearest(Number::of_decimal(months)).exact, seconds);
  return duration ? Result(TemporalLiteral::of({type, {}, *duration})) : std::nullopt;
}

/// A computed dateTime need not have a zone, so it is no dateTimeStamp.
Result moment_literal(TemporalType type, const DateTime& moment) {
  if (!has_writable_year(moment.local_seconds)) return std::nullopt;
  return TemporalLiteral::of({type == TemporalType::date_time_stamp ? TemporalType::date_time : type, moment});
}

bool takes_arithmetic(const Temporal& moment) { return moment.type <= TemporalType::time; }

Result shifted(const Temporal& start, const Temporal& by) {
  const bool has_months = by.type == TemporalType::year_month_duration || by.duration.months != 0;
  if (!takes_arithmetic(start) || (start.type == TemporalType::time && has_months)) return std::nullopt;
  const int64_t after_months = add_months(start.moment.local_seconds, by.duration.months);
  const Decimal end = with_fraction(after_months, start.moment) + by.duration.seconds;
  const Decimal whole = round_down(Number::of_decimal(end)).exact;
  const std::optional<int64_t> seconds = whole.to_int64();
  if (!seconds) return std::nullopt;
  // This writes `0`, or `0.` and the digits.
  std::string fraction;
  (end - whole).append_to(fraction);
  fraction.erase(0, 2);
  return moment_literal(start.type, {*seconds, fraction, start.moment.zone_minutes});
}

}  // namespace

TemporalLiteral TemporalLiteral::of(const Temporal& value) {
  TemporalLiteral literal{value.type};
  append_canonical(literal.text, value);
  return literal;
}

std::optional<TemporalType> type_of_sum(TemporalType left, TemporalType right) {
  if (left == right) return left;
  return std::min(left, right) == TemporalType::duration ? std::optional(TemporalType::duration) : std::nullopt;
}

Result add(const Temporal& left, const Temporal& right) {
  if (left.is_duration() != right.is_duration())
    return left.is_duration() ? shifted(right, left) : shifted(left, right);
  const std::optional<TemporalType> type = left.is_duration() ? type_of_sum(left.type, right.type) : std::nullopt;
  if (!type) return std::nullopt;
  return duration_literal(*type, Decimal(left.duration.months + right.duration.months),
                          left.duration.seconds + right.duration.seconds);
}

Result subtract(const Temporal& left, const Temporal& right) {
  if (right.is_duration()) return add(left, {right.type, {}, -right.duration});
  if (!takes_arithmetic(left) || family_of(left.type) != family_of(right.type)) return std::nullopt;
  const auto instant = [](const DateTime& moment) { return with_fraction(moment.utc_seconds(), moment); };
  return duration_literal(TemporalType::day_time_duration, {}, instant(left.moment) - instant(right.moment));
}

Result multiply(const Temporal& duration, const Number& factor) {
  const std::optional<Number> exact = convert(factor, NumericType::decimal);
  if (!duration.is_duration() || !exact) return std::nullopt;
  return duration_literal(duration.type, Decimal(duration.duration.months) * exact->exact,
                          duration.duration.seconds * exact->exact);
}

Result divide(const Temporal& duration, const Number& divisor) {
  if (std::isinf(divisor.floating)) return multiply(duration, Number::of_integer(0));
  const std::optional<Number> exact = convert(divisor, NumericType::decimal);
  if (!duration.is_duration() || !exact || exact->exact.sign() == 0) return std::nullopt;
  return duration_literal(duration.type, *Decimal(duration.duration.months).divided_by(exact->exact),
                          *duration.duration.seconds.divided_by(exact->exact));
}

std::optional<Number> divide(const Temporal& left, const Temporal& right) {
  if (!left.is_duration() || !right.is_duration() || !type_of_sum(left.type, right.type)) return std::nullopt;
  const Duration& top = left.duration;
  const Duration& bottom = right.duration;
  if (top.months == 0 && bottom.months == 0)
    return divide(Number::of_decimal(top.seconds), Number::of_decimal(bottom.seconds));
  if (top.seconds.sign() != 0 || bottom.seconds.sign() != 0) return std::nullopt;
  return divide(Number::of_integer(top.months), Number::of_integer(bottom.months));
}

Result adjust(const Temporal& value, std::optional<int> zone_minutes) {
  if (value.is_duration()) return std::nullopt;
  DateTime moment = value.moment;
  if (moment.zone_minutes && zone_minutes) moment.local_seconds = moment.utc_seconds() + int64_t{*zone_minutes} * 60;
  moment.zone_minutes = zone_minutes;
  return moment_literal(value.type, moment);
}

std::optional<int> as_zone_minutes(const Temporal& value) {
  const std::optional<int64_t> seconds = value.duration.seconds.to_int64();
  if (!value.is_duration() || value.type == TemporalType::year_month_duration || value.duration.months != 0)
    return std::nullopt;
  if (!seconds || *seconds % 60 != 0 || std::abs(*seconds) > 14 * 3600) return std::nullopt;
  return static_cast<int>(*seconds / 60);
}

Result combine(const Temporal& date, const Temporal& time) {
  if (date.type != TemporalType::date || time.type != TemporalType::time) return std::nullopt;
  const std::optional<int> zone = date.moment.zone_minutes ? date.moment.zone_minutes : time.moment.zone_minutes;
  if (time.moment.zone_minutes && time.moment.zone_minutes != zone) return std::nullopt;
  const int64_t since_midnight = time.moment.local_seconds - with_only(time.moment, {}).local_seconds;
  return moment_literal(TemporalType::date_time,
                        {date.moment.local_seconds + since_midnight, time.moment.fraction, zone});
}

Decimal seconds_of_minute(const DateTime& moment) { return with_fraction(calendar_fields(moment).second, moment); }

}  // namespace asterism::xsd
