#include "report/chart/ticks.hpp"

#include <gtest/gtest.h>

#include <random>

#include "model/calendar/shifts.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::gantt {
namespace {

using Texts = std::vector<std::string>;

/// It starts on Friday 8 January 2027.
Shop shop_working(std::string_view shifts, TimeUnit unit = TimeUnit::hours) {
  return {.time_unit = unit,
          .calendar = Calendar{parse_iso_date("2027-01-08 06:00").value_or(Date{}).seconds,
                               parse_shifts(shifts).value_or(std::vector<Shift>{})}};
}

Texts tick_texts(const Shop& shop, Time makespan, double spacing) {
  const TimeScale scale(shop, makespan);
  std::vector<Tick> ticks = scale.ticks(spacing);
  ticks.push_back(scale.last_tick());
  Texts texts;
  for (const Tick& tick : ticks) texts.push_back(tick.caption + " " + tick.text);
  return texts;
}

TEST(Ticks, SkipTheWeekendAndEndAtTheClose) {
  EXPECT_EQ(tick_texts(shop_working("Mon-Fri 06:00-14:00"), 16, 0.15),
            (Texts{"Fri 8 Jan 06:00", "Fri 8 Jan 09:00", "Mon 11 Jan 06:00", "Mon 11 Jan 09:00",
                   "Mon 11 Jan 12:00", "Mon 11 Jan 14:00"}));
}

TEST(Ticks, AreMondaysOrMonthsInALongPlan) {
  EXPECT_EQ(tick_texts(shop_working("", TimeUnit::days), 20, 0.2),
            (Texts{"Fri 8 Jan 06:00", "Mon 18 Jan 2027", "Mon 25 Jan 2027", "Thu 28 Jan 06:00"}));
  EXPECT_EQ(tick_texts(shop_working("", TimeUnit::days), 365, 0.2),
            (Texts{"Fri 8 Jan 06:00", "Thu 1 Apr 2027", "Thu 1 Jul 2027", "Fri 1 Oct 2027", "Sat 1 Jan 2028",
                   "Sat 8 Jan 06:00"}));
}

TEST(Ticks, AreNumbersPastTheLastDate) {
  const Shop shop = shop_working("");
  EXPECT_EQ(tick_texts(shop, kMaxTotalTime, 0.5),
            (Texts{" 0", " 1000000000000000000", " 2000000000000000000"}));
  EXPECT_EQ(TimeScale(shop, kMaxTotalTime).caption(), "Time (h)");
}

TEST(Ticks, KeepTheirDistanceAndLeaveNoLongStretchBare) {
  std::mt19937_64 random(1);
  for (const char* shifts : {"", "Mon-Fri 06:00-14:00", "Mon-Sat 22:10-05:45", "Sun 12:00-12:30"}) {
    const Shop shop = shop_working(shifts, TimeUnit::seconds);
    for (int round = 0; round < 200; ++round) {
      const auto makespan = static_cast<Time>(100 + random() % (Time{1} << (7 + round % 22)));
      std::vector<Tick> ticks = TimeScale(shop, makespan).ticks(0.06);
      for (std::size_t at = 1; at < ticks.size(); ++at)
        ASSERT_GE(ticks[at].share - ticks[at - 1].share, 0.06 - 1e-9) << shifts << " " << makespan;
      ASSERT_LT(ticks.back().share, 1);
      ASSERT_GE(ticks.size(), 3) << shifts << " " << makespan;
    }
  }
}

}  // namespace
}  // namespace blockshop::gantt
