#include "frontend/values/date_time.h"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace asterism::xsd {
namespace {

constexpr size_t max_year_digits = 11;
constexpr int64_t first_year_too_long = 100'000'000'000;
constexpr int64_t seconds_per_day = 86'400;
constexpr int64_t days_per_400_years = 146'097;

constexpr int64_t floor_divide(int64_t number, int64_t divisor) { return number / divisor - (number % divisor < 0); }

/// The days from the start of the year 0 to the start of another.
constexpr int64_t days_before_year(int64_t year) {
  return year * 365 + floor_divide(year + 3, 4) - floor_divide(year + 99, 100) + floor_divide(year + 399, 400);
}

/// The month is from 1 to 13.
int days_before_month(int64_t year, int month) {
  static constexpr std::array days{0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
  return days[month - 1] + (month > 2 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
}

/// Reads the parts of a lexical form in turn, and remembers whether any was wrong.
class DateTimeScanner {
 public:
  explicit DateTimeScanner(std::string_view text) : rest_(text) {}

  void date() {
    const bool negative = accept('-');
    const std::string_view year_text = digits();
    require(year_text.size() == 4 || (year_text.size() > 4 && year_text[0] != '0'));
    require(year_text.size() <= max_year_digits);
    int64_t year = 0;
    for (const char digit : year_text.substr(0, max_year_digits)) year = year * 10 + (digit - '0');
    if (negative) year = -year;
    const int month = field_after('-', 1, 12);
    const int day = field_after('-', 1, days_before_month(year, month + 1) - days_before_month(year, month));
    const int64_t days = days_before_year(year) - days_before_year(1970) + days_before_month(year, month) + day - 1;
    time_.local_seconds = days * seconds_per_day;
  }

  void time_of_day() {
    int64_t seconds = field_after('T', 0, 24) * 3600;
    seconds += field_after(':', 0, 59) * 60;
    seconds += field_after(':', 0, 59);
    if (accept('.')) {
      const std::string_view fraction = digits();
      require(!fraction.empty());
      time_.fraction = fraction.substr(0, fraction.find_last_not_of('0') + 1);
    }
    require(seconds < seconds_per_day || (seconds == seconds_per_day && time_.fraction.empty()));
    time_.local_seconds += seconds;
    // 24:00:00 is in the next day, and so perhaps in the next year.
    require(time_.local_seconds < (days_before_year(first_year_too_long) - days_before_year(1970)) * seconds_per_day);
  }

  std::optional<DateTime> zone_and_end() {
    if (accept('Z')) {
      time_.zone_minutes = 0;
    } else if (!rest_.empty()) {
      const bool negative = rest_[0] == '-';
      int minutes = field_after(negative ? '-' : '+', 0, 14) * 60;
      minutes += field_after(':', 0, 59);
      require(minutes <= 14 * 60);
      time_.zone_minutes = negative ? -minutes : minutes;
    }
    if (!valid_ || !rest_.empty()) return std::nullopt;
    return time_;
  }

 private:
  void require(bool holds) { valid_ = valid_ && holds; }

  bool accept(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view digits() {
    size_t count = 0;
    while (count < rest_.size() && rest_[count] >= '0' && rest_[count] <= '9') ++count;
    const std::string_view found = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return found;
  }

  /// Two digits. The result is within the bounds even if the text is wrong.
  int field_after(char separator, int least, int greatest) {
    require(accept(separator));
    const std::string_view text = digits();
    const int value = text.size() == 2 ? (text[0] - '0') * 10 + (text[1] - '0') : -1;
    require(value >= least && value <= greatest);
    return std::clamp(value, least, greatest);
  }

  std::string_view rest_;
  DateTime time_;
  bool valid_ = true;
};

void append_field(std::string& out, char separator, int value) {
  out += separator;
  out += static_cast<char>('0' + value / 10);
  out += static_cast<char>('0' + value % 10);
}

void append_day(std::string& out, const CalendarFields& fields) {
  if (fields.year < 0) out += '-';
  const std::string year = std::to_string(std::abs(fields.year));
  out.append(4 - std::min<size_t>(year.size(), 4), '0').append(year);
  append_field(out, '-', fields.month);
  append_field(out, '-', fields.day);
}

void append_zone(std::string& out, std::optional<int> minutes) {
  if (minutes == 0) {
    out += 'Z';
  } else if (minutes) {
    append_field(out, *minutes < 0 ? '-' : '+', std::abs(*minutes) / 60);
    append_field(out, ':', std::abs(*minutes) % 60);
  }
}

}  // namespace

std::optional<DateTime> parse_date_time(std::string_view text) {
  DateTimeScanner scanner(text);
  scanner.date();
  scanner.time_of_day();
  return scanner.zone_and_end();
}

std::optional<DateTime> parse_date(std::string_view text) {
  DateTimeScanner scanner(text);
  scanner.date();
  return scanner.zone_and_end();
}

CalendarFields calendar_fields(const DateTime& time) {
  const int64_t days_since_1970 = floor_divide(time.local_seconds, seconds_per_day);
  const auto second = static_cast<int>(time.local_seconds - days_since_1970 * seconds_per_day);
  const int64_t days = days_since_1970 + days_before_year(1970);
  // The mean length of a year gives the year, or one beside it.
  int64_t year = floor_divide(days * 400, days_per_400_years) + 1;
  while (days_before_year(year) > days) --year;
  const auto day = static_cast<int>(days - days_before_year(year));
  int month = day / 31 + 1;
  if (days_before_month(year, month + 1) <= day) ++month;
  return {year, month, day - days_before_month(year, month) + 1, second / 3600, second / 60 % 60, second % 60};
}

std::strong_ordering compare_instants(const DateTime& left, const DateTime& right) {
  const auto order = left.utc_seconds() <=> right.utc_seconds();
  return order != 0 ? order : left.fraction <=> right.fraction;
}

void append_date_time(std::string& out, const DateTime& time) {
  const CalendarFields fields = calendar_fields(time);
  append_day(out, fields);
  append_field(out, 'T', fields.hour);
  append_field(out, ':', fields.minute);
  append_field(out, ':', fields.second);
  if (!time.fraction.empty()) out.append(1, '.').append(time.fraction);
  append_zone(out, time.zone_minutes);
}

void append_date(std::string& out, const DateTime& time) {
  append_day(out, calendar_fields(time));
  append_zone(out, time.zone_minutes);
}

}  // namespace asterism::xsd
