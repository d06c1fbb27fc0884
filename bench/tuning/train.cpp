// Trains the beam's network on generated shops. Lessons come from searches with the network as it is so far.
// docs/plans.md has the commands.
#include <cmath>
#include <cstdio>
#include <ctime>
#include <string_view>

#include "generators/patterns.hpp"
#include "learner.hpp"
#include "planner/beam/beam.hpp"
#include "shops.hpp"
#include "weights_file.hpp"

namespace blockshop::tuning {
namespace {

/// A first guess at the costs of the terms, in the order of beam/inputs.hpp.
constexpr beam::Neurons kFirstTermCosts{{1.1F, 0.7F, 0.3F, 0.3F, 0.3F, 0, 0, 0.2F, 0.2F, 0.05F, 0.2F, 0.05F}};
constexpr int kShopsPerReport = 1600;
constexpr int kShopsPerUnstructured = 12;
constexpr int kCheckedWidth = 100;
constexpr float kLastRate = 0.0001F;

/// Survival teaches little until the beam is fair, so a new network first learns from rollouts alone.
constexpr int kEarlyShops = 500;
constexpr int kEarlyStudiesPerLesson = 6;
constexpr int kStudiesPerLesson = 2;
constexpr int kShopsPerRollouts = 4;

/// The mean makespan over the greatest load of a machine, on shops that are not trained on.
double check(const beam::Network& network, Swaps swaps, Pattern pattern, int jobs, int machines, int shops) {
  double sum = 0;
  for (int seed = 1; seed <= shops; ++seed) {
    const Graph graph(generate(pattern, jobs, machines, seed), swaps);
    const beam::ShopView shop(graph, Direction::forwards);
    beam::Beam beam(shop, network, kCheckedWidth);
    while (!beam.done()) beam.advance(kSecond);
    const Schedule plan = make_schedule(graph, beam.orders().value()).value();
    sum += static_cast<double>(plan.makespan) * shop.time_scale() / jobs / shop.traits().imbalance;
  }
  return sum / shops;
}

void report(const beam::Network& network, Swaps swaps, int shops) {
  fmt::print("{:5} shops {:4} s  15x15 {:.4f}  50x20 {:.4f}  40x10:", shops, std::clock() / CLOCKS_PER_SEC,
             check(network, swaps, Pattern::random, 15, 15, 100),
             check(network, swaps, Pattern::random, 50, 20, 8));
  for (const auto& [name, pattern] : kPatterns)
    fmt::print(" {} {:.4f}", name, check(network, swaps, pattern, 40, 10, 12));
  fmt::print("\n");
  std::fflush(stdout);
}

void train(bool is_structured, Swaps swaps, int shops, float first_rate, const std::string& output,
           const char* start) {
  std::mt19937_64 random(shops);
  Learner learner(start != nullptr ? read_weights(start) : untrained_network(kFirstTermCosts, random));
  if (start != nullptr) report(learner.network(), swaps, 0);
  for (int count = 1; count <= shops; ++count) {
    const Graph graph(is_structured && random() % kShopsPerUnstructured != 0 ? structured_shop(random)
                                                                             : training_shop(random),
                      swaps);
    const beam::ShopView shop(graph, Direction::forwards);
    const float rate =
        std::lerp(first_rate, kLastRate, static_cast<float>(count) / static_cast<float>(shops));
    const bool is_early = start == nullptr && count <= kEarlyShops;
    const auto teach = is_early || count % kShopsPerRollouts == 0 ? rollout_lessons : survival_lessons;
    learner.learn(teach(shop, learner.network(), random),
                  is_early ? kEarlyStudiesPerLesson : kStudiesPerLesson, rate, random);
    if (count % kShopsPerReport != 0 && count != shops) continue;
    write_weights(output, learner.network());
    report(learner.network(), swaps, count);
  }
}

}  // namespace
}  // namespace blockshop::tuning

int main(int argc, char** argv) try {
  using namespace blockshop;
  const std::string_view rule = argc == 6 || argc == 7 ? argv[2] : "";
  const std::string_view shops = rule.empty() ? "" : argv[1];
  if ((rule != "swap" && rule != "no-swap") || (shops != "general" && shops != "structured"))
    throw std::runtime_error(
        "usage: beam-train general|structured swap|no-swap SHOPS FIRST_RATE OUTPUT [START]");
  tuning::train(shops == "structured", rule == "swap" ? Swaps::allowed : Swaps::forbidden, std::stoi(argv[3]),
                std::stof(argv[4]), argv[5], argc == 7 ? argv[6] : nullptr);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
