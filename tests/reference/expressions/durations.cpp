#include "tests/reference/expressions/durations.h"

#include <re2/re2.h>

#include <cmath>
#include <tuple>

#include <fmt/core.h>

#include "tests/reference/expressions/literals.h"
#include "tests/reference/expressions/moments.h"
#include "tests/reference/expressions/numeric.h"
#include "tests/reference/out_of_reach.h"

namespace asterism::reference {
namespace {

constexpr int64_t a_minute = 60'000;
constexpr int64_t an_hour = 60 * a_minute;
constexpr int64_t a_day = 24 * an_hour;

Term typed_literal(const std::string& text, const std::string& type) {
  return Term::literal(text, std::string(vocabulary::xsd) + type);
}

std::optional<Term> length_term(const Length& length) {
  if ((length.months < 0 && length.milliseconds > 0) || (length.months > 0 && length.milliseconds < 0))
    return std::nullopt;
  const int64_t months = std::abs(length.months);
  const int64_t rest = std::abs(length.milliseconds);
  const auto field = [](auto number, char letter) { return number != 0 ? fmt::format("{}{}", number, letter) : ""; };
  const std::string clock = field(rest % a_day / an_hour, 'H') + field(rest % an_hour / a_minute, 'M') +
                            field(static_cast<double>(rest % a_minute) / 1000, 'S');
  std::string text = field(months / 12, 'Y') + field(months % 12, 'M') + field(rest / a_day, 'D');
  if (!clock.empty()) text += "T" + clock;
  if (text.empty()) text = length.type == "yearMonthDuration" ? "0M" : "T0S";
  return typed_literal((length.months < 0 || length.milliseconds < 0 ? "-P" : "P") + text, length.type);
}

int64_t end_from(int year, int month, const Length& length) {
  return milliseconds_of(moved({.year = year, .month = month, .day = 1}, length.months, length.milliseconds));
}

bool go_together(const Length& left, const Length& right) {
  return left.type == right.type || left.type == "duration" || right.type == "duration";
}

std::optional<Term> moved_term(const std::optional<Moment>& start, const Length& by, int sign) {
  if (!start || start->type.starts_with('g')) return std::nullopt;
  if (start->type == "time" && (by.months != 0 || by.type == "yearMonthDuration")) return std::nullopt;
  return moment_term(moved(*start, sign * by.months, sign * by.milliseconds),
                     start->type == "dateTimeStamp" ? "dateTime" : start->type);
}

}  // namespace

std::optional<Length> length_of(const Term& term) {
  static const RE2 pattern(
      R"((-?)P(?:(\d{1,3})Y)?(?:(\d{1,4})M)?(?:(\d{1,6})D)?(?:T(?:(\d{1,6})H)?(?:(\d{1,6})M)?(?:(\d{1,9}(?:\.\d{1,3})?)S)?)?)");
  const std::string type =
      term.datatype.starts_with(vocabulary::xsd) ? term.datatype.substr(vocabulary::xsd.size()) : "";
  if (type != "duration" && type != "dayTimeDuration" && type != "yearMonthDuration") return std::nullopt;
  std::string sign, years, months, days, hours, minutes, seconds;
  if (!RE2::FullMatch(term.text, pattern, &sign, &years, &months, &days, &hours, &minutes, &seconds) ||
      term.text.ends_with('P') || term.text.ends_with('T') ||
      (type == "dayTimeDuration" && !(years + months).empty()) ||
      (type == "yearMonthDuration" && !(days + hours + minutes + seconds).empty())) {
    return std::nullopt;
  }
  const auto value = [&](const std::string& digits, int64_t unit) {
    return std::llround(std::stod(sign + "0" + digits) * static_cast<double>(unit));
  };
  return Length{value(years, 12) + value(months, 1),
                value(days, a_day) + value(hours, an_hour) + value(minutes, a_minute) + value(seconds, 1000), type};
}

std::optional<std::partial_ordering> compare_lengths(const Length& left, const Length& right) {
  if (!go_together(left, right)) return std::nullopt;
  const std::partial_ordering order = end_from(1696, 9, left) <=> end_from(1696, 9, right);
  for (const auto& [year, month] : {std::pair(1697, 2), {1903, 3}, {1903, 7}}) {
    if (order != (end_from(year, month, left) <=> end_from(year, month, right))) return std::nullopt;
  }
  return order;
}

std::partial_ordering order_lengths(const Length& left, const Length& right) {
  return std::tuple(end_from(1696, 9, left), left.months) <=> std::tuple(end_from(1696, 9, right), right.months);
}

std::optional<Term> time_arithmetic(Function function, const Term& left, const Term& right) {
  const std::optional<Length> first = length_of(left);
  const std::optional<Length> second = length_of(right);
  if (function == Function::multiply || function == Function::divide) {
    if ((first || is_number(left)) && (second || is_number(right))) throw OutOfReach("scaling a duration");
    return std::nullopt;
  }
  const int sign = function == Function::add ? 1 : -1;
  if (first && second) {
    if (!go_together(*first, *second)) return std::nullopt;
    return length_term({first->months + sign * second->months, first->milliseconds + sign * second->milliseconds,
                        first->type == second->type ? first->type : "duration"});
  }
  if (second) return moved_term(moment_of(left), *second, sign);
  if (first) return sign == 1 ? moved_term(moment_of(right), *first, 1) : std::nullopt;
  const std::optional<Moment> end = moment_of(left);
  const std::optional<Moment> start = moment_of(right);
  if (sign == 1 || !end || !start || end->type[0] == 'g' || end->type[0] != start->type[0]) return std::nullopt;
  return length_term({0, milliseconds_of(*end) - milliseconds_of(*start), "dayTimeDuration"});
}

std::optional<Term> length_function(Function function, const Length& length) {
  switch (function) {
    case Function::year: return integer_term(length.months / 12);
    case Function::month: return integer_term(length.months % 12);
    case Function::day: return integer_term(length.milliseconds / a_day);
    case Function::hours: return integer_term(length.milliseconds % a_day / an_hour);
    case Function::minutes: return integer_term(length.milliseconds % an_hour / a_minute);
    case Function::seconds:
      return canonical_number(
          typed_literal(fmt::format("{:.3f}", static_cast<double>(length.milliseconds % a_minute) / 1000), "decimal"));
    default: return std::nullopt;
  }
}

std::optional<Term> cast_to_time_type(const Term& term, const std::string& type) {
  const Term source = is_simple_string(term) ? typed_literal(term.text, type) : term;
  if (type.ends_with("uration")) {
    const std::optional<Length> length = length_of(source);
    if (!length) return std::nullopt;
    return length_term(
        {type == "dayTimeDuration" ? 0 : length->months, type == "yearMonthDuration" ? 0 : length->milliseconds, type});
  }
  const std::optional<Moment> moment = moment_of(source);
  if (!moment || (moment->type != type && !moment->type.starts_with("date"))) return std::nullopt;
  if ((type == "time" && moment->type == "date") || (type == "dateTimeStamp" && moment->zone.empty()))
    return std::nullopt;
  return moment_term(*moment, type);
}

}  // namespace asterism::reference
