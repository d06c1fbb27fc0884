// Trains the network of the beam for shops with rules, on generated shops. docs/plans.md has the commands.
#include <cmath>
#include <cstdio>
#include <ctime>
#include <string_view>

#include "learner.hpp"
#include "planner/dispatch/beam.hpp"
#include "planner/planner.hpp"
#include "shops.hpp"
#include "weights_file.hpp"

namespace blockshop::tuning {
namespace {

/// First guesses at the costs of the terms, in the order of dispatch/inputs.hpp.
constexpr beam::Neurons kFirstMakespanCosts{
    {0.9F, 0.7F, 0.3F, 0.3F, 0.3F, 0, 0.2F, 0.1F, 1, 0, 0, 0.1F, 0.1F, 0.05F}};
constexpr beam::Neurons kFirstSumCosts{
    {0.3F, 0.3F, 0.1F, 0.3F, 0.3F, 0, 0, 0, 1, 0.3F, 0, 0, 0.6F, 0.2F, 0.2F, 0}};
constexpr int kShopsPerReport = 1000;
constexpr int kCheckedShops = 150;
constexpr int kCheckedWidth = 16;
constexpr float kLastRate = 0.0001F;
/// Survival teaches little until the beam is fair, so a new network first learns from rollouts alone.
constexpr int kEarlyShops = 800;
constexpr int kEarlyStudiesPerLesson = 6;
constexpr int kShopsPerRollouts = 2;

/// The mean logarithm of the plans' values, on shops that are not trained on.
void report(const beam::Network& network, bool is_sum, int shops) {
  std::mt19937_64 random;
  double sum = 0;
  int deaths = 0;
  for (int count = 0; count < kCheckedShops; ++count) {
    const Graph graph = ruled_graph(random, is_sum);
    const dispatch::Shop shop(graph);
    dispatch::Beam beam(shop, network, dispatch::beginning_of(graph), kCheckedWidth);
    while (!beam.done()) beam.advance(kSecond);
    deaths += beam.has_died() ? 1 : 0;
    const Time value = repaired_plan(graph, beam.orders()).value;
    sum += std::log(static_cast<double>(value) + shop.mean_duration * graph.jobs());
  }
  fmt::print("{:5} shops {:4} s  {:.4f}, {} deadlocks\n", shops, std::clock() / CLOCKS_PER_SEC,
             sum / kCheckedShops, deaths);
  std::fflush(stdout);
}

void train(bool is_sum, int shops, float first_rate, const std::string& output, const char* start) {
  std::mt19937_64 random(shops);
  Learner learner(start != nullptr
                      ? read_weights(start)
                      : untrained_network(is_sum ? kFirstSumCosts : kFirstMakespanCosts, random));
  report(learner.network(), is_sum, 0);
  for (int count = 1; count <= shops; ++count) {
    const Graph graph = ruled_graph(random, is_sum);
    const dispatch::Shop shop(graph);
    const float rate =
        std::lerp(first_rate, kLastRate, static_cast<float>(count) / static_cast<float>(shops));
    const bool is_early = start == nullptr && count <= kEarlyShops;
    const bool by_rollouts = is_early || count % kShopsPerRollouts == 0;
    const auto teach = by_rollouts ? ruled_rollout_lessons : ruled_survival_lessons;
    learner.learn(teach(shop, learner.network(), random), is_early ? kEarlyStudiesPerLesson : 2, rate,
                  random);
    if (count % kShopsPerReport != 0 && count != shops) continue;
    write_weights(output, learner.network());
    report(learner.network(), is_sum, count);
  }
}

}  // namespace
}  // namespace blockshop::tuning

int main(int argc, char** argv) try {
  const std::string_view objective = argc == 5 || argc == 6 ? argv[1] : "";
  if (objective != "makespan" && objective != "sum")
    throw std::runtime_error("usage: dispatch-train makespan|sum SHOPS FIRST_RATE OUTPUT [START]");
  blockshop::tuning::train(objective == "sum", std::stoi(argv[2]), std::stof(argv[3]), argv[4],
                           argc == 6 ? argv[5] : nullptr);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
