#pragma once

#include <optional>
#include <string>

#include "frontend/values/number.h"
#include "frontend/values/temporal.h"

// XPath's operations on dates, times and durations. Each gives nothing for operands that it is not defined on, and for
// a result that its type cannot hold. An xsd:duration is taken wherever one of its two subtypes is.
namespace asterism::xsd {

/// A result, in its canonical form.
struct TemporalLiteral {
  TemporalType type{};
  std::string text;

  static TemporalLiteral of(const Temporal& value);
};

/// Two durations, or a duration and a dateTime, a date or a time.
std::optional<TemporalLiteral> add(const Temporal& left, const Temporal& right);
/// The same with the duration on the right, and the time between two dateTimes or dates, or two times.
std::optional<TemporalLiteral> subtract(const Temporal& left, const Temporal& right);
/// These two round to whole months.
std::optional<TemporalLiteral> multiply(const Temporal& duration, const Number& factor);
std::optional<TemporalLiteral> divide(const Temporal& duration, const Number& divisor);
/// Two durations of only months, or of only seconds.
std::optional<Number> divide(const Temporal& left, const Temporal& right);

/// The type of the sum of two durations, if they have one.
std::optional<TemporalType> type_of_sum(TemporalType left, TemporalType right);

/// The same instant in another zone. If the value has no zone or is to have none, its clock stays as it is.
std::optional<TemporalLiteral> adjust(const Temporal& value, std::optional<int> zone_minutes);
/// Nothing unless it is a duration of whole minutes, and at most 14 hours.
std::optional<int> as_zone_minutes(const Temporal& value);
/// The dateTime of a date and a time whose zones do not differ.
std::optional<TemporalLiteral> combine(const Temporal& date, const Temporal& time);

/// The seconds of a moment's minute, with their fraction.
Decimal seconds_of_minute(const DateTime& moment);

}  // namespace asterism::xsd
