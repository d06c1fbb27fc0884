// Plans of shops with units, options and dates, and plans that were made before the shop changed.
#include "io/plans/plan_file.hpp"
#include "io/reading.hpp"
#include "io/tables/workbook.hpp"
#include "model/calendar/dates.hpp"

namespace blockshop::testing {
namespace {

using Notes = std::vector<std::string>;

std::int64_t moment(std::string_view text) { return parse_iso_date(text).value_or(Date{}).seconds; }

/// It works from 06:00 to 08:00 on Mondays and Tuesdays.
Shop dated_shop() {
  Shop shop{.machines = {{.label = "Lathe", .count = 2}, {"Mill 1"}, {"Mill 2"}},
            .time_unit = TimeUnit::minutes};
  shop.calendar = Calendar{moment("2027-01-04 06:00"), {{0, 21600, 28800}, {1, 21600, 28800}}};
  const Step milling{.machine = 1, .duration = 20, .alternatives = {{2, 26}}};
  shop.jobs = {{.label = "Axle", .steps = {{0, 120}, milling}, .due = 135, .weight = 0.5},
               {.label = "Hub", .steps = {{0, 30}, milling}}};
  return shop;
}

Result dated_result() {
  return {.plan = {{{0, 120, 120}, {120, 146, 146, 1}, {0, 30, 30, 0, 1}, {30, 50, 50}}},
          .swaps = Swaps::forbidden,
          .makespan = 146,
          .lower_bound = 25,
          .stopped_by = StoppedBy::time_limit,
          .objective = Objective::tardiness,
          .weighted_sum = 55};
}

std::vector<std::string> dated_files() {
  const Instance instance(dated_shop());
  return {result_json(instance, dated_result()), plan_csv(instance, dated_result().plan),
          plan_workbook(instance, dated_result())};
}

EarlierPlan earlier(const std::string& bytes, const Shop& shop, Notes& notes) {
  notes.clear();
  return parse_earlier_plan(bytes, "f", Instance(shop),
                            [&](const std::string& note) { notes.push_back(note); });
}

std::string refusal_of(const std::string& bytes, const Shop& shop) {
  try {
    parse_plan(bytes, "f", Instance(shop));
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(PlanRules, AResultWithoutAPlanHasTheClosestOneWhichIsNotTakenForAPlan) {
  const Instance instance({{.label = "a", .steps = {{0, 15}}, .deadline = 10}}, {"saw"}, 1);
  const Result result{.has_plan = false, .clashing_jobs = {0}, .closest = ClosestPlan{{{{0, 15, 15}}}, 5}};
  const std::string json = result_json(instance, result);
  EXPECT_TRUE(json.ends_with(R"("seconds": 0.000,
 "closest": {"overrun": 0.5, "operations": [
  {"job": "a", "step": 0, "machine": "saw", "start": 0, "end": 1.5, "leave": 1.5}]}}
)")) << json;
  EXPECT_THROW(parse_plan(json, "f", instance), InputError);
}

TEST(PlanWithRules, IsReadAndWrittenAsStored) {
  const Instance instance(dated_shop());
  const ScratchDir folder;
  for (const std::string name : {"v1-rules.json", "v1-rules.csv", "v1-rules.xlsx"}) {
    write_plan(folder / name, instance, dated_result());
    const PlanFacts facts = name.ends_with(".csv") ? PlanFacts{} : facts_of(dated_result());
    for (const auto& file : {folder / name, source_dir() / "tests/io/plans" / name}) {
      const PlanFile read = read_plan_file(file, instance);
      EXPECT_TRUE(read.plan == dated_result().plan && read.facts == facts) << file;
    }
    if (!name.ends_with(".xlsx")) {
      EXPECT_EQ(file_content(folder / name), io_file("plans/" + name));
    }
  }
}

TEST(PlanWithRules, ABoundIsDroppedOnceTheValueDiffers) {
  Shop shop = dated_shop();
  shop.jobs[0].due = 100;
  EXPECT_TRUE(read_plan_file(source_dir() / "tests/io/plans/v1-rules.json", Instance(shop)).facts ==
              (PlanFacts{Objective::tardiness, Swaps::forbidden, std::nullopt}));
}

TEST(PlanWithRules, AResultWithoutAPlanSaysWhyAndWritesNoFile) {
  const Instance instance(dated_shop());
  Result result{.lower_bound = 7, .has_plan = false, .clashing_jobs = {1, 0}};
  const std::string infeasible = result_json(instance, result);
  EXPECT_EQ(
      infeasible,
      R"({"format": 1, "status": "infeasible", "stopped_by": "proof", "swaps": true, "objective": "makespan",
 "clashing_jobs": ["Hub", "Axle"], "nodes": 0, "gpu_nodes": 0, "seconds": 0.000}
)");
  EXPECT_EQ(refusal_of(infeasible, dated_shop()), "f:1: this result has no plan: its status is 'infeasible'");
  result.stopped_by = StoppedBy::node_limit;
  EXPECT_EQ(
      result_json(instance, result),
      R"({"format": 1, "status": "unknown", "stopped_by": "node_limit", "swaps": true, "objective": "makespan",
 "lower_bound": 7, "nodes": 0, "gpu_nodes": 0, "seconds": 0.000}
)");
  const ScratchDir folder;
  EXPECT_THROW(write_plan(folder / "plan.json", instance, result), InputError);
  EXPECT_FALSE(std::filesystem::exists(folder / "plan.json"));
}

TEST(PlanWithRules, FaultsNameLineAndCause) {
  const std::string csv = dated_files()[1];
  for (const auto& [text, start] : std::vector<std::pair<std::string, std::string>>{
           {replaced(csv, "Mill 2", "Lathe"),
            "f:3: job Axle step 1 is on machine 'Lathe' in the plan, but on one of 'Mill 1', 'Mill 2'"},
           {replaced(csv, "30,30,1", "30,30,x"), "f:4: the unit 'x' is not the number of a unit"},
           {replaced(csv, "05T06:00", "05T06:05"),
            "f:3: 'start_at' is 2027-01-05T06:05:00, but 'start' 120 is 2027-01-05T06:00:00"},
           {"job,step,start\nAxle,0,0\nAxle,1,120\n", "f:3: job Axle step 1 has a choice of machines"}})
    EXPECT_EQ(refusal_of(text, dated_shop()).substr(0, start.size()), start);
}

TEST(PlanWithRules, WithoutALeaveAJobGoesToAnUnlimitedBuffer) {
  Shop shop{.jobs = {{"a", {{0, 1}, {1, 1}, {2, 1}}}},
            .machines = {{"x"}, {.label = "y", .buffer = kUnlimited}, {"z"}}};
  EXPECT_TRUE(parse_plan("job,start\na,0\na,5\na,9\n", "f", Instance(shop)) ==
              (Plan{{{0, 1, 1}, {5, 6, 9}, {9, 10, 10}}}));
}

TEST(EarlierPlan, IsMatchedToTheChangedShop) {
  Shop shop = dated_shop();
  shop.jobs[0].steps[0].duration = 125;
  shop.jobs[0].steps[1].alternatives.clear();
  shop.jobs[1] = {"New", {{0, 5}}};
  std::swap(shop.jobs[0], shop.jobs[1]);
  constexpr Time kNever = Timing::kUnplanned;
  Notes notes;
  for (const std::string& bytes : dated_files()) {
    EXPECT_THROW(parse_plan(bytes, "f", Instance(shop)), PlanMismatch);
    EXPECT_TRUE(earlier(bytes, shop, notes).plan ==
                (Plan{{{kNever, kNever, kNever}, {0, 120, 120}, {120, 146, 146, -1}}}));
    EXPECT_EQ(notes, Notes{"f: dropped 1 job that the shop no longer has: 'Hub'"});
  }
  shop = dated_shop();
  shop.jobs[1].steps.pop_back();
  EXPECT_EQ(earlier(dated_files()[0], shop, notes).plan.operations.size(), 3);
  EXPECT_EQ(notes, Notes{"f: dropped 1 step that the shop no longer has: 'Hub' step 1"});
}

TEST(EarlierPlan, AJobThatIsGoneIsNotTakenForALikeOne) {
  Notes notes;
  const Shop shop{.jobs = {{"A", {{0, 1}}}}, .machines = {{"m"}}};
  EXPECT_TRUE(earlier("job,step,start\na,0,0\nA,0,4\n", shop, notes).plan == (Plan{{{4, 5, 5}}}));
  EXPECT_EQ(earlier(R"([{"job": "a", "start": 0}])", shop, notes).plan.operations[0].start,
            Timing::kUnplanned);
}

TEST(EarlierPlan, FinerTimesMakeTheShopFiner) {
  Shop shop = dated_shop();
  shop.calendar.reset();
  shop.machines[0].down = {{500, 600}};
  Notes notes;
  for (const std::string text : {"job,step,machine,start,end\nHub,0,Lathe,1.25,31.25\n",
                                 "job;step;machine;start;end\nHub;0;Lathe;1,250;31,250\n"}) {
    const auto [finer, plan] = earlier(text, shop, notes);
    EXPECT_TRUE(plan.operations[2] == (Timing{125, 3125, 3125})) << text;
    EXPECT_EQ(spelled(finer), spelled(Instance(shop)));
    EXPECT_EQ(finer.jobs()[0].due, 13'500);
    EXPECT_EQ(finer.jobs()[0].steps[1].option(1).duration, 2600);
    EXPECT_EQ(finer.shop().machines[0].down[0].to, 60'000);
  }
}

TEST(EarlierPlan, GoesByItsDatesIfTheCalendarHasChanged) {
  Shop shop = dated_shop();
  shop.calendar = Calendar{moment("2027-01-04 05:00"), {{0, 18000, 28800}, {1, 18000, 28800}}};
  Notes notes;
  for (const std::string& bytes : dated_files()) {
    EXPECT_THROW(parse_plan(bytes, "f", Instance(shop)), PlanMismatch);
    EXPECT_TRUE(earlier(bytes, shop, notes).plan ==
                (Plan{{{60, 180, 180}, {240, 266, 266, 1}, {60, 90, 90, 0, 1}, {90, 110, 110}}}));
    EXPECT_EQ(notes.size(), 1);
    EXPECT_TRUE(earlier(bytes, dated_shop(), notes).plan == dated_result().plan);
    EXPECT_EQ(notes, Notes{});
  }
}

TEST(EarlierPlan, KeepsFractionsOfASecondIfTheCalendarHasChanged) {
  Shop shop{.jobs = {{.label = "A", .steps = {{0, 1'965}}}, {.label = "B", .steps = {{0, 120'001}}}},
            .machines = {{"Saw"}},
            .decimals = 3,
            .time_unit = TimeUnit::minutes};
  shop.calendar = dated_shop().calendar;
  const std::string bytes =
      plan_csv(Instance(shop), {{{180'001, 181'966, 181'966}, {60'000, 180'001, 180'001}}});
  shop.calendar->start = moment("2027-01-04 06:30");
  Notes notes;
  EXPECT_TRUE(earlier(bytes, shop, notes).plan ==
              (Plan{{{150'001, 151'966, 151'966}, {30'000, 150'001, 150'001}}}));
  ASSERT_EQ(notes.size(), 1);
  EXPECT_NE(notes[0].find("--start 2027-01-04T06:00:00"), std::string::npos) << notes[0];
}

TEST(PlanWorkbook, HasOneSheetForTheListsOfManyMachines) {
  std::vector<Step> route;
  Plan plan;
  for (int machine = 0; machine < 1200; ++machine) {
    route.push_back({machine, 1});
    plan.operations.push_back({machine, machine + 1, machine + 1});
  }
  const Instance instance({route});
  const std::string bytes = plan_workbook(instance, {.plan = plan, .makespan = plan.makespan()});
  const ReadOptions options;
  EXPECT_EQ(io::load_workbook({"f", options}, bytes).size(), 4);
  EXPECT_TRUE(parse_plan(bytes, "f", instance) == plan);
}

}  // namespace
}  // namespace blockshop::testing
