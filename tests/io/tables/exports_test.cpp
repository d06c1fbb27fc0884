// What planners' exports hold beside the plain case.
#include <fmt/ranges.h>

#include "model/calendar/shifts.hpp"
#include "table_cases.hpp"

namespace blockshop::testing {
namespace {

const std::string kDatedStep = "Job,Machine,Minutes,Release\nA,Saw,5,2027-01-04 06:00\n";
const std::string kFamilies = "Job,Machine,Time,Family\nA,Saw,5,red\nB,Saw,3,white\nC,Saw,1,blue\n";

std::string shifts_of(const std::string& table) {
  const Instance instance = read_tables({kDatedStep, "shifts:\n" + table});
  return fmt::format("{}", fmt::join(format_shifts(instance.shop().calendar.value().shifts), ", "));
}

TEST(Exports, StateTheirWorkingDaysInManyWays) {
  for (const char* table : {"Day,Start,End,Working\nMon-Fri,6:00,14:00,yes\nSaturday,6:00,14:00,no\n",
                            "Shift,From,To,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nEarly,06:00,14:00,x,x,1,yes,x,0,\n",
                            "Shift,Mon-Thu,Fri,Sat\nEarly,06:00-14:00,06:00-14:00,\n",
                            "Días,Desde,Hasta\nL-V,6,14\n", "Dias,Início,Fim\n2ª a 6ª,06:00,14:00\n",
                            "Machine,Days,From,To\nSaw,Mon-Fri,06:00,14:00\nMill,Mon-Fri,06:00,14:00\n"})
    EXPECT_EQ(shifts_of(table), "Mon-Fri 06:00-14:00") << table;
}

TEST(Exports, HaveShiftsThatMayBeNoWork) {
  expect_refusals({{{kDatedStep, "Day,Start,End\nMon,6:00,14:00\nSat,00:00,00:00\n"}, "end at 24:00"},
                   {{kDatedStep, "Shift,Days,From,To\nDay,Mon,06:00,14:00\nLunch break,Mon,11:00,11:30\n"},
                    "two shifts"}});
  expect_shops({{{kDatedStep, "Days,From,To\nMon-Fri,8:00,4:30\n"}, "A Saw:5", "on the next day"}});
}

TEST(Exports, StartAtTheirFirstRelease) {
  const std::string step = "\nA,Saw,5,2027-01-04 06:00,";
  expect_shops({{{"Job,Machine,Minutes,Release,Deadline" + step + "10:00\n"}, "A deadline=240 Saw:5"},
                {{kDatedStep, "down:\nMachine,From,To\nSaw,12:00,12:30\n"}, "A Saw:5 // Saw down=360-390"},
                {{"Job,Machine,Minutes,Release,Due" + step + "8.1\n"}, "A due=8.1 Saw:5", "working time"},
                {{"Job,Machine,Minutes,Release,Due" + step + "2027-01-05 00:00:00\n"},
                 "A due=1080 Saw:5",
                 "beginning of its day"},
                {{kDatedStep + "B,Saw,2,1900-01-01\n"}, "A Saw:5 / B Saw:2", "taken for none"}});
}

TEST(Exports, HaveColumnsThatLookLikeOthers) {
  expect_shops(
      {{{"Job,Machine,Time,Released\nA,Saw,5,1\nB,Saw,2,0\n"}, "A Saw:5 / B Saw:2", "yes or no"},
       {{"Job,Machine,Make-ready time,Run time\nA,Saw,1,5\n"}, "A Saw:5+1"},
       {{"Job,Machine,Time per batch (min),Quantity\nA,Saw,2,120\n"}, "A Saw:2"},
       {{"Job,Machine,Run time,Base quantity,Order quantity\nA,Saw,30,100,200\nA,Mill,4,10,200\n"},
        "A Saw:60 Mill:80"},
       {{"Job,Machine,Pieces per hour,Setup,Qty\nA,Saw,60,10,30\n"}, "A Saw:0.5+10", "as the rates are"},
       {{"Job,Machine,Time\nA,Saw,5\n",
         "machines:\nMachine,Description,Number,Hours per day\nSaw,Band saw,4711,8\n"},
        "A Saw:5"}});
}

TEST(Exports, ThatTheFirstReleaseReadAreStillRead) {
  expect_shops(
      {{{"Job,Machine,Duration,Setup (min)\nA,Saw,1:30,10\n"}, "A Saw:90+10"},
       {{"Job,Machine,Time,Setup\nA,Saw,3,5\nB,Saw,2,TBD\n"}, "A Saw:3+5 / B Saw:2", "taken for none"}});
}

TEST(Exports, HaveListsOfOneMachine) {
  expect_shops({{{"Job,Machine,Time\nA,['Mill 1'],6\nA,\"('Saw',)\",2\n"}, "A Mill 1:6 Saw:2"}});
}

TEST(Exports, HaveOrdersWithLinesAndWords) {
  const std::string steps = "Product,Machine,Time\nAxle,Saw,5\n";
  expect_shops({{{steps, "Order,Line,Product,Due\nA,1,Axle,9\nA,2,Axle,20\n"},
                 "A Axle due=9 Saw:5 / A Axle (2) due=20 Saw:5"},
                {{steps, "Order,Product,Due\nA,Axle,9\nB,Axle,ASAP\nC,Axle,7\n"},
                 "A Saw:5 / B Saw:5 / C Saw:5",
                 "is ignored"}});
}

TEST(Exports, HaveChangeoversForAnyFamilyOrMachine) {
  const std::string jobs = "A family=red Saw:5 / B family=white Saw:3 / C family=blue Saw:1 // Saw ";
  expect_shops({{{kFamilies, "From,To,Time\nred,*,4\nred,blue,2\nany,red,1\n"},
                 jobs + "blue>red:1 red>blue:2 red>white:4 white>red:1"},
                {{kFamilies, "Oven,red,white\nred,,45\nwhite,15,\n"},
                 jobs + "red>white:45 white>red:15",
                 "hold for all machines"}});
}

}  // namespace
}  // namespace blockshop::testing
