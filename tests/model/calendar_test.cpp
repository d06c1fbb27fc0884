#include <gtest/gtest.h>

#include <algorithm>

#include "blockshop/error.hpp"
#include "helpers/shops.hpp"
#include "model/calendar/shifts.hpp"
#include "model/calendar/working_time.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::testing {
namespace {

std::int64_t date_at(std::string_view text) { return parse_iso_date(text).value_or(Date{}).seconds; }
std::string shown(std::optional<std::int64_t> date) { return date ? format_date(*date) : "none"; }
std::vector<Shift> shifts_in(std::string_view text) {
  return parse_shifts(text).value_or(std::vector<Shift>{});
}

/// The plain reference, for calendars in whole hours since 1970.
bool is_open(const Calendar& calendar, std::int64_t hour) {
  for (const int day : {day_of(hour * 3600), day_of(hour * 3600) - 1}) {
    if (std::ranges::count(calendar.holidays, day) > 0) continue;
    const std::int64_t second = hour * 3600 - std::int64_t{day} * kSecondsPerDay;
    if (calendar.shifts.empty() && second < kSecondsPerDay) return true;
    for (const Shift& shift : calendar.shifts)
      if (shift.day == (day + 7003) % 7 && shift.from <= second && second < shift.to) return true;
  }
  return false;
}

}  // namespace

TEST(Dates, AreReadInIsoForm) {
  EXPECT_EQ(parse_iso_date("1970-01-02"), (Date{86'400, false}));
  EXPECT_EQ(parse_iso_date("1969-12-31 23:59"), (Date{-60, true}));
  for (const char* text : {"2028-02-29 6:30", "2028-02-29T06:30:00.250Z", "2028-02-29T06:30:00+01:00"})
    EXPECT_EQ(format_date(date_at(text)), "2028-02-29T06:30:00") << text;
  for (const char* text : {"", "2027", "2027-02-29", "0000-01-01", "2027-01-04 24:01", "2027-01-04 06:60",
                           "2027-01-04T", "2027-01-04 06:00 pm", "04-01-2027"})
    EXPECT_EQ(parse_iso_date(text), std::nullopt) << text;
}

TEST(Shifts, AreReadAndWritten) {
  EXPECT_EQ(shifts_in("Sun - Monday 22:00 to 6:00"),
            (std::vector<Shift>{{6, 79'200, 108'000}, {0, 79'200, 108'000}}));
  EXPECT_EQ(shifts_in("00:00-24:00").size(), 7);
  EXPECT_EQ(format_shifts(shifts_in("mon-wed,Sat 22:00\u201306:00")),
            (std::vector<std::string>{"Mon-Wed 22:00-06:00", "Sat 22:00-06:00"}));
  for (const char* text :
       {"", "Mon-Fri", "Mon 06:00", "Mon-Fry 06:00-14:00", "Mon 06:00-25:00", "T 6:00-7:00"})
    EXPECT_EQ(parse_shifts(text), std::nullopt) << text;
}

TEST(WorkingTime, ShowsAnEndAtTheCloseAndAStartAtTheOpening) {
  const Calendar calendar{
      date_at("2027-01-03"), shifts_in("Mon-Fri 06:00-14:00"), {day_of(date_at("2027-01-05"))}};
  const WorkingTime time(calendar, TimeUnit::hours, 1);
  EXPECT_EQ(shown(time.start_date(5)), "2027-01-04T06:30:00");
  EXPECT_EQ(shown(time.end_date(0)), "2027-01-04T06:00:00");
  EXPECT_EQ(shown(time.end_date(80)), "2027-01-04T14:00:00");
  EXPECT_EQ(shown(time.start_date(80)), "2027-01-06T06:00:00");
  EXPECT_EQ(shown(time.dates_of({80, 80, 80}).value_or(WorkingTime::Dates{}).leave), "2027-01-06T06:00:00");
  EXPECT_EQ(shown(time.start_date(time.ticks_not_before(date_at("9000-01-01 07:00")))),
            "9000-01-01T07:00:00");
  EXPECT_EQ(shown(time.start_date(kMaxTotalTime)), "none");
  EXPECT_EQ(WorkingTime(calendar, TimeUnit::seconds, 9).ticks_not_after(kLastDate), kNoBound);
  EXPECT_THROW(WorkingTime({0, {{7, 0, 60}}}, TimeUnit::hours, 0), InputError);
}

TEST(WorkingTime, AgreesWithCountingHourByHour) {
  std::mt19937_64 random(5);
  const auto below = [&](int most) { return static_cast<int>(random() % most); };
  for (int round = 0; round < rounds(200); ++round) {
    const std::int64_t start = below(400) - 200;
    Calendar calendar{start * 3600};
    for (int count = below(12); count > 0; --count)
      calendar.shifts.push_back(shifts_on({below(7)}, below(24) * 3600, below(25) * 3600)[0]);
    for (int count = below(12); count > 0; --count) calendar.holidays.push_back(below(24) - 12);
    const WorkingTime time(calendar, TimeUnit::hours, 0);
    Time worked = 0;
    for (std::int64_t hour = start - 200; hour < start; ++hour) worked -= is_open(calendar, hour);
    for (std::int64_t hour = start - 200; hour < start + 400; ++hour) {
      ASSERT_EQ(time.ticks_not_after(hour * 3600), worked) << "round " << round;
      if (!is_open(calendar, hour)) continue;
      ASSERT_EQ(time.start_date(worked), hour * 3600) << "round " << round;
      if (++worked == 0) continue;
      ASSERT_EQ(time.end_date(worked), (hour + 1) * 3600) << "round " << round;
    }
  }
}

}  // namespace blockshop::testing
