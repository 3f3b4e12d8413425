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

int days_in_month(int64_t year, int month) {
  return days_before_month(year, month + 1) - days_before_month(year, month);
}

int64_t start_of_day(int64_t year, int month, int day) {
  return (days_before_year(year) - days_before_year(1970) + days_before_month(year, month) + day - 1) * seconds_per_day;
}

int64_t second_of_day(int64_t seconds) { return seconds - floor_divide(seconds, seconds_per_day) * seconds_per_day; }

constexpr CalendarParts parts_of_date{.year = true, .month = true, .day = true};
constexpr CalendarParts parts_of_date_time{.year = true, .month = true, .day = true, .time = true};
constexpr int64_t missing_year = 1972;
constexpr int missing_month(CalendarParts parts) { return parts.year ? 1 : 12; }

/// Reads the parts of a lexical form in turn, and remembers whether any was wrong.
class DateTimeScanner {
 public:
  explicit DateTimeScanner(std::string_view text) : rest_(text) {}

  void date(CalendarParts parts) {
    // A hyphen stands for a missing year or month before a later field.
    const int64_t year = parts.year ? signed_year() : missing_year;
    if (!parts.year && (parts.month || parts.day)) require(accept('-'));
    const int month = parts.month ? field_after('-', 1, 12) : missing_month(parts);
    if (!parts.month && parts.day) require(accept('-'));
    const int day = parts.day ? field_after('-', 1, days_in_month(year, month)) : 1;
    time_.local_seconds = start_of_day(year, month, day);
  }

  void time_of_day(bool after_date) {
    if (after_date) require(accept('T'));
    int64_t seconds = field(0, 24) * 3600;
    seconds += field_after(':', 0, 59) * 60;
    seconds += field_after(':', 0, 59);
    if (accept('.')) {
      const std::string_view fraction = digits();
      require(!fraction.empty());
      time_.fraction = fraction.substr(0, fraction.find_last_not_of('0') + 1);
    }
    require(seconds < seconds_per_day || (seconds == seconds_per_day && time_.fraction.empty()));
    // 24:00:00 is in the next day, and so perhaps in the next year.
    time_.local_seconds += after_date ? seconds : seconds % seconds_per_day;
    require(has_writable_year(time_.local_seconds));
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

  int64_t signed_year() {
    const bool negative = accept('-');
    const std::string_view text = digits();
    require(text.size() == 4 || (text.size() > 4 && text[0] != '0'));
    require(text.size() <= max_year_digits);
    int64_t year = 0;
    for (const char digit : text.substr(0, max_year_digits)) year = year * 10 + (digit - '0');
    return negative ? -year : year;
  }

  int field_after(char separator, int least, int greatest) {
    require(accept(separator));
    return field(least, greatest);
  }

  /// Two digits. The result is within the bounds even if the text is wrong.
  int field(int least, int greatest) {
    const std::string_view text = digits();
    const int value = text.size() == 2 ? (text[0] - '0') * 10 + (text[1] - '0') : -1;
    require(value >= least && value <= greatest);
    return std::clamp(value, least, greatest);
  }

  std::string_view rest_;
  DateTime time_;
  bool valid_ = true;
};

void append_field(std::string& out, std::string_view separator, int value) {
  out += separator;
  out += static_cast<char>('0' + value / 10);
  out += static_cast<char>('0' + value % 10);
}

void append_year(std::string& out, int64_t year) {
  if (year < 0) out += '-';
  const std::string digits = std::to_string(std::abs(year));
  out.append(4 - std::min<size_t>(digits.size(), 4), '0').append(digits);
}

void append_zone(std::string& out, std::optional<int> minutes) {
  if (minutes == 0) {
    out += 'Z';
  } else if (minutes) {
    append_field(out, *minutes < 0 ? "-" : "+", std::abs(*minutes) / 60);
    append_field(out, ":", std::abs(*minutes) % 60);
  }
}

}  // namespace

std::optional<DateTime> parse_parts(std::string_view text, CalendarParts parts) {
  DateTimeScanner scanner(text);
  scanner.date(parts);
  if (parts.time) scanner.time_of_day(parts.day);
  return scanner.zone_and_end();
}

std::optional<DateTime> parse_date_time(std::string_view text) { return parse_parts(text, parts_of_date_time); }
std::optional<DateTime> parse_date(std::string_view text) { return parse_parts(text, parts_of_date); }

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

DateTime with_only(DateTime time, CalendarParts parts) {
  const CalendarFields fields = calendar_fields(time);
  const int64_t midnight = start_of_day(parts.year ? fields.year : missing_year,
                                        parts.month ? fields.month : missing_month(parts), parts.day ? fields.day : 1);
  time.local_seconds = midnight + (parts.time ? second_of_day(time.local_seconds) : 0);
  if (!parts.time) time.fraction = {};
  return time;
}

int64_t add_months(int64_t local_seconds, int64_t months) {
  const CalendarFields fields = calendar_fields({local_seconds});
  const int64_t count = fields.year * 12 + fields.month - 1 + months;
  const int64_t year = floor_divide(count, 12);
  const int month = static_cast<int>(count - year * 12) + 1;
  return start_of_day(year, month, std::min(fields.day, days_in_month(year, month))) + second_of_day(local_seconds);
}

bool has_writable_year(int64_t local_seconds) {
  constexpr int64_t first = (days_before_year(1 - first_year_too_long) - days_before_year(1970)) * seconds_per_day;
  constexpr int64_t end = (days_before_year(first_year_too_long) - days_before_year(1970)) * seconds_per_day;
  return local_seconds >= first && local_seconds < end;
}

std::strong_ordering compare_instants(const DateTime& left, const DateTime& right) {
  const auto order = left.utc_seconds() <=> right.utc_seconds();
  return order != 0 ? order : left.fraction <=> right.fraction;
}

void append_parts(std::string& out, const DateTime& time, CalendarParts parts) {
  const CalendarFields fields = calendar_fields(time);
  if (parts.year) append_year(out, fields.year);
  if (parts.month) append_field(out, parts.year ? "-" : "--", fields.month);
  if (parts.day) append_field(out, parts.month ? "-" : "---", fields.day);
  if (parts.time) {
    append_field(out, parts.day ? "T" : "", fields.hour);
    append_field(out, ":", fields.minute);
    append_field(out, ":", fields.second);
    if (!time.fraction.empty()) out.append(1, '.').append(time.fraction);
  }
  append_zone(out, time.zone_minutes);
}

void append_date_time(std::string& out, const DateTime& time) { append_parts(out, time, parts_of_date_time); }
void append_date(std::string& out, const DateTime& time) { append_parts(out, time, parts_of_date); }

}  // namespace asterism::xsd
