#include "io/reading.hpp"

namespace blockshop::testing {
namespace {

const std::string kThreeJobsOnALine = "0 0:12 1:8 / 1 0:7 1:14 / 2 0:15 1:6";
const std::string kRowPerMachine = "12 7 15\n8 14 6\n";
const std::string kRowPerJob = "12 8\n7 14\n15 6\n";
const std::string kFlowHeading =
    "number of jobs, number of machines, initial seed, upper bound and lower bound :\n";
const std::string kSquareTimes = "12 7 15\n8 14 6\n21 22 23\n";

}  // namespace

TEST(FlowShop, TheCountsOrAFlagSayWhatARowIs) {
  const std::string taillard = kFlowHeading + " 3 2 12345 60 50\nprocessing times :\n";
  const std::string square = kFlowHeading + " 3 3 12345 60 50\nprocessing times :\n" + kSquareTimes;
  const std::string square_shop = "0 0:12 1:8 2:21 / 1 0:7 1:14 2:22 / 2 0:15 1:6 2:23";
  expect_read({
      {taillard + kRowPerMachine, kThreeJobsOnALine},
      {taillard + "12 7\n15\n8 14\n6\n", kThreeJobsOnALine},
      {square, square_shop},
      {square + taillard + kRowPerMachine, kThreeJobsOnALine, "", {.instance = "2"}},
      {"3 2\n" + kRowPerMachine, kThreeJobsOnALine, "flow shop of 3 jobs, with a row per machine"},
      {"3 2 12345 60 50\n" + kRowPerMachine, kThreeJobsOnALine, "a row per machine"},
      {"3 2\n" + kRowPerJob, kThreeJobsOnALine, "a row per job"},
      {"3 2\n" + kRowPerJob, kThreeJobsOnALine, "", {.format = "flow-by-job"}},
      {"3 3\n" + kSquareTimes, square_shop, "", {.format = "flow-by-machine"}},
      {kRowPerMachine, kThreeJobsOnALine, "it is read as times", {.format = "flow-by-machine"}},
      {kRowPerJob, kThreeJobsOnALine, "it is read as times", {.format = "flow-by-job"}},
      {"instance a\n1 2\n0 5 1 6\ninstance b\n3 3\n" + kSquareTimes, "0 0:5 1:6", "", {.instance = "a"}},
      // These can be routes, and so they stay routes.
      {"2 2\n0 5\n1 8\n", "0 0:5 / 1 1:8"},
  });
}

TEST(FlowShop, DoubtsAndFaultsAreRefused) {
  const std::string taillard = kFlowHeading + "3 2 12345 60 50\nprocessing times :\n";
  expect_refused({
      {"3 3\n" + kSquareTimes, 1, "--format flow-by-machine or --format flow-by-job"},
      {"3 2\n" + kRowPerMachine,
       2,
       "need 3 rows of 2 times, but here are 2 rows of 3",
       {.format = "flow-by-job"}},
      {taillard + "12 7 15\n", 4, "the times end after 3 of the 6"},
      {taillard + "12 7\n8 14 6\n", 5, "do not make 2 rows of 3"},
      {taillard + kSquareTimes, 6, "do not make 2 rows of 3"},
      {taillard + "12 7 15\n8 -14 6\n", 5, "negative"},
      {"4 2\n" + kRowPerJob, 4, "the times end after 6 of the 8", {.format = "flow-by-job"}},
      {"5 3 7 60 50\nprocessing times :\n1 2 3 4 5\n",
       3,
       "the times end after 5 of the 15",
       {.format = "flow-by-machine"}},
      {"3 3 7 7\nTimes\n" + kSquareTimes, 3, "odd count"},
      {"3 5\n2 0 5 1 6\n2 1 7 2 8\n2 3 3 4 1\n", 2, "odd count"},
      // Half of a job shop has the shape of a flow shop.
      {"4 2\n0 5 1 3\n1 8 0 2\n", 3, "the jobs end after 2 of the 4"},
  });
  for (const std::string& matrix : {kRowPerMachine, kRowPerJob, kSquareTimes,
                                    std::string("11 12 13 14 15 16 17\n21 22 23 24 25 26 27\n")})
    EXPECT_NE(outcome(matrix).find("--format flow-by-machine"), std::string::npos) << outcome(matrix);
}

}  // namespace blockshop::testing
