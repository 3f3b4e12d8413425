#include "frontend/values/date_time.h"

#include <chrono>
#include <string>

#include <gtest/gtest.h>

namespace asterism::xsd {
namespace {

TEST(DateTime, TheCalendarIsTheStandardLibrarys) {
  for (int64_t days = -900'000; days < 200'000; days += days > 0 && days < 15'000 ? 1 : 37) {
    const DateTime time{days * 86'400};
    const std::chrono::year_month_day expected{std::chrono::sys_days{std::chrono::days{days}}};
    const CalendarFields fields = calendar_fields(time);
    ASSERT_EQ(fields.year, static_cast<int>(expected.year()));
    ASSERT_EQ(fields.month, static_cast<unsigned>(expected.month()));
    ASSERT_EQ(fields.day, static_cast<unsigned>(expected.day()));
    std::string text;
    append_date(text, time);
    ASSERT_EQ(parse_date(text).value().local_seconds, time.local_seconds) << text;
  }
}

TEST(DateTime, CanonicalFormsKeepTheZone) {
  const auto canonical = [](std::string_view text) {
    std::string out;
    append_date_time(out, parse_date_time(text).value());
    return out;
  };
  EXPECT_EQ(canonical("1999-12-31T24:00:00.00+00:00"), "2000-01-01T00:00:00Z");
  EXPECT_EQ(canonical("-0001-02-03T04:05:06.70-08:30"), "-0001-02-03T04:05:06.7-08:30");
  EXPECT_EQ(canonical("-99999999999-12-31T23:59:59"), "-99999999999-12-31T23:59:59");
  EXPECT_FALSE(parse_date("100000000000-01-01"));
}

TEST(DateTime, MidnightDoesNotCarryPastTheLastYear) {
  EXPECT_TRUE(parse_date_time("99999999999-12-31T23:59:59"));
  EXPECT_FALSE(parse_date_time("99999999999-12-31T24:00:00"));
}

}  // namespace
}  // namespace asterism::xsd
