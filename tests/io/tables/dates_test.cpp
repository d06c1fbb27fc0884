#include "io/tables/table_cases.hpp"

namespace blockshop::testing {
namespace {

/// A Monday.
const ReadOptions kFromMarch{.start = "2027-03-01 00:00"};

std::vector<std::string> due_on(std::string_view first, std::string_view second = "") {
  return {fmt::format("Job,Machine,Hours,Due\nA,X,1,\"{}\"\nB,X,1,\"{}\"\n", first, second)};
}

TEST(TableDates, AreReadAsPeopleTypeThem) {
  for (const char* day : {"2027-03-14", "2027/3/14", "14.03.2027", "14.3.27", "14/03/2027", "3/14/2027",
                          "03-14-2027", "14 Mar 2027", "14-Mar-27", "March 14, 2027", "Sun, 14th March 2027",
                          "14. März 2027", "14 de marzo de 2027", "2027年3月14日", "20270314", "46460"})
    expect_shops({{due_on(day), "A due=336 X:1 / B X:1", "", kFromMarch}});
  for (const char* moment :
       {"2027-03-14 18:30", "2027-03-14T18:30:00Z", "2027-03-14 18:30:00+01:00", "14.03.2027 18:30 Uhr",
        "3/14/27 6:30 PM", "14/03/2027 18h30", "46460.770833333336"})
    expect_shops({{due_on(moment), "A due=330.5 X:1 / B X:1", "", kFromMarch}});
  expect_shops(
      {{{"Job,Machine,Hours,Due date,Due time\nA,X,1,2027-03-14,18:30\n"}, "A due=330.5 X:1", "", kFromMarch},
       {due_on("2027-02-27", "NaT"), "A due=-24 X:1 / B X:1", "", kFromMarch},
       {due_on("500"), "A due=500 X:1 / B X:1", "", kFromMarch}});
  expect_refusals(
      {{due_on("2027-03-14", "2027-02-30"), "f:3: the due date '2027-02-30' is not a date", "", kFromMarch}});
}

TEST(TableDates, OtherDatesOrAFlagPutTheDayOrTheMonthFirst) {
  ReadOptions month_first = kFromMarch;
  month_first.date_order = "mdy";
  expect_shops(
      {{due_on("03/04/2027", "14/03/2027"), "A due=816 X:1 / B due=336 X:1", "", kFromMarch},
       {due_on("03/04/2027", "03/14/2027"), "A due=96 X:1 / B due=336 X:1", "", kFromMarch},
       {due_on("03/04/2027"), "A due=96 X:1 / B X:1", "", month_first},
       {due_on("03.04.2027"), "A due=816 X:1 / B X:1", "", kFromMarch},
       {{"Job,Machine,Hours,Entered,Due\nA,X,1,02/20/2027,03/04/2027\n"}, "A due=96 X:1", "", kFromMarch}});
  expect_refusals(
      {{due_on("03/04/2027"),
        "f:2: in the date '03/04/2027' the day or the month could come first; say which with --date-order",
        "", kFromMarch},
       {due_on("14/03/2027", "03/14/2027"), "--date-order", "", kFromMarch},
       {due_on("14/03/2027"), "no date with the month first", "", month_first}});
}

TEST(TableDates, TheEarliestReleaseIsTheStart) {
  const std::string rows = "\nA,X,1,2027-03-02,2027-03-02\nB,X,1,2027-03-01 18:00,\n";
  expect_shops(
      {{{"Job,Machine,Hours,Release,Deadline" + rows}, "A release=6 deadline=30 X:1 / B X:1"},
       {{"Job,Machine,Time,Release,Due" + rows}, "A release=6 due=30 X:1 / B X:1", "", {.time_unit = "h"}},
       {{"Job,Machine,Time,Release,Due" + rows}, "A X:1 / B X:1", "", {.ignore_dates = true}}});
  expect_refusals({{{"Job,Machine,Time,Release,Due" + rows}, "--time-unit"}});
}

TEST(TableDates, ShiftsAndHolidaysSetTheWorkingTime) {
  const std::string steps = "Job,Machine,Hours,Due\nA,X,1,2027-03-08\n";
  for (const std::string shifts :
       {"Days,From,To\nMon-Fri,06:00,14:00\n",
        "Shift,Days,Start,End\nEarly,\"Mon,Tue,Wed\",6:00 AM,2:00 PM\nLate,Thu-Fri,14:00,22:00\nNone,Sat,,\n",
        "Tage,Von,Bis\nMo-Fr,6,14\n", "Jours,Début,Fin\nlundi à vendredi,6h00,14h00\n",
        "星期,开始,结束\n周一至周五,06:00,14:00\n", "Shift\nMon-Fri 06:00-14:00\n",
        "Weekday,Hours\nMon-Fri,06:00-14:00\nSat,closed\n", "Days,From,To\nSun-Thu,22:00,06:00\n"})
    expect_shops({{{steps, shifts}, "A due=48 X:1", "", kFromMarch}});
  const std::string shifts = "Days,From,To\nMon-Fri,06:00,14:00\n";
  expect_shops({
      {{steps, shifts, "Holiday\n2027-03-03\n"}, "A due=40 X:1", "", kFromMarch},
      {{steps, shifts, "holidays:\nDate,Name\n2027-03-03,Fair\n"}, "A due=40 X:1", "", kFromMarch},
      {{steps, shifts, "holidays:\nFrom,To\n2027-03-03,2027-03-04\n"}, "A due=32 X:1", "", kFromMarch},
      {{steps, shifts, "Start,Time unit,Holidays\n2027-03-01,h,2027-03-03\n,,2027-03-04\n"}, "A due=32 X:1"},
      {{steps, shifts, "Setting,Value\nStart,2027-03-01 10:00\nTime unit,hours\n"}, "A due=44 X:1"},
      {{steps, shifts}, "A due=2 X:1", "", {.start = "2027-03-01", .shifts = {"Mon 06:00-07:00"}}},
      {{steps, shifts}, "A X:1", "the calendar is ignored"},
  });
  expect_refusals({{{steps, shifts + "Someday,06:00,14:00\n"}, ":3: the days 'Someday'"},
                   {{steps, shifts + "Sat,06:00,25:00\n"}, ":3: '25:00' is not a time of day"}});
}

}  // namespace
}  // namespace blockshop::testing
