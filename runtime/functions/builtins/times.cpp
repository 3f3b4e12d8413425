#include <chrono>
#include <string>

#include <fmt/core.h>

#include "runtime/functions/builtins/builtins.h"

namespace asterism::functions {
namespace {

Operand zone_as_duration(Call& call, int minutes) {
  return call.result.temporal(
      xsd::TemporalLiteral::of({xsd::TemporalType::day_time_duration, {}, {0, xsd::Decimal(minutes * 60)}}));
}

Operand duration_field(Call& call, const xsd::Duration& duration) {
  const xsd::DurationFields fields = xsd::duration_fields(duration);
  switch (call.function) {
    case Function::year: return integer_operand(fields.years);
    case Function::month: return integer_operand(fields.months);
    case Function::day: return integer_operand(fields.days);
    case Function::hours: return integer_operand(fields.hours);
    case Function::minutes: return integer_operand(fields.minutes);
    default: return call.result.number(xsd::Number::of_decimal(fields.seconds));
  }
}

}  // namespace

Operand now(Call& call) {
  const std::chrono::microseconds instant(call.environment.now_microseconds);
  const auto seconds = std::chrono::floor<std::chrono::seconds>(instant);
  std::string fraction = fmt::format("{:06}", (instant - seconds).count());
  fraction.erase(fraction.find_last_not_of('0') + 1);
  const xsd::TemporalType type = call.function == Function::current_date   ? xsd::TemporalType::date
                                 : call.function == Function::current_time ? xsd::TemporalType::time
                                                                           : xsd::TemporalType::date_time;
  const auto literal = xsd::TemporalLiteral::of({type, {seconds.count(), fraction, 0}});
  return value_operand(call.terms.intern({TermKind::literal, literal.text, xsd::datatype_of(type)}));
}

Operand implicit_timezone(Call& call) { return zone_as_duration(call, 0); }

Operand time_field(Call& call) {
  const xsd::Temporal* time = call[0].temporal();
  if (time == nullptr) return expression_error;
  if (time->is_duration()) return duration_field(call, time->duration);
  const xsd::CalendarParts has = xsd::calendar_parts(time->type);
  const xsd::CalendarFields fields = xsd::calendar_fields(time->moment);
  switch (call.function) {
    case Function::year: return has.year ? integer_operand(fields.year) : expression_error;
    case Function::month: return has.month ? integer_operand(fields.month) : expression_error;
    case Function::day: return has.day ? integer_operand(fields.day) : expression_error;
    case Function::hours: return has.time ? integer_operand(fields.hour) : expression_error;
    case Function::minutes: return has.time ? integer_operand(fields.minute) : expression_error;
    default:
      return has.time ? call.result.number(xsd::Number::of_decimal(xsd::seconds_of_minute(time->moment)))
                      : expression_error;
  }
}

Operand time_zone(Call& call) {
  const xsd::Temporal* time = call[0].temporal();
  if (time == nullptr || time->is_duration()) return expression_error;
  const std::optional<int> zone = time->moment.zone_minutes;
  if (call.function == Function::timezone) return zone ? zone_as_duration(call, *zone) : expression_error;
  const std::string_view text = call[0].text();
  if (zone) call.result.append(text.substr(text.find_last_of("Z+-")));
  return call.result.as_string();
}

Operand adjust(Call& call) {
  const xsd::Temporal* time = call[0].temporal();
  if (time == nullptr) return expression_error;
  if (call.size() == 1) return call.result.temporal(xsd::adjust(*time, 0));
  // The empty string stands for XPath's empty sequence, which takes the zone away.
  if (call[1].is(TermClass::string) && call[1].text().empty())
    return call.result.temporal(xsd::adjust(*time, std::nullopt));
  const std::optional<int> zone =
      call[1].temporal() != nullptr ? xsd::as_zone_minutes(*call[1].temporal()) : std::nullopt;
  return zone ? call.result.temporal(xsd::adjust(*time, zone)) : expression_error;
}

Operand temporal_arithmetic(Call& call) {
  const xsd::Temporal* left = call[0].temporal();
  const xsd::Temporal* right = call[1].temporal();
  CallResult& result = call.result;
  if (left != nullptr && right != nullptr) {
    if (call.function == Function::add) return result.temporal(xsd::add(*left, *right));
    if (call.function == Function::subtract) return result.temporal(xsd::subtract(*left, *right));
    if (call.function == Function::combine_date_time) return result.temporal(xsd::combine(*left, *right));
    const std::optional<xsd::Number> ratio =
        call.function == Function::divide ? xsd::divide(*left, *right) : std::nullopt;
    return ratio ? result.number(*ratio) : expression_error;
  }
  if (left != nullptr && call[1].is(TermClass::numeric)) {
    if (call.function == Function::multiply) return result.temporal(xsd::multiply(*left, call[1].number()));
    if (call.function == Function::divide) return result.temporal(xsd::divide(*left, call[1].number()));
  }
  if (right != nullptr && call[0].is(TermClass::numeric) && call.function == Function::multiply)
    return result.temporal(xsd::multiply(*right, call[0].number()));
  return expression_error;
}

Operand signed_duration(Call& call) {
  const bool negates = call.function == Function::unary_minus;
  if (call[0].temporal() == nullptr || (!negates && call.function != Function::unary_plus)) return expression_error;
  return call.result.temporal(xsd::multiply(*call[0].temporal(), xsd::Number::of_integer(negates ? -1 : 1)));
}

}  // namespace asterism::functions
