#include <fmt/format.h>

#include "io/reading.hpp"

namespace blockshop::testing {
namespace {

const std::string kHeadings = "job,step,machine,duration\n";
const std::string kRows = "A,1,X,5\nA,2,Y,3\nB,1,Y,8\n";
const std::string kTableShop = "A X:5 Y:3 / B Y:8";

TEST(Table, ColumnsAreFoundByTheirHeadings) {
  expect_read({
      {"JOB_ID,Op No.,Work Centre,Processing Time (min)\n" + kRows, kTableShop},
      {"Auftrag,Vorgang,Maschine,Dauer [h]\n" + kRows, kTableShop},
      {"job,order,machine,time\nA,2,Y,3\nA,1,X,5\nB,1,Y,8\n", kTableShop},
      {"order,step,machine,time\n" + kRows, kTableShop},
      {"time,machine,job,step\n5,2,1,1\n3,1,1,2\n", "1 2:5 1:3"},
      {"job,machine,time\nA,X,5\nB,Y,8\nA,Y,3\n", kTableShop, "order of its rows"},
      {"job,step,machine,time,note,qty\nA,1,X,5,,2\n", "A X:5", "ignored column: 'note'"},
  });
}

TEST(Table, FlagsNameColumns) {
  const ReadOptions by_position{
      .job_column = "1", .step_column = "2", .machine_column = "3", .duration_column = "4"};
  const std::string two_times = "job,step,machine,duration,processing time\nA,1,X,5,6\n";
  expect_refused(
      {{kRows, 1, "--job-column"},
       {"job,step,where,duration\n" + kRows, 1, "'where', 'duration'. Name it with --machine-column"},
       {two_times, 1, "name one with --duration-column"},
       {two_times, 1, "no duration column 'x'", {.duration_column = "x"}}});
  expect_read({{kRows, kTableShop, "", by_position},
               {"a,b,c,e\n" + kRows, kTableShop, "", by_position},
               {"c1,c2,c3,c4\n" + kRows, kTableShop, "", by_position},
               {"job,step,where,duration\n" + kRows, kTableShop, "", {.machine_column = "Where"}},
               {two_times, "A X:6", "ignored column: 'duration'", {.duration_column = "processing time"}},
               {kHeadings + "A,2,X,5\nA,1,Y,3\n", "A X:5 Y:3", "'step'", {.step_column = "none"}}});
}

TEST(Table, RowsMayBeInAnyOrder) {
  expect_read({{kHeadings + "A,100,Z,1\nB,10,Y,8\nA,20,Y,3\nA,3,X,5\n", "A X:5 Y:3 Z:1 / B Y:8"},
               {kHeadings + "A,Op10,Y,3\nA,Op9,X,5\n", "A X:5 Y:3"}});
}

TEST(Table, ADoubtfulOrderOfStepsIsQuestioned) {
  const std::string outline = kHeadings + "A,1.2,X,5\nA,1.11,Y,3\n";
  expect_refused({{outline, 2, "could come before or after '1.11'"}});
  expect_read({{outline, "A Y:3 X:5", "", {.step_column = "step"}},
               {kHeadings + "A,2,Z,1\nA,1.5,Y,3\nA,1,X,5\n", "A X:5 Y:3 Z:1"},
               {kHeadings + "A,Drill 10,X,5\nA,Drill 2,Y,3\n", "A Y:3 X:5", "'Drill 10' comes after"}});
}

TEST(Table, ANameWithASeparatorIsOneMachine) {
  for (const std::string name : {"Wash/dry", "Saw, large", "Drill (8, 10)", "Big saw", "Line 2"})
    expect_read({{fmt::format("{}A,1,\"{}\",5\n", kHeadings, name), "A " + name + ":5"}});
}

TEST(Table, WhatSurroundsTheRowsIsSkipped) {
  expect_read({
      {"Week 12,,,\nPrinted,2024-03-18\n,,,\n" + kHeadings + "\n" + kRows + ",,,\n", kTableShop},
      {"\"job,step,machine,time\"\n\"A,1,\"\"X,y\"\",5\"\n", "A X,y:5"},
      {kHeadings + kRows + "\"Saws, drills, mills, lathes\"\n", kTableShop, "ignored line: 5"},
      {kHeadings + ",,,min\n" + kRows, kTableShop},
      {kHeadings + "A,1,X,5\n" + kHeadings + "A,2,Y,3\nB,1,Y,8\n", kTableShop},
      {kHeadings + kRows + "Total,,,16\n", kTableShop, "ignored line: 5 ('Total')"},
      {"| job | step | machine | time |\n|---|---|---|---|\n| A | 1 | X | 5 |\n", "A X:5"},
      {"job    step  machine  time\nPin 7  1     Big saw  5\n", "Pin 7 Big saw:5"},
      {kHeadings + "A,1,X,5\n,2,Y,3\nB,1,Y,8\n", kTableShop, "continue the job above"},
  });
}

TEST(Table, RowsAboveTheHeadingsAreNotLost) {
  expect_refused({{kRows + kHeadings + "zinc,1,X,2\n", 1, "above the headings in line 4"},
                  {"A,X[5]\njob,route\nzinc,X[2]\n", 1, "above the headings in line 2"}});
  expect_read({{"Week,12,Line,4\n" + kHeadings + kRows, kTableShop, "ignored title row: 1 ('Week')"}});
}

TEST(Table, LabelsStayText) {
  expect_read({{kHeadings + "007,1,01,5\n7,1,1,3\n", "007 01:5 / 7 1:3", "two machines"},
               {kHeadings + "\"A, \"\"big\"\"\",1,\"X\nY\",5\n", "A, \"big\" X\nY:5"},
               {kHeadings + "#1,1,3\" drill,5\nNA,1,X,2\n", "#1 3\" drill:5 / NA X:2"},
               {kHeadings + "Total,1,X,5\nB,1,X,2\n", "Total X:5 / B X:2"},
               {kHeadings + "A,1,Saw,5\nB,1,saw,3\n", "A Saw:5 / B Saw:3", "taken for one machine"},
               {kHeadings + "A,1,Ｍ１,5\nB,1,M1,3\n", "A M1:5 / B M1:3", "taken for one machine"},
               {kHeadings + "A,1,Säge,5\nB,1,Sa\u0308ge,3\n", "A Säge:5 / B Säge:3", "taken for one machine"},
               {kHeadings + "A,1,Saw,5\nB,1,Saw.,3\n", "A Saw:5 / B Saw.:3", "taken for two machines"}});
}

TEST(Table, DurationsAreExactInTheUsersUnit) {
  const std::string semicolons = "job;step;machine;duration\n";
  expect_read({
      {semicolons + "A;1;X;1,5\nA;2;Y;1,250\n", "A X:1.5 Y:1.25"},
      {semicolons + "A;1;X;1,5\nA;2;Y;1.250\n", "A X:1.5 Y:1250", "taken to mark thousands"},
      {kHeadings + "A,1,X,1.250\n", "A X:1.25", "taken to mark decimals"},
      {kHeadings + "A,1,X,\"1,250\"\n", "A X:1250", "", {.decimal_mark = "."}},
      {kHeadings + "A,1,X,\"1,250\"\n", "A X:1.25", "", {.decimal_mark = ","}},
      {kHeadings + "A,1,X,5 min\nA,2,Y,3min\n", "A X:5 Y:3"},
      {kHeadings + "A,1,X,1:00:30\n", "A X:3630", "counted in seconds"},
  });
  expect_refused({{kHeadings + "A,1,X,\"1,250\"\n", 2, "--decimal-mark"},
                  {semicolons + "A;1;X;1.250\n", 2, "--decimal-mark"},
                  {kHeadings + "A,1,X,1,5\n", 2, "decimal comma"},
                  {kHeadings + "A,1,X,5 min\nA,2,Y,1\n", 3, "one unit"}});
}

TEST(Table, AJobMayBeOneRow) {
  expect_read({
      {"job,route\nA,X[5] -> Y[3]\nB,Y[8]\n", kTableShop},
      {"job,route\nA,\"X(5), Y(3)\"\nB,Y(8)\n", kTableShop},
      {"job,route\nA,X:5 Y:3\nB,Y:8\n", kTableShop},
      {"job,machines,times\nA,\"X, Y\",\"5, 3\"\nB,Y,8\n", kTableShop},
      {"job,machine 1,time 1,machine 2,time 2\nA,X,5,Y,3\nB,Y,8,,\n", kTableShop},
  });
  expect_refused(
      {{"job,route\nA,X[5] -> Y\n", 2, "job A step 1"}, {"job,route\nA,X[5]\nA,Y[3]\n", 3, "a row per job"}});
}

const std::string kNoSteps = "job,machine,time\n";
const std::string kWide = "job,machine 1,time 1,machine 2,time 2\n";

TEST(Table, SeveralUnitsAreCountedInTheSmallest) {
  for (
      const std::string& table : std::vector<std::string>{
          "job,machine 1,time 1 (h),machine 2,time 2 (min)\nA,X,2,Y,30\n", kWide + ",,h,,min\nA,X,2,Y,30\n",
          "job,machine 1,time 1,unit 1,machine 2,time 2,unit 2\nA,X,2,h,Y,30,min\n",
          "job,machine,time,ME\nA,X,2,STD\nA,Y,30,MIN\n", "job,machine,time,enhet\nA,X,2,h\nA,Y,30,min\n",
          kNoSteps + "A,X,2 h\nA,Y,30 min\n",
          R"({"jobs":{"A":[{"machine":"X","duration":2,"unit":"h"},{"machine":"Y","duration":30,"unit":"min"}]}})",
          R"({"jobs":{"A":[{"machine":"X","hours":2},{"machine":"Y","minutes":30}]}})"})
    expect_read({{table, "A X:120 Y:30", "counted in min"}});
  EXPECT_EQ(parse_instance(R"({"jobs":[[{"machine":"X","minutes":2},{"machine":"Y","hours":3}]]})", "f")
                .instance.shop()
                .time_unit,
            TimeUnit::minutes);
  expect_refused({{"job,op1 (h),op2 (min)\nA,X[2],Y[30]\n", 1, "one unit"},
                  {"job,machine,time (hh.mm)\nA,X,1.30\n", 1, "with a colon"}});
  expect_read({{"job,machine 1,time 1 (min),machine 2,time 2\nA,X,5,Y,3\n", "A X:5 Y:3"},
               {"job,step,machine,time,size\nA,1,X,5,S\nA,2,Y,3,M\n", "A X:5 Y:3", "'size'"}});
}

TEST(Table, TotalsAreNotSteps) {
  for (const std::string total :
       {"A,Total,8", "A,Summe,8", ",Average,4", "A Total,,8", "Total,All,8", ",Total A,8", ",Y Total,3"})
    expect_read(
        {{fmt::format("{}A,X,5\nA,Y,3\n{}\nB,Y,8\n", kNoSteps, total), kTableShop, "ignored line: 4"}});
  expect_read(
      {{kHeadings + kRows + "B Total,,,8\nGrand Total,,,16\n", kTableShop, "ignored lines: 5"},
       {kHeadings + "A,1,Total Wash,5\nTotal,1,Total Wash,2\n", "A Total Wash:5 / Total Total Wash:2"}});
  expect_refused({{kNoSteps + "A,X,5\nTotal,X,5\n", 3, "could be a total"},
                  {kHeadings + "A,1,X,5\nA,2,Total,5\n", 3, "could be a total"},
                  {kNoSteps + "A,X,5\n,Total per job,5\n", 3, "could be a total"},
                  {kNoSteps + "A,X,5\n\nLoad per machine\n,X,5\n", 4, "title of another table"},
                  {kNoSteps + "A,X,5\n,Y,3\n\n,X,5\n", 5, "set apart"},
                  {kNoSteps + "A,X,5\n,Total,5\n,X,5\n", 4, "set apart"}});
}

TEST(Table, PlaceholdersAreNotNames) {
  expect_read({{kNoSteps + "A,X,5\n\"\"\"\",Y,3\nB,Y,8\n", kTableShop, "taken for the job above"},
               {kNoSteps + "A,X,5\n-,Y,3\nB,Y,8\n", kTableShop, "continue the job above"},
               {kWide + "A,X,5,Y,3\nB,Y,8,-,0\n", kTableShop}});
  expect_refused({{kNoSteps + "A,X,5\n#REF!,Y,3\n", 3, "the error '#REF!'"},
                  {kWide + "#NV,X,5,Y,3\n", 2, "the error '#NV'"},
                  {kNoSteps + "A,X,5\nB,ditto,3\n", 3, "the machine is missing"},
                  {kNoSteps + "ditto,X,5\n", 2, "the job is missing"},
                  {kWide + "A,X,5,-,3\n", 2, "step 'machine 2': the machine is missing"},
                  {"0,1,2\nA,X,5\n",
                   1,
                   "only numbers the columns",
                   {.job_column = "1", .machine_column = "2", .duration_column = "3"}}});
}

TEST(Table, AJobMayBeNamedAboveItsSteps) {
  expect_read({{kHeadings + "A,,,\n,1,X,5\n,2,Y,3\n\nB,,,\n,1,Y,8\n", kTableShop, "continue the job above"},
               {kNoSteps + "A,X,5\n,Y,3\nBolt,,\n,Y,8\n", "A X:5 Y:3 / Bolt Y:8", "order of its rows"}});
}

TEST(Table, AFlagNamesTheColumnOfEveryStep) {
  const std::string table = "job,machine 1,setup 1,run 1,machine 2,setup 2,run 2\nA,X,1,5,Y,1,3\nB,Y,1,8\n";
  for (const char* name : {"run 1", "Run", "4"})
    expect_read({{table, kTableShop, "", {.duration_column = name}}});
  expect_read(
      {{"job,step,machine,run 1,run 2\nA,1,X,5,6\n", "A X:6", "'run 1'", {.duration_column = "run 2"}}});
}

TEST(Table, HeadingsMayBeInOtherLanguages) {
  for (const std::string headings : {"OF,Opération,Poste de charge,Durée", "Zlecenie,Operacja,Maszyna,Czas",
                                     "Sipariş,Operasyon,Makine,Süre", "Order,AVO,Maskin,Tijd",
                                     "WO#,Op No.,Work Ctr,Run Hrs", "Train,Seq,Block section,Running time"})
    expect_read({{fmt::format("{}\n{}", headings, kRows), kTableShop}});
}

TEST(Table, FaultsNameLineAndCause) {
  expect_refused({
      {kHeadings, 1, "no rows of data"},
      {kHeadings + kRows + "B,2,X,\n", 5, "job B step '2': the duration is missing"},
      {kHeadings + kRows + "B,2,,4\n", 5, "the machine is missing"},
      {kHeadings + kRows + "B,2,#N/A,4\n", 5, "the machine is missing"},
      {kHeadings + kRows + ",2,X,4\n", 5, "the job is missing"},
      {kHeadings + kRows + "B,,X,4\n", 5, "the step is missing"},
      {kHeadings + kRows + "B,1,Y,4\n", 5, "step '1' twice on one machine, also in line 4"},
      {kHeadings + kRows + "B,2,X,soon\n", 5, "'soon' is not a number"},
      {kHeadings + kRows + "B 2 X 4\n", 5, "missing"},
      {kHeadings + kRows + "B,2", 5, "missing"},
      {kHeadings + std::string(1001, 'a') + ",1,X,5\n", 2, "bytes in a label"},
  });
}

}  // namespace
}  // namespace blockshop::testing
