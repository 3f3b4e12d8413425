#include "frontend/values/duration.h"

#include <algorithm>
#include <array>
#include <iterator>

#include "frontend/values/date_time.h"

namespace asterism::xsd {
namespace {

constexpr int64_t too_many_months = 1'200'000'000'000;
constexpr int64_t too_many_seconds = 3'155'695'200'000'000'000;
constexpr size_t most_fraction_digits = 1000;

/// Reads the fields of a lexical form in turn. Each may be missing.
class DurationScanner {
 public:
  explicit DurationScanner(std::string_view text) : rest_(text) {}

  bool accept(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  /// A number that is too large for any duration is cut down to one that still is.
  Int128 field(char letter) {
    const size_t size = std::min(rest_.find_first_not_of("0123456789"), rest_.size());
    if (size == 0 || !rest_.substr(size).starts_with(letter)) return 0;
    Int128 number = 0;
    for (const char digit : rest_.substr(0, size))
      number = std::min<Int128>(number * 10 + (digit - '0'), too_many_seconds);
    rest_.remove_prefix(size + 1);
    return number;
  }

  Decimal seconds() {
    const size_t point = rest_.find('.');
    if (point == std::string_view::npos) return Decimal(field('S'));
    const size_t end = rest_.find_first_not_of("0123456789", point + 1);
    if (end != rest_.size() - 1 || end == point + 1 || end - point - 1 > most_fraction_digits || rest_[end] != 'S')
      return {};
    const size_t before = rest_.size();
    const Decimal whole(field('.'));
    if (rest_.size() == before) return {};
    const std::string_view fraction = rest_.substr(0, rest_.size() - 1);
    rest_ = {};
    return whole + Decimal::of_digits(false, fraction, -std::ssize(fraction));
  }

  bool at_end() const { return rest_.empty(); }

 private:
  std::string_view rest_;
};

/// The days on which XML Schema starts two durations to compare them. The months that follow differ most in length.
const std::array<int64_t, 4>& starting_days() {
  static const std::array days{parse_date("1696-09-01")->local_seconds, parse_date("1697-02-01")->local_seconds,
                               parse_date("1903-03-01")->local_seconds, parse_date("1903-07-01")->local_seconds};
  return days;
}

Decimal length_from(int64_t start, const Duration& duration) {
  return Decimal(add_months(start, duration.months) - start) + duration.seconds;
}

}  // namespace

std::optional<Duration> Duration::of(const Decimal& months, const Decimal& seconds) {
  const auto is_below = [](const Decimal& number, int64_t limit) {
    return number < Decimal(limit) && number > Decimal(-limit);
  };
  if (months.sign() * seconds.sign() < 0 || !is_below(months, too_many_months) || !is_below(seconds, too_many_seconds))
    return std::nullopt;
  return Duration{months.to_int64().value(), seconds};
}

std::optional<Duration> parse_duration(std::string_view text, DurationParts parts) {
  DurationScanner scanner(text);
  const bool negative = scanner.accept('-');
  if (!scanner.accept('P') || text.ends_with('P') || text.ends_with('T')) return std::nullopt;
  Int128 months = 0;
  if (parts.months) {
    months = scanner.field('Y') * 12;
    months += scanner.field('M');
  }
  Int128 minutes = parts.seconds ? scanner.field('D') * 24 * 60 : 0;
  Decimal seconds;
  if (parts.seconds && scanner.accept('T')) {
    minutes += scanner.field('H') * 60;
    minutes += scanner.field('M');
    seconds = scanner.seconds();
  }
  if (!scanner.at_end()) return std::nullopt;
  const std::optional<Duration> duration = Duration::of(Decimal(months), Decimal(minutes * 60) + seconds);
  return duration && negative ? -*duration : duration;
}

DurationFields duration_fields(const Duration& duration) {
  const int64_t minutes = duration.seconds.truncated().to_int64().value() / 60;
  return {.years = duration.months / 12,
          .months = duration.months % 12,
          .days = minutes / 60 / 24,
          .hours = minutes / 60 % 24,
          .minutes = minutes % 60,
          .seconds = duration.seconds - Decimal(minutes * 60)};
}

void append_duration(std::string& out, const Duration& duration, DurationParts parts) {
  const bool negative = duration.months < 0 || duration.seconds.sign() < 0;
  const DurationFields fields = duration_fields(negative ? -duration : duration);
  const auto append = [&](int64_t number, char letter) {
    if (number != 0) out.append(std::to_string(number)).append(1, letter);
  };
  out += negative ? "-P" : "P";
  append(fields.years, 'Y');
  append(fields.months, 'M');
  append(fields.days, 'D');
  if (fields.hours != 0 || fields.minutes != 0 || fields.seconds.sign() != 0) out += 'T';
  append(fields.hours, 'H');
  append(fields.minutes, 'M');
  if (fields.seconds.sign() != 0) {
    fields.seconds.append_to(out);
    out += 'S';
  }
  if (duration == Duration()) out += parts.seconds ? "T0S" : "0M";
}

std::optional<std::strong_ordering> compare_durations(const Duration& left, const Duration& right) {
  if (left.months == right.months) return left.seconds <=> right.seconds;
  const auto order_from = [&](int64_t start) { return length_from(start, left) <=> length_from(start, right); };
  const std::strong_ordering order = order_from(starting_days().front());
  const bool is_certain = std::ranges::all_of(starting_days(), [&](int64_t day) { return order_from(day) == order; });
  return is_certain && order != 0 ? std::optional(order) : std::nullopt;
}

Decimal typical_length(const Duration& duration) {
  return duration.months == 0 ? duration.seconds : length_from(starting_days().front(), duration);
}

}  // namespace asterism::xsd
