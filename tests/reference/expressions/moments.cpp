#include "tests/reference/expressions/moments.h"

#include <re2/re2.h>

#include <chrono>
#include <cstdlib>
#include <utility>

#include "tests/reference/expressions/literals.h"
#include "tests/reference/expressions/numeric.h"

namespace asterism::reference {
namespace {

std::chrono::year_month_day calendar_day(const Moment& moment) {
  return std::chrono::year(moment.year) / moment.month / moment.day;
}

int zone_minutes(const std::string& zone) {
  if (zone.size() <= 1) return 0;
  return (std::stoi(zone.substr(1, 2)) * 60 + std::stoi(zone.substr(4))) * (zone[0] == '-' ? -1 : 1);
}

std::pair<int64_t, std::string> instant_of(const Moment& moment) {
  const int64_t days = std::chrono::sys_days(calendar_day(moment)).time_since_epoch().count();
  const int64_t minutes = (days * 24 + moment.hour) * 60 + moment.minute - zone_minutes(moment.zone);
  return {minutes * 60 + moment.second, moment.fraction};
}

Term zone_duration(int minutes) {
  std::string text = minutes < 0 ? "-PT" : "PT";
  if (minutes / 60 != 0) text += std::to_string(std::abs(minutes) / 60) + "H";
  if (minutes % 60 != 0) text += std::to_string(std::abs(minutes) % 60) + "M";
  return Term::literal(minutes == 0 ? "PT0S" : text, vocabulary::xsd_day_time_duration);
}

}  // namespace

std::optional<Moment> moment_of(const Term& term) {
  static const RE2 pattern(R"((-?\d{4})-(\d\d)-(\d\d)T([01]\d|2[0-4]):([0-5]\d):([0-5]\d)(?:\.(\d+))?)"
                           R"((Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?)");
  std::string text = term.text;
  if (term.datatype == vocabulary::xsd_date && text.size() >= 10) {
    text.insert(text[0] == '-' && text.size() > 10 ? 11 : 10, "T00:00:00");
  } else if (term.datatype != vocabulary::xsd_date_time) {
    return std::nullopt;
  }
  Moment moment;
  if (!RE2::FullMatch(text, pattern, &moment.year, &moment.month, &moment.day, &moment.hour, &moment.minute,
                      &moment.second, &moment.fraction, &moment.zone) ||
      !calendar_day(moment).ok()) {
    return std::nullopt;
  }
  while (moment.fraction.ends_with('0')) moment.fraction.pop_back();
  if (moment.hour < 24) return moment;
  if (moment.minute != 0 || moment.second != 0 || !moment.fraction.empty()) return std::nullopt;
  const std::chrono::year_month_day next(std::chrono::sys_days(calendar_day(moment)) + std::chrono::days(1));
  return Moment{.year = static_cast<int>(next.year()),
                .month = static_cast<int>(static_cast<unsigned>(next.month())),
                .day = static_cast<int>(static_cast<unsigned>(next.day())),
                .zone = moment.zone};
}

std::strong_ordering compare_moments(const Moment& left, const Moment& right) {
  return instant_of(left) <=> instant_of(right);
}

std::optional<Term> moment_function(Function function, const Term& argument) {
  const std::optional<Moment> moment = moment_of(argument);
  const bool needs_time = function == Function::hours || function == Function::minutes || function == Function::seconds;
  if (!moment || (needs_time && argument.datatype != vocabulary::xsd_date_time)) return std::nullopt;
  switch (function) {
    case Function::year: return integer_term(moment->year);
    case Function::month: return integer_term(moment->month);
    case Function::day: return integer_term(moment->day);
    case Function::hours: return integer_term(moment->hour);
    case Function::minutes: return integer_term(moment->minute);
    case Function::seconds:
      return canonical_number(
          Term::literal(std::to_string(moment->second) + "." + moment->fraction, vocabulary::xsd_decimal));
    case Function::tz: return Term::literal(moment->zone);
    default: return moment->zone.empty() ? std::nullopt : std::optional(zone_duration(zone_minutes(moment->zone)));
  }
}

}  // namespace asterism::reference
