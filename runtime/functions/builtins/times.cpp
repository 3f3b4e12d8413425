#include <chrono>
#include <cstdlib>
#include <iterator>
#include <string>

#include <fmt/core.h>

#include "frontend/vocabulary.h"
#include "runtime/functions/builtins/builtins.h"

namespace asterism::functions {

Operand now(Call& call) {
  const std::chrono::microseconds instant(call.environment.now_microseconds);
  const auto seconds = std::chrono::floor<std::chrono::seconds>(instant);
  std::string fraction = fmt::format("{:06}", (instant - seconds).count());
  fraction.erase(fraction.find_last_not_of('0') + 1);
  std::string text;
  xsd::append_date_time(text, {seconds.count(), fraction, 0});
  return value_operand(call.terms.intern({TermKind::literal, text, vocabulary::xsd_date_time}));
}

Operand time_field(Call& call) {
  const bool of_day =
      call.function == Function::year || call.function == Function::month || call.function == Function::day;
  if (!call[0].is(TermClass::date_time) && !(of_day && call[0].is(TermClass::date))) return expression_error;
  const xsd::DateTime& time = call[0].time();
  const xsd::CalendarFields fields = xsd::calendar_fields(time);
  switch (call.function) {
    case Function::year: return integer_operand(fields.year);
    case Function::month: return integer_operand(fields.month);
    case Function::day: return integer_operand(fields.day);
    case Function::hours: return integer_operand(fields.hour);
    case Function::minutes: return integer_operand(fields.minute);
    default: {
      const auto fraction = xsd::Decimal::of_digits(false, time.fraction, -std::ssize(time.fraction));
      return call.result.number(xsd::Number::of_decimal(xsd::Decimal(fields.second) + fraction));
    }
  }
}

Operand time_zone(Call& call) {
  if (!call[0].is(TermClass::date_time) && !call[0].is(TermClass::date)) return expression_error;
  const std::optional<int> zone = call[0].time().zone_minutes;
  if (call.function == Function::tz) {
    const std::string_view text = call[0].text();
    if (zone) call.result.append(text.substr(text.find_last_of("Z+-")));
    return call.result.as_string();
  }
  if (!zone) return expression_error;
  const int minutes = std::abs(*zone);
  call.result.append(*zone < 0 ? "-PT" : "PT");
  if (minutes >= 60) call.result.append(std::to_string(minutes / 60)).append("H");
  if (minutes % 60 != 0) call.result.append(std::to_string(minutes % 60)).append("M");
  if (minutes == 0) call.result.append("0S");
  return call.result.as_literal(vocabulary::xsd_day_time_duration);
}

}  // namespace asterism::functions
