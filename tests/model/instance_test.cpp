#include <gtest/gtest.h>

#include <fstream>

#include "blockshop/error.hpp"
#include "helpers/shops.hpp"
#include "model/graph/graph.hpp"
#include "model/shop/limits.hpp"
#include "model/shop/ticks.hpp"

namespace blockshop::testing {

TEST(Instance, RefusesWhatHasNoMeaning) {
  EXPECT_THROW(shop(""), InputError);
  EXPECT_THROW(shop("0:1 / "), InputError);
  EXPECT_THROW(shop("0:-1"), InputError);
  EXPECT_THROW(shop("-1:1"), InputError);
  EXPECT_THROW(shop("2000000000:1"), InputError);
  EXPECT_THROW(Instance({{"a", {{0, 1}}}, {"a", {{0, 1}}}}, {"saw"}), InputError);
  EXPECT_THROW(Instance({{"a", {{0, 1}}}}, {"saw", "saw"}), InputError);
}

TEST(Instance, TakesTimesUpToTheLimitAndNoFurther) {
  const std::string most = "0:" + std::to_string(kMaxTotalTime);
  EXPECT_EQ(shop(most).operations(), 1);
  EXPECT_THROW(shop(most + " 0:1"), InputError);
  EXPECT_THROW(shop("0:5 0:9223372036854775807"), InputError);
}

TEST(Ticks, AreShownExactlyInTheUsersUnit) {
  EXPECT_EQ(format_time(1200, 0), "1200");
  EXPECT_EQ(format_time(1200, 2), "12");
  EXPECT_EQ(format_time(1250, 2), "12.5");
  EXPECT_EQ(format_time(5, 3), "0.005");
  EXPECT_EQ(format_time(-5, 1), "-0.5");
  EXPECT_EQ(format_time(0, 2), "0");
}

TEST(Graph, MergesStepsDropsUnusedMachinesAndDividesTimes) {
  const Graph graph(shop("4:10 4:20 1:10 4:50 / 1:70"), Swaps::allowed);
  EXPECT_EQ(graph.machines(), 2);
  EXPECT_EQ(graph.stays(), 4);
  EXPECT_EQ(graph.clock().step, 10);
  EXPECT_EQ(graph.stay(0).duration, 3);
  EXPECT_EQ(graph.leaving_at(graph.start(3)), Graph::kNone);
}

TEST(Taillard, ReproducesAllEightyFiles) {
  if (!shared_file("instances")) GTEST_SKIP() << "../shared is absent";
  for (int number = 1; number <= 80; ++number) {
    const std::string name = (number < 10 ? "ta0" : "ta") + std::to_string(number);
    std::ifstream file(*shared_file("instances/" + name + ".txt"));
    int jobs = 0;
    int machines = 0;
    file >> jobs >> machines;
    std::vector<std::vector<Step>> routes(jobs, std::vector<Step>(machines));
    for (auto& route : routes)
      for (Step& step : route) file >> step.machine >> step.duration;
    EXPECT_EQ(generate(name).jobs(), Instance(routes).jobs()) << name;
  }
}

TEST(Taillard, DependsOnTheSeedAlone) {
  EXPECT_EQ(generate(5, 4, 0).jobs(), generate(5, 4, 0).jobs());
  EXPECT_NE(generate(5, 4, 0).jobs(), generate(5, 4, 1).jobs());
  EXPECT_THROW(generate("ta81"), InputError);
  EXPECT_THROW(generate(0, 4, 1), InputError);
  EXPECT_THROW(generate(100000, 100000, 1), InputError);
}

}  // namespace blockshop::testing
