// Fits the score of the beam for shops with rules, on generated shops.
//
// usage: dispatch-train PAIRS WIDTH RATE > src/planner/dispatch/trained_weights.inc
//
// It goes on from the weights that it was built with. Each new shop is planned with the weights moved a random
// step one way and the other, and the rows of the shop's traits move towards the better of the two (Spall 1992).
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <thread>

#include "planner/dispatch/beam.hpp"
#include "shops.hpp"

namespace blockshop::dispatch {
namespace {

constexpr float kSpread = 0.35F;
/// A larger difference in the logarithm of the results counts no more.
constexpr double kClearDifference = 0.05;
/// A rule's row moves slower than an objective's, and is drawn towards zero, since fewer shops teach it.
constexpr float kRuleRate = 0.7F;
constexpr float kRuleDecay = 0.002F;

double log_result(const Shop& shop, const Weights& weights, int width) {
  Beam beam(shop, weights, beginning_of(shop.graph), width);
  while (!beam.done()) beam.advance(kSecond);
  return std::log(beam.result() + shop.mean_duration * static_cast<double>(shop.jobs.size()) / 4);
}

void train(Table& table, std::mutex& mutex, int pairs, int width, float rate) {
  std::mt19937_64 random(std::random_device{}());
  for (int pair = 0; pair < pairs; ++pair) {
    const Graph graph = tuning::ruled_graph(random);
    const Shop shop(graph);
    std::unique_lock lock(mutex);
    const Weights centre = weights_for(graph, table);
    lock.unlock();
    const Weights step = random_step(kSpread, random);
    Weights back;
    std::ranges::transform(step, back.begin(), std::negate{});
    const double gain = log_result(shop, shifted(centre, back), width) - log_result(shop, shifted(centre, step), width);
    const double scale = graph.objective() == Objective::tardiness ? 4 * kClearDifference : kClearDifference;
    const float pull = rate * (1 - static_cast<float>(pair) / static_cast<float>(pairs)) *
                       static_cast<float>(std::clamp(gain / scale, -1.0, 1.0));
    lock.lock();
    for (const Trait trait : traits_of(graph)) {
      const bool is_rule = trait > kFlowTime;
      for (int term = 0; term < kTerms; ++term)
        table[trait][term] += is_rule ? kRuleRate * pull * step[term] - rate * kRuleDecay * table[trait][term] : pull * step[term];
    }
  }
}

}  // namespace
}  // namespace blockshop::dispatch

int main(int count, char** arguments) {
  using namespace blockshop::dispatch;
  if (count != 4) {
    fmt::print(stderr, "usage: dispatch-train PAIRS WIDTH RATE\n");
    return 2;
  }
  Table table = trained_table();
  std::mutex mutex;
  const int threads = static_cast<int>(std::thread::hardware_concurrency());
  std::vector<std::thread> trainers;
  trainers.reserve(threads);
  for (int thread = 0; thread < threads; ++thread)
    trainers.emplace_back(train, std::ref(table), std::ref(mutex), std::stoi(arguments[1]) / threads,
                          std::stoi(arguments[2]), std::stof(arguments[3]));
  for (std::thread& trainer : trainers) trainer.join();
  fmt::print("// Written by bench/tuning/dispatch.cpp: a row for each Trait, with a step for each Term.\n");
  for (const Weights& row : table) fmt::print("{{{:.2f}}},\n", fmt::join(row, ","));
}
