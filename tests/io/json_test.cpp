#include "io/reading.hpp"

namespace blockshop::testing {
namespace {

const std::string kMatrices = R"("machines_matrix": [[0, 1], [1]], "duration_matrix": [[5, 3], [8]])";
const std::string kMatrixShop = "0 0:5 1:3 / 1 1:8";

TEST(Json, LayoutsAreToldApart) {
  expect_read({
      {"{" + kMatrices + "}", kMatrixShop},
      {R"({"machines_matrix": [[[0], [1]], [[1]]], "duration_matrix": [[5, 3.0], ["8"]]})", kMatrixShop},
      {"[[[0, 5], [1, 3]], [[1, 8]]]", kMatrixShop, "a machine and then its duration"},
      {R"({"data": [{"job": 0, "operation": 1, "machine": 1, "duration": 3},
                    {"job": 1, "operation": 0, "machine": 1, "duration": 8},
                    {"duration": 5, "job": 0, "operation": 0, "machine": 0, "colour": "red"}]})",
       kMatrixShop, "ignored column: 'colour'"},
      {R"({"jobs": {"A": [{"machine": "Saw", "time": 1.250}]}})", "A Saw:1.25"},
      {R"({"a": {"machines": [[7]], "times": [[1]]}, "b": {)" + kMatrices + "}}",
       kMatrixShop,
       "",
       {.instance = "b"}},
  });
}

TEST(Json, NumberedStepsTakeTheOrderOfTheirNumbers) {
  expect_read({{R"({"jobs": [{"id": "A", "steps": [{"step": 10, "machine": "Y", "time": 2},
                                                   {"step": 9, "machine": "X", "time": 1}]}]})",
                "A X:1 Y:2", "not as they are listed"},
               {R"({"jobs": [{"id": "A", "steps": [{"order": 2, "machine": "Y", "time": 2},
                                                   {"order": 1, "machine": "X", "time": 1}]}]})",
                "A X:1 Y:2", "not as they are listed"},
               {R"({"jobs": [{"id": "A", "steps": [{"task": "cut", "machine": "Y", "time": 2},
                                                   {"task": "bend", "machine": "X", "time": 1}]}]})",
                "A Y:2 X:1", "ignored field: 'task'"}});
}

TEST(Json, DatesAreRefusedUnlessEmptyOrWaived) {
  const std::string dated = "{" + kMatrices + ",\n\"release_dates_matrix\": [[0, 4], [0]]}";
  expect_refused({{dated, 2, "--ignore-dates"},
                  {"{" + kMatrices + R"(, "deadlines_matrix": [[null, 9], [null]]})", 1, "--ignore-dates"}});
  expect_read({{dated, kMatrixShop, "release_dates_matrix", {.ignore_dates = true}},
               {replaced(dated, "4]", "null]"), kMatrixShop, "release_dates_matrix"}});
}

TEST(Json, FaultsNameLineAndCause) {
  expect_refused({
      {"{\n\"jobs\": [1,\n}", 3, "not valid JSON"},
      {R"({"title": "x"})", 1, "its fields are 'title'"},
      {R"({"machines": [[0, 1]], "durations": [[5]]})", 1, "2 machines but 1 durations"},
      {R"({"machines": [[0], [1]], "durations": [[5]]})", 1, "has 2 jobs"},
      {R"({"machines": [[0]], "durations": [[null]]})", 1, "duration is missing"},
      {R"({"machines": [[0]], "durations": [[true]]})", 1, "not a number"},
      {R"({"jobs": 2, "data": [{"job": 0, "machine": 0, "duration": 1}]})", 1, "declares 2 jobs"},
      {R"([{"job": 0, "machine": 0, "duration": 1, "duration": 2}])", 1, "twice"},
      {io_file("plans/v1.json"), 1, "a plan, not an instance"},
      {std::string(100'000, '['), 1, "64 levels of nesting"},
  });
}

}  // namespace
}  // namespace blockshop::testing
