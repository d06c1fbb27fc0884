#include "io/plans/plan_file.hpp"
#include "io/reading.hpp"
#include "model/timing/schedule.hpp"

namespace blockshop::testing {
namespace {

Instance stored_shop() { return parse_instance(io_file("plans/shop.csv"), "shop").instance; }

const Plan kStoredPlan{{{0, 125, 125}, {125, 325, 325}, {0, 50, 125}, {125, 125125, 125125}}};

Result any_result(const Instance& instance) {
  const Graph graph(instance, Swaps::allowed);
  const Plan plan = to_plan(instance, graph, job_after_job(graph));
  return {.plan = plan, .makespan = plan.makespan()};
}

void expect_round_trip(const Instance& instance) {
  const Result result = any_result(instance);
  for (const std::string& text :
       {result_json(instance, result), plan_csv(instance, result.plan), plan_workbook(instance, result)})
    EXPECT_TRUE(parse_plan(text, "f", instance) == result.plan) << text;
}

TEST(PlanFile, Format1IsReadAndWrittenAsStored) {
  const Instance instance = stored_shop();
  ASSERT_EQ(verify(instance, kStoredPlan), std::nullopt);
  const Result result{kStoredPlan, Swaps::allowed, 125125, 125050, StoppedBy::node_limit, 4, 0, 0.001};
  const ScratchDir folder;
  for (const std::string name : {"v1.json", "v1.csv"}) {
    EXPECT_TRUE(read_plan(source_dir() / "tests/io/plans" / name, instance) == kStoredPlan) << name;
    write_plan(folder / name, instance, result);
    const std::string but_for_additions =
        replaced(file_content(folder / name), " \"objective\": \"makespan\",\n \"value\": 1251.25,", "\n");
    EXPECT_EQ(but_for_additions, io_file("plans/" + name));
  }
  EXPECT_TRUE(read_plan_file(source_dir() / "tests/io/plans/v1.json", instance).facts == facts_of(result));
  EXPECT_THROW(write_plan(folder / "plan.txt", instance, result), InputError);
}

TEST(PlanFile, TurnsComeBack) {
  const Instance instance = shop("0:0 1:2 / 1:0 0:0");
  const Graph graph(instance, Swaps::forbidden);
  const Plan plan = to_plan(instance, graph, job_after_job(graph));
  ASSERT_EQ(plan.turns, (std::vector{0, 1, 3, 4}));
  for (const std::string& text :
       {result_json(instance, {.plan = plan, .makespan = 2}), plan_csv(instance, plan),
        plan_workbook(instance, {.plan = plan, .makespan = 2})})
    EXPECT_TRUE(parse_plan(text, "f", instance) == plan) << text;
}

TEST(PlanFile, RandomShopsComeBack) {
  std::mt19937_64 random(1);
  for (int round = 0; round < rounds(400); ++round) {
    const Instance plain = random_shop(random, {.max_duration = round % 2 == 0 ? 3000 : Time{1} << 56});
    expect_round_trip(Instance(plain.jobs(), plain.machines(), round % 10));
  }
}

TEST(PlanFile, AwkwardLabelsComeBack) {
  const std::vector<std::string> labels{"7",   "007",   "7.0",  "'7",      "a",    "A",       " a",
                                        "a ",  "a,b",   "a;b",  "\"",      "a\nb", "a\tb",    "a\\b",
                                        "job", "Total", "--",   "=1+1",    "1E5",  "工件",    "sep=;",
                                        "#",   "{",     "c\rd", "_x0041_", "<&>",  "History", "Summary"};
  std::vector<Job> jobs;
  for (const std::string& label : labels) {
    expect_round_trip(Instance({{label, {{0, 1}}}}, {label}));
    jobs.push_back({label, {{static_cast<int>(jobs.size()), 2}}});
  }
  expect_round_trip(Instance(jobs, labels));
}

TEST(PlanFile, ASpreadsheetIsGivenLabelsAsText) {
  for (const std::string label :
       {"=cmd|' /C calc'!A0", "+1", "-1", "@SUM(A1)", "\t=1", "007", "1E5", "1-2", "Mar-1", "TRUE", "1.10"})
    EXPECT_EQ(spreadsheet_text(label), "'" + label);
  for (const std::string label : {"0", "12", "Saw", "M-1", "Marking 2"})
    EXPECT_EQ(spreadsheet_text(label), label);
}

TEST(PlanFile, ACsvIsReadAfterASpreadsheetSavedIt) {
  const std::string written = io_file("plans/v1.csv").substr(3);
  for (const std::string& saved : {
           replaced(written, "\n", "\r\n"),
           replaced(written, "'", ""),
           replaced(written, "ä", "\xE4"),
           replaced(written, "\n", ",,\n") + ",,,,,,,\n",
           replaced(written, "1251.25", "\"1,251.25\""),
           replaced(replaced(written, "'007,1,\"Mill, big\"", "\"'007,1,\"\"Mill, big\"\""), "3.25\n",
                    "3.25\"\n"),
           std::string("job,step,start\n007,0,0\n007,1,1.25\n=A1,0,0\n=A1,1,1.25\n"),
           written + "Total,2,,2.5,1256.25,1257\n",
           "Plan for Monday\n\n" + written,
           std::string("Job;Step;Machine;Start;End;Leave;Note\n"
                       "'=A1;1;Säge;1,25;1.251,25;1.251,25;late\n"
                       "'007;1;Mill, big;1,250;3,250;3,250\n"
                       "'=A1;0;Mill, big;0,00;0,50;1,25\n"
                       "'007;0;Säge;0;1,25;1,25\n"),
       })
    EXPECT_TRUE(parse_plan(saved, "f", stored_shop()) == kStoredPlan) << saved;
}

TEST(PlanFile, FaultsNameLineAndCause) {
  const std::string csv = io_file("plans/v1.csv");
  const std::string json = io_file("plans/v1.json");
  const auto fault = [](const std::string& text) -> std::string {
    try {
      parse_plan(text, "f", stored_shop());
    } catch (const PlanMismatch& error) {
      return std::string("mismatch ") + error.what();
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  };
  for (const auto& [text, start] : std::vector<std::pair<std::string, std::string>>{
           {replaced(csv, "'007,1", "8,1"), "mismatch f:3: the instance has no job '8'"},
           {replaced(csv, "'007,1", "'007,0"), "mismatch f:3: job 007 step 0 is in the plan twice"},
           {replaced(csv, "'007,1", "'007,2"), "mismatch f:3: job 007 has no step 2"},
           {replaced(csv, "0,Säge", "0,Saw"), "mismatch f:2: job 007 step 0 is on machine 'Saw'"},
           {csv.substr(0, csv.rfind("'=A1")), "mismatch f: job =A1 step 1 is missing"},
           {replaced(csv, "0.5", "0.5001"), "mismatch f:4: 'end' is '0.5001', which is not a multiple"},
           {replaced(csv, "0.5", "x"), "f:4: 'end' is 'x', which is not a number"},
           {replaced(json, "\"makespan\": 1251.25", "\"makespan\": 9"), "mismatch f:2: the plan states"},
           {replaced(json, "\"format\": 1", "\"format\": 2"), "f:1: the plan has format 2, which is newer"},
           {json.substr(0, json.size() - 9), "f:7: this is not valid JSON"},
           {io_file("plans/shop.csv"), "f: this is not a plan"}})
    EXPECT_EQ(fault(text).substr(0, start.size()), start);
}

}  // namespace
}  // namespace blockshop::testing
