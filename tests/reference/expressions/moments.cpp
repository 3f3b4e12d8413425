#include "tests/reference/expressions/moments.h"

#include <re2/re2.h>

#include <chrono>
#include <cstdlib>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "tests/reference/expressions/literals.h"
#include "tests/reference/expressions/numeric.h"
#include "tests/reference/out_of_reach.h"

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

/// Each type is a stretch of a dateTime's lexical form. These complete it.
struct MomentForm {
  std::string own;  ///< A pattern, whose group is that stretch.
  std::string before;
  std::string after;
};

const std::map<std::string, MomentForm>& moment_forms() {
  static const std::map<std::string, MomentForm> forms{{"dateTime", {R"((.*T[\d:.]+))"}},
                                                       {"dateTimeStamp", {R"((.*T[\d:.]+))"}},
                                                       {"date", {R"((-?\d+-\d\d-\d\d))", "", "T00:00:00"}},
                                                       {"time", {R"(([\d:.]+))", "1972-12-30T"}},
                                                       {"gYear", {R"((-?\d+))", "", "-01-01T00:00:00"}},
                                                       {"gYearMonth", {R"((-?\d+-\d\d))", "", "-01T00:00:00"}},
                                                       {"gMonth", {R"(--(\d\d))", "1972-", "-01T00:00:00"}},
                                                       {"gMonthDay", {R"(--(\d\d-\d\d))", "1972-", "T00:00:00"}},
                                                       {"gDay", {R"(---(\d\d))", "1972-12-", "T00:00:00"}}};
  return forms;
}

/// Empty if the term has no such form.
std::string as_date_time(const Term& term, const std::string& type) {
  static const std::map<std::string, RE2> patterns = [] {
    std::map<std::string, RE2> all;
    for (const auto& [name, form] : moment_forms()) all.try_emplace(name, form.own + R"((Z|[+-]\d\d:\d\d)?)");
    return all;
  }();
  std::string own, zone;
  if (!patterns.contains(type) || !RE2::FullMatch(term.text, patterns.at(type), &own, &zone)) return "";
  if (type == "dateTimeStamp" && zone.empty()) return "";
  return moment_forms().at(type).before + own + moment_forms().at(type).after + zone;
}

Moment on_day(Moment moment, std::chrono::year_month_day day) {
  moment.year = static_cast<int>(day.year());
  moment.month = static_cast<int>(static_cast<unsigned>(day.month()));
  moment.day = static_cast<int>(static_cast<unsigned>(day.day()));
  return moment;
}

bool has_field(const std::string& type, Function field) {
  const bool has_day = type.starts_with("date");
  switch (field) {
    case Function::year: return has_day || type.starts_with("gYear");
    case Function::month: return has_day || type.find("Month") != std::string::npos;
    case Function::day: return has_day || type.ends_with("Day");
    case Function::timezone:
    case Function::tz: return true;
    default: return type == "time" || type.starts_with("dateTime");
  }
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
  if (!term.datatype.starts_with(vocabulary::xsd)) return std::nullopt;
  Moment moment{.type = term.datatype.substr(vocabulary::xsd.size())};
  const std::string text = as_date_time(term, moment.type);
  if (!RE2::FullMatch(text, pattern, &moment.year, &moment.month, &moment.day, &moment.hour, &moment.minute,
                      &moment.second, &moment.fraction, &moment.zone) ||
      !calendar_day(moment).ok()) {
    return std::nullopt;
  }
  while (moment.fraction.ends_with('0')) moment.fraction.pop_back();
  if (moment.hour < 24) return moment;
  if (moment.minute != 0 || moment.second != 0 || !moment.fraction.empty()) return std::nullopt;
  moment.hour = 0;
  return moment.type == "time" ? moment : moved(moment, 0, 86'400'000);
}

int64_t milliseconds_of(const Moment& moment) {
  if (moment.fraction.size() > 3) throw OutOfReach("arithmetic on fractions of a millisecond");
  return instant_of(moment).first * 1000 + std::stoi((moment.fraction + "000").substr(0, 3));
}

Moment moved(const Moment& moment, int64_t months, int64_t milliseconds) {
  namespace chrono = std::chrono;
  chrono::year_month_day day = calendar_day(moment) + chrono::months(months);
  if (!day.ok()) day = day.year() / day.month() / chrono::last;
  Moment start = on_day(moment, day);
  start.zone.clear();
  const chrono::sys_time<chrono::milliseconds> end(chrono::milliseconds(milliseconds_of(start) + milliseconds));
  const chrono::sys_days midnight = chrono::floor<chrono::days>(end);
  const chrono::hh_mm_ss clock(end - midnight);
  Moment result = on_day(moment, midnight);
  if (std::abs(result.year) > 9999) throw OutOfReach("a year of five digits");
  result.hour = static_cast<int>(clock.hours().count());
  result.minute = static_cast<int>(clock.minutes().count());
  result.second = static_cast<int>(clock.seconds().count());
  result.fraction = fmt::format("{:03}", clock.subseconds().count());
  while (result.fraction.ends_with('0')) result.fraction.pop_back();
  return result;
}

Term moment_term(const Moment& moment, const std::string& type) {
  const std::string year = fmt::format("{}{:04}", moment.year < 0 ? "-" : "", std::abs(moment.year));
  const std::string month = fmt::format("-{:02}", moment.month);
  const std::string day = fmt::format("-{:02}", moment.day);
  const std::string clock = fmt::format("{:02}:{:02}:{:02}{}{}", moment.hour, moment.minute, moment.second,
                                        moment.fraction.empty() ? "" : ".", moment.fraction);
  const std::map<std::string, std::string> texts{
      {"date", year + month + day}, {"time", clock},         {"gYear", year},
      {"gYearMonth", year + month}, {"gMonth", "-" + month}, {"gMonthDay", "-" + month + day},
      {"gDay", "--" + day}};
  const std::string text = texts.contains(type) ? texts.at(type) : year + month + day + "T" + clock;
  const std::string zone = !moment.zone.empty() && zone_minutes(moment.zone) == 0 ? "Z" : moment.zone;
  return Term::literal(text + zone, std::string(vocabulary::xsd) + type);
}

std::strong_ordering compare_moments(const Moment& left, const Moment& right) {
  return instant_of(left) <=> instant_of(right);
}

std::optional<Term> moment_function(Function function, const Term& argument) {
  const std::optional<Moment> moment = moment_of(argument);
  if (!moment || !has_field(moment->type, function)) return std::nullopt;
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
