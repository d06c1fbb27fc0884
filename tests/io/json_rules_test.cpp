#include <cmath>
#include <iterator>
#include <sstream>

#include "io/reading.hpp"
#include "model/calendar/dates.hpp"
#include "model/shop/fields.hpp"

namespace blockshop::testing {
namespace {

const std::string kEveryField = R"({"stores": [{"name": "Rack", "places": 2}],
 "machines": [
   {"name": "Lathe", "count": 2, "buffer": 1, "down": [[480, 540.5]]},
   {"name": "Paint", "buffer": "Rack", "clearance": 2, "changeovers": [{"from": "red", "to": "white", "time": 25}]}],
 "jobs": [
   {"name": "Axle", "family": "red", "copies": 2, "release": 1, "due": -3, "deadline": 600, "weight": 0.25,
    "steps": [
      {"name": "turn", "machine": "Lathe", "duration": 12, "setup": 10},
      {"options": [{"machine": "Mill 2", "duration": 20}, {"machine": "Mill 1", "duration": 26, "setup": 1}],
       "setup": 3, "max_wait": 5},
      {"machine": "Paint", "duration": 8}]}]})";

const std::string kDated = R"({"calendar": {"start": "2027-01-04 06:00", "unit": "h",
   "shifts": ["Mon-Fri 06:00-14:00"], "holidays": ["2027-01-06"]},
 "machines": [{"name": "M", "down": [["2027-01-05", "2027-01-05"], ["2027-01-09", "2027-01-10"]]}],
 "jobs": [{"release": "2027-01-04 06:30", "due": "2027-01-07", "deadline": "2027-01-11T07:00:00",
           "steps": [{"machine": "M", "duration": 2}]}]})";

Shop json_shop(const std::string& json, const ReadOptions& options = {}) {
  return parse_json_shop(json, "f", options).shop();
}

/// One job of one step, with more fields for the job, the step and the machine.
std::string small_shop(const std::string& job, const std::string& step = "",
                       const std::string& machine = "") {
  return R"({"machines": [{"name": "M")" + machine + "}],\n" + R"("jobs": [{"name": "A")" + job + ",\n" +
         R"("steps": [{"machine": "M", "duration": 5)" + step + "}]}]}";
}

TEST(JsonRules, EveryFieldIsRead) {
  const Shop shop = json_shop(kEveryField);
  EXPECT_EQ(shop.decimals, 1);
  EXPECT_EQ(shop.stores, (std::vector<Store>{{"Rack", 2}}));
  EXPECT_EQ(shop.machines, (std::vector<Machine>{{"Lathe", 2, 1, {}, 0, {}, {{4800, 5405}}},
                                                 {"Paint", 1, 0, 0, 20, {{"red", "white", 250}}},
                                                 {"Mill 1"},
                                                 {"Mill 2"}}));
  const std::vector<Step> steps{{0, 120, 100}, {3, 200, 30, 50, {{2, 260, 10}}}, {1, 80}};
  ASSERT_EQ(shop.jobs.size(), 2);
  EXPECT_EQ(shop.jobs[1], (Job{"Axle#2", steps, 10, -30, 6000, 0.25, "red", 1, {"turn", "", ""}}));
  EXPECT_EQ(rules_in_use(shop).size(), 13);
}

TEST(JsonRules, AShopIsWrittenAsItIsRead) {
  for (const std::string& json : {kEveryField, kDated, replaced(kEveryField, "Lathe", R"(\"L\\ä)"),
                                  std::string("[[[1, 2], [0, 3]]]")}) {
    const Instance instance = parse_json_shop(json, "f");
    const Shop again = json_shop(to_json_shop(instance));
    EXPECT_EQ(again.jobs, instance.jobs()) << json;
    EXPECT_EQ(again.machines, instance.shop().machines);
    EXPECT_EQ(again.stores, instance.shop().stores);
    EXPECT_EQ(again.calendar, instance.shop().calendar);
    EXPECT_EQ(again.time_unit, instance.shop().time_unit);
  }
  EXPECT_THROW(to_or_library(parse_json_shop(kEveryField, "f")), InputError);
}

TEST(JsonRules, DatesBecomeWorkingTime) {
  const Shop shop = json_shop(kDated);
  EXPECT_EQ(shop.decimals, 1);
  EXPECT_EQ(shop.jobs[0].release, 5);
  EXPECT_EQ(shop.jobs[0].due, 240);
  EXPECT_EQ(shop.jobs[0].deadline, 330);
  EXPECT_EQ(shop.machines[0].down, (std::vector<DownTime>{{80, 160}}));

  const Shop later = json_shop(kDated, {.start = "2027-01-08 06:00", .shifts = {"06:00-07:00"}});
  EXPECT_EQ(later.jobs[0].release, 0);
  EXPECT_EQ(later.jobs[0].due, 0);
  EXPECT_EQ(later.jobs[0].deadline, 4 * std::pow(10, later.decimals));

  const Shop from_release =
      json_shop(small_shop(R"(, "release": "2027-01-04", "due": "2027-01-04")"), {.time_unit = "min"});
  EXPECT_EQ(format_date(from_release.calendar.value_or(Calendar{}).start), "2027-01-04T00:00:00");
  EXPECT_EQ(from_release.jobs[0].due, 1440);
}

TEST(JsonRules, ADateBetweenTicksIsRoundedToTheSafeSide) {
  const Shop shop =
      json_shop(small_shop(R"(, "release": "2027-01-04 00:20", "deadline": "2027-01-04 09:20")"),
                {.start = "2027-01-04", .time_unit = "h"});
  EXPECT_EQ(shop.decimals, 4);
  EXPECT_EQ(shop.jobs[0].release, 3334);
  EXPECT_EQ(shop.jobs[0].deadline, 93333);
}

TEST(JsonRules, FlagsLeaveFieldsOutAndSetTheDefaultBuffer) {
  const ReadOptions all{.ignore = {"release,due,deadline,weight,copies,max_wait,setup", "clearance",
                                   "changeovers", "down,count,options,buffer,stores"}};
  EXPECT_TRUE(rules_in_use(json_shop(kEveryField, all)).empty());
  EXPECT_EQ(json_shop(kDated, {.ignore_dates = true}).jobs[0], (Job{"0", {{0, 2}}}));
  const Shop shop =
      json_shop(replaced(kEveryField, R"("buffer": 1)", R"("buffer": 0)"), {.buffer = "unlimited"});
  EXPECT_EQ(shop.machines[0].buffer, 0);
  EXPECT_EQ(shop.machines[1].buffer, 0);
  EXPECT_EQ(shop.machines[2].buffer, kUnlimited);
  EXPECT_EQ(parse_instance("1 1\n0 5\n", "f", {.buffer = "2"}).instance.shop().machines[0].buffer, 2);
  EXPECT_EQ(read_instance("ta01", {.buffer = "2"}).shop().machines[14].buffer, 2);
}

TEST(JsonRules, ListsOfMachinesAreOptions) {
  const std::vector<Step> choice{{0, 5, 0, {}, {{1, 7}}}};
  for (const char* text :
       {R"({"machines_matrix": [[[0, 1]]], "duration_matrix": [[[5, 7]]]})", "[[[[0, 5], [1, 7]]]]",
        "1 2 2\n1 2 1 5 2 7\n", "1 2 2\n1 2 0 5 1 7\n",
        R"({"jobs": [{"steps": [{"options": [0, {"machine": 1, "duration": 7}], "duration": 5}]}]})"})
    EXPECT_EQ(parse_instance(text, "f").instance.jobs()[0].steps, choice) << text;
  EXPECT_EQ(
      json_shop(R"({"machines_matrix": [[[0, 1]]], "duration_matrix": [[5]]})").jobs[0].steps[0].option(1),
      (Option{1, 5}));
}

TEST(JsonRules, OtherFieldsAreIgnoredWithANote) {
  expect_read(
      {{small_shop(R"(, "customer": "B", "height": 3)"), "A M:5", "'customer', 'height'"},
       {small_shop(R"(, "released": true, "due_date": null, "release_time": 0)"), "A M:5", "'released'"},
       {small_shop(R"(, "due_date": 4)"), "A M:5", "'due_date'", {.ignore_dates = true}},
       {replaced(small_shop(""), R"("name": "M")", R"("id": 7, "name": "Saw")"), "A M:5"},
       {small_shop("", "", R"(, "changeovers": [{"from": "A", "to": "rde", "time": 1}])"), "A M:5",
        "a family that no job has: 'rde'"},
       {replaced(small_shop("", "", R"(, "count": 2)"), R"("name": "M")", R"("name": "N")"), "A M:5",
        "no step uses the listed machine 'N'"}});
}

TEST(JsonRules, MisspeltAndMisplacedFieldsAreRefused) {
  expect_refused({
      {small_shop(R"(, "dedline": 9)"), 2, "a job has no field 'dedline'; did you mean 'deadline'?"},
      {small_shop(R"(, "wieght": 9)"), 2, "'weight'?"},
      {small_shop(R"(, "due_date": 9)"), 2, "'due'?"},
      {small_shop(R"(, "setup": 9)"), 2, "a field of a step, not of a job"},
      {small_shop("", R"(, "maxWait": 0)"), 3, "'max_wait'?"},
      {small_shop("", R"(, "release": 2)"), 3, "--ignore release"},
      {small_shop("", "", R"(, "cuont": 2)"), 1, "'count'?"},
      {small_shop("", "", R"(, "downtimes": [[1, 2]])"), 1, "'down'?"},
      {small_shop("", "", R"(, "changeovers": [{"machine": "X", "from": "a", "to": "b", "time": 1}])"), 1,
       "a changeover has no field 'machine'"},
      {replaced(small_shop(""), "steps", "stpes"), 3, "'steps'?"},
      {replaced(small_shop(""), "duration", "duraton"), 3, "'duration'?"},
      {replaced(kEveryField, "machines", "machnes"), 2, "'machines'?"},
      {replaced(kEveryField, "options", "opitons"), 9, "'options'?"},
      {replaced(kDated, "calendar", "calender"), 1, "'calendar'?"},
      {replaced(kDated, "holidays", "closed"), 2, "its fields are start, unit, shifts, holidays"},
  });
}

TEST(JsonRules, BadValuesNamePlaceAndCause) {
  const auto with_options = [](const std::string& list) {
    return R"({"jobs": [{"steps": [{"options": [)" + list + "]}]}]}";
  };
  const std::string option = R"({"machine": "M", "duration": 1})";
  expect_refused({
      {small_shop(R"(, "weight": -1)"), 2, "job A: the weight '-1' is negative"},
      {small_shop(R"(, "weight": "heavy")"), 2, "--ignore weight"},
      {small_shop(R"(, "copies": 1000000)"), 2, "from 1 to 100000"},
      {small_shop(R"(, "copies": 1.5)"), 2, "whole number"},
      {small_shop(R"(, "release": -1)"), 2, "is negative"},
      {small_shop(R"(, "deadline": -1)"), 2, "is negative"},
      {small_shop(R"(, "due": "soon")"), 2, "neither a number nor a date"},
      {small_shop(R"(, "due": "2027-02-30")"), 2, "neither a number nor a date"},
      {small_shop(R"(, "due": "2027-02-03")"), 2, "--time-unit"},
      {small_shop(R"(, "due": "2027-02-03")"), 2, "--start", {.time_unit = "h"}},
      {small_shop(R"(, "due": 1, "due": 2)"), 2, "twice"},
      {small_shop(R"(, "due": 1e19)"), 2, "past the limit"},
      {small_shop(R"(, "due": 2e18, "release": 0.5)"), 2, "past the limit of 2e17"},
      {small_shop(R"(, "release": 2e18)"), 0, "add up to more than the limit"},
      {small_shop(R"(, "copies": 3)", R"(, "setup": 1e18)"), 0, "job A step 0: the durations add up"},
      {small_shop("", R"(, "max_wait": -2)"), 3, "job A step 0: the max_wait '-2' is negative"},
      {small_shop("", R"(, "setup": [1])"), 3, "single value"},
      {small_shop("", R"(, "options": [)" + option + "]"), 3, "both a machine and options"},
      {small_shop("", "", R"(, "count": 0)"), 1, "machine M: 'count' must be a whole number from 1"},
      {small_shop("", "", R"(, "count": 1000000000)"), 1, "to 1000000,"},
      {small_shop("", "", R"(, "buffer": -1)"), 1, "from 0"},
      {small_shop("", "", R"(, "buffer": "Rack")"), 1, "there is no store 'Rack'"},
      {small_shop("", "", R"(, "down": [[5, 3]])"), 1, "from '5' to '3' must end after it starts"},
      {small_shop("", "", R"(, "down": [5, 8])"), 1, "list of pairs"},
      {small_shop("", "", R"(, "changeovers": [{"from": "a", "to": "b"}])"), 1, "needs 'time'"},
      {small_shop("", "", R"(, "count": 2}, {"name": "M")"), 1, "listed twice"},
      {with_options(""), 1, "options is empty"},
      {with_options(option + "," + option), 1, "twice"},
      {R"({"jobs": []})", 1, "no jobs"},
      {R"({"jobs": [{"name": "A", "steps": []}]})", 1, "job A has no steps"},
      {replaced(kDated, "Mon-Fri", "Mon-Fry"), 2, "a shift must be"},
      {replaced(kDated, R"("h")", R"("moons")"), 1, "s, min, h or d"},
      {replaced(kDated, "01-10", "01-08"), 3, "must end after it starts"},
      {small_shop(""), 0, "--time-unit", {.start = "2027-01-04"}},
      {small_shop(""), 0, "--start", {.time_unit = "h", .shifts = {"Mon 06:00-14:00"}}},
  });
}

TEST(JsonRules, FlexibleBenchmarksAreReadFromZeroOrOne) {
  const auto folder = shared_file("formats");
  if (!folder) GTEST_SKIP() << "the folder 'shared' is absent";
  const Instance from_one = read_instance(*folder / "fjs_flexible_edata_mt06.fjs");
  EXPECT_EQ(from_one.jobs(), read_instance(*folder / "fjs_zerobased_edata_mt06.txt").jobs());
  EXPECT_EQ(rules_in_use(from_one.shop()), std::vector<std::string_view>{"options"});
  for (const auto& entry : std::filesystem::directory_iterator(*folder / "../flexible")) {
    if (entry.path().extension() != ".fjs") continue;
    std::istringstream numbers(file_content(entry.path()));
    numbers.ignore(100, '\n');
    const Instance instance = read_instance(entry.path());
    const auto next = [&] { return *std::istream_iterator<Time>(numbers); };
    for (const Job& job : instance.jobs()) {
      ASSERT_EQ(std::ssize(job.steps), next()) << entry.path();
      for (const Step& step : job.steps) {
        ASSERT_EQ(step.options(), next());
        for (int option = 0; option < step.options(); ++option) {
          ASSERT_EQ(instance.machines()[step.option(option).machine], std::to_string(next()));
          ASSERT_EQ(step.option(option).duration, next());
        }
      }
    }
  }
}

}  // namespace
}  // namespace blockshop::testing
