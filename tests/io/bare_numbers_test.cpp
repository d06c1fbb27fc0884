// OR-Library, Taillard, FJSPLIB and MiniZinc.
#include "io/reading.hpp"

namespace blockshop::testing {
namespace {

const std::string kTwoJobs = "0 0:5 1:3 2:8 / 1 1:8 0:2 2:7";
const std::string kTwoFromOne = "0 1:5 2:3 3:8 / 1 2:8 1:2 3:7";
const std::string kTwoLines = "0 5 1 3 2 8\n1 8 0 2 2 7\n";

TEST(BareNumbers, LayoutsAreToldApart) {
  expect_read({
      {"2 3\n" + kTwoLines, kTwoJobs},
      {"2 3\n1 5 2 3 3 8\n2 8 1 2 3 7", kTwoFromOne},
      {"2 3\n5 3 8\n8 2 7\n1 2 3\n2 1 3\n", kTwoFromOne},
      {"2 3\n1 2 3\n2 1 3\n5 3 8\n8 2 7\n", kTwoFromOne, "first matrix is taken for the machines"},
      {"2 3 1\n3 1 1 5 1 2 3 1 3 8\n3 1 2 8 1 1 2 1 3 7\n", kTwoFromOne},
      {"2\n3\n" + kTwoLines, kTwoJobs},
      {kTwoLines, kTwoJobs, "each line is taken for a job"},
      {"2 3\n0 5 1 3 2 8 1 8 0 2 2 7\n", kTwoJobs, "", {.format = "or-library"}},
      {"2 3\n5 3 8 8 2 7\n1 2 3 2 1 3\n", kTwoFromOne, "", {.format = "taillard"}},
  });
}

TEST(BareNumbers, WhatSurroundsTheJobsIsSkipped) {
  expect_read({
      {"# 7 7\n2 3 # counts\n\n0 5 1 3 2 8 % first\n1 8 0 2 2 7\n", kTwoJobs},
      {"3 days in a 2x3 shop\n2 3\n" + kTwoLines + "End of file\n", kTwoJobs},
      {"55\n2 3\n" + kTwoLines + "25\n", kTwoJobs, "not part of a shop, from line 1, 5"},
      {"```text\n2 3\n" + kTwoLines + "```\n", kTwoJobs},
      {"2,3,,,,\n0,5,1,3,2,8\n1,8,0,2,2,7\n", kTwoJobs},
  });
}

TEST(BareNumbers, OddShopsAreKeptWhole) {
  expect_read({
      {"1 1\n0 5\n", "0 0:5"},
      {"2 9\n3 2 7 1\n3 1\n", "0 3:2 7:1 / 1 3:1"},
      {"2 2\n0 2 0 2 1 1 -1 -1\n1 4 -1 -1\n", "0 0:2 0:2 1:1 / 1 1:4"},
      {"2 2\n1 10 0 0\n0 3 1 2\n", "0 1:10 0:0 / 1 0:3 1:2", "1 step has a zero duration"},
      {"1 2\n0 5000000000000 1 1\n", "0 0:5000000000000 1:1"},
      {"1 2\n0 0.1 1 2.25\n", "0 0:0.1 1:2.25"},
      {"1 2\n0 0,1 1 2,25\n", "0 0:0.1 1:2.25"},
  });
}

TEST(BareNumbers, WrittenShopsReadBack) {
  std::mt19937_64 random(1);
  for (int round = 0; round < rounds(5000); ++round) {
    const Instance instance = random_shop(random);
    const std::string text = to_or_library(instance);
    EXPECT_EQ(outcome(text, {.format = "or-library"}), spelled(instance)) << text;
    // A few tiny shops are valid FJSPLIB too.
    const std::string unaided = outcome(text);
    EXPECT_TRUE(unaided == spelled(instance) || unaided.find("--format") != std::string::npos)
        << text << unaided;
  }
}

TEST(BareNumbers, FaultsNameLineAndCause) {
  expect_refused({
      {"", 0, "empty"},
      {"Dear reader,\nno shop here\n", 1, "no shop was found"},
      {"0 3\n", 1, "0 jobs"},
      {"3 3\n" + kTwoLines, 3, "after 2 of the 3"},
      {"1 3\n0 5 1 3\n1 8 0 2\n", 3, "declares 1 jobs, but 2 lines"},
      {"2 3\n0 5 1 3 2\n1 8 0 2 2 7\n", 2, "odd count"},
      {"2 3\n0 5 1 3 2 8\n1 8 0 x 2 7\n", 3, "job 1 step 1: the duration 'x' is not a number"},
      {"2 3\n0 5 1 -3 2 8\n1 8 0 2 2 7\n", 2, "negative"},
      {"2 3\n0 5 1 3 2 8\n1 8 9 2 2 7\n", 3, "no machine 9"},
      {"2 3\n0 5 1 3 2 8\n1 8 3 2 2 7\n", 3, "machine 0 and machine 3"},
      {"1 1\n0 99999999999999999999\n", 2, "limit"},
      {"1 2\n0 2000000000000000000 1 1\n", 2, "add up"},
      {"2000000000 2000000000\n0 1\n", 1, "limit"},
      {"2 3\n0 5 1 3 2 8 1 8 0 2 2 7\n", 1, "--format or-library or --format taillard"},
      {"1 2 1.5\n2 1 1 5 2 1 3 1 4\n", 2, "twice"},
      {"2 3\nTimes\n5 3 8\n8 2 7\nMachines\n1 2 3\n", 6, "1 rows of machines"},
      {"2 3\nTimes\n5 3 8\n8 2\nMachines\n1 2 3\n2 1 3\n", 4, "2 numbers"},
      {"<!DOCTYPE html><html>", 1, "web page"},
      {"\xD0\xCF\x11\xE0", 0, ".xls"},
      {"\x1F\x8B\x08", 0, "gzip"},
      {"PK\x03\x04", 0, "damaged"},
  });
}

TEST(BareNumbers, OneOfSeveralMustBePicked) {
  const std::string both = io_file("samples/or_library_collection.txt");
  expect_read({{both, "0 0:3 1:3 / 1 1:3 0:3", "", {.instance = "ring"}},
               {both, "0 0:3 1:3 / 1 1:3 0:3", "", {.instance = "1"}},
               {"2 3\n" + kTwoLines + "1 3\n2 1 1 1 0 1\n", "0 2:1 1:1 0:1", "", {.instance = "2"}}});
  expect_refused({{both, 0, "--instance, by name or by position from 1: ring, four"},
                  {both, 0, "no instance '3'", {.instance = "3"}}});
}

TEST(MiniZinc, NestedListsAndCommentsAreRead) {
  expect_read(
      {{"/* d = [1]; */ d = [[5,3,8],[8,2,7]]; % ;\nmc = [[0,1,2],[1,0,2]];", kTwoJobs},
       {"d = array2d(1..2, 1..3, [5,3,8,8,2,7]); m = array2d(1..2, 1..3, [1,2,3,2,1,3]);", kTwoFromOne},
       {"d = [|5|]; m = [|0|]; weight = [2];", "0 0:5", "ignored parameter: 'weight'"}});
  expect_refused({{"d = [5,3,8,8];\nm = [0,1,1,0];", 2, "number of jobs is missing"},
                  {"n = 2;\nd = [5,3,8];\nm = [0,1,1,0];", 2, "3 values"},
                  {"d = [|5|];\nm = [|0|];\nrelease = [4];", 3, "--ignore-dates"},
                  {"d = [|5|];\nm = [|{0,1}|];", 2, "flexible"},
                  {"m = [|0|];\nd = [|5", 2, "not closed"}});
}

TEST(BareNumbers, WhatIsNotAJobShopIsNamed) {
  const std::string shop = "2 2\n0 5 1 3\n1 8 0 2\n";
  expect_read({{shop + "25\n", "0 0:5 1:3 / 1 1:8 0:2", "not part of a shop, from line 4"}});
  expect_refused(
      {{shop + "SSD\nM0\n0 1\n1 0\n", 6, "set-up or transport times"},
       {"number of jobs, number of machines, time seed, machine seed :\n1 2 7 7\nprocessing times :\n5 "
        "3\nmachines :\n2 1\n",
        1, "open shops"}});
}

}  // namespace
}  // namespace blockshop::testing
