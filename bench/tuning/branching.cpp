// Tunes BranchRule by simultaneous perturbation (Spall 1992): each step refutes one generated shop's optimum
// with two opposite changes to all constants, and moves towards the cheaper. Effort is counted, not timed.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <future>
#include <limits>
#include <string>

#include "planner/planner.hpp"
#include "search/lanes/lane_evaluator.hpp"
#include "shops.hpp"

namespace blockshop::tuning {
namespace {

struct Knob {
  const char* name;
  float BranchRule::*value;
  float nudge;
  float least = -10;
};

constexpr std::array kKnobs{Knob{"offset", &BranchRule::offset, 0.2F},
                            Knob{"offset_per_length", &BranchRule::offset_per_length, 0.15F},
                            Knob{"job_discount", &BranchRule::job_discount, 0.08F},
                            Knob{"blame", &BranchRule::blame, 0.2F},
                            Knob{"job_blame", &BranchRule::job_blame, 0.2F},
                            Knob{"length", &BranchRule::length, 0.06F},
                            Knob{"neighbours", &BranchRule::neighbours, 0.05F},
                            Knob{"second_neighbours", &BranchRule::second_neighbours, 0.04F},
                            Knob{"pair_length", &BranchRule::pair_length, 0.2F},
                            Knob{"survival", &BranchRule::survival, 0.3F},
                            Knob{"same_way", &BranchRule::same_way, 0.1F},
                            Knob{"blame_lost", &BranchRule::blame_lost, 0.008F, 0.002F},
                            Knob{"blame_floor", &BranchRule::blame_floor, 2, 0.2F}};
constexpr std::array<std::array<int, 2>, 7> kSizes{
    {{12, 4}, {12, 5}, {11, 6}, {11, 7}, {10, 8}, {10, 10}, {9, 12}}};
constexpr Effort kLeastEffort = 40 * kMillisecond;
constexpr Effort kMostEffort = 400 * kMillisecond;
constexpr double kRate = 0.35;

struct Exercise {
  Graph graph;
  Time optimum;
};

/// Lowers the bound to the optimum, unless that takes more than `most`. Returns the effort.
Effort prove(const Graph& graph, Time& bound, const BranchRule& rule, Effort most) {
  const auto lanes = make_lane_evaluator(graph, bound, {.rule = rule});
  Effort effort = 0;
  for (lanes->add({}); !lanes->empty() && effort < most;) {
    const Slice slice = lanes->explore(bound, std::numeric_limits<std::uint64_t>::max());
    effort += slice.effort;
    if (slice.best) bound = slice.best->makespan;
  }
  return effort;
}

Exercise make_exercise(std::mt19937_64& random) {
  for (;;) {
    const auto [jobs, machines] = kSizes[random() % kSizes.size()];
    const bool swaps = random() % 4 > 0;
    const Graph graph(training_shop(random, jobs + (swaps ? 0 : 1), machines),
                      swaps ? Swaps::allowed : Swaps::forbidden);
    Schedule plan = first_plan(graph);
    const auto planner = make_planner(graph, random(), 0);
    for (Effort effort = 0; effort < kLeastEffort / 2;) {
      PlanningSlice slice = planner->advance(plan, std::numeric_limits<double>::infinity());
      effort += slice.effort;
      if (slice.best) plan = std::move(*slice.best);
    }
    const Effort effort = prove(graph, plan.makespan, {}, kMostEffort);
    if (effort > kLeastEffort && effort < kMostEffort) return {graph, plan.makespan};
  }
}

double log_effort(const Exercise& exercise, const BranchRule& rule) {
  Time bound = exercise.optimum;
  return std::log(static_cast<double>(prove(exercise.graph, bound, rule, 3 * kMostEffort)));
}

using Direction = std::array<int, kKnobs.size()>;

BranchRule moved(BranchRule rule, const Direction& direction, double nudges) {
  for (std::size_t index = 0; index < kKnobs.size(); ++index) {
    const Knob& knob = kKnobs[index];
    rule.*knob.value =
        std::max(knob.least, rule.*knob.value + static_cast<float>(direction[index] * nudges) * knob.nudge);
  }
  return rule;
}

void train(int shops, int steps) {
  std::mt19937_64 random(1);
  std::vector<Exercise> exercises;
  while (std::ssize(exercises) < shops) exercises.push_back(make_exercise(random));
  BranchRule rule;
  for (int step = 0; step < steps; ++step) {
    Direction direction{};
    for (int& sign : direction) sign = random() % 2 == 0 ? -1 : 1;
    const Exercise& exercise = exercises[step % shops];
    auto ahead = std::async(std::launch::async, log_effort, std::cref(exercise), moved(rule, direction, 1));
    const double behind = log_effort(exercise, moved(rule, direction, -1));
    rule = moved(rule, direction,
                 kRate * 2 * (steps - step) / steps * std::clamp(behind - ahead.get(), -0.4, 0.4));
  }
  for (const Knob& knob : kKnobs) fmt::print("float {} = {:.3f}F;\n", knob.name, rule.*knob.value);
  double change = 0;
  for (const Exercise& exercise : exercises) change += log_effort(exercise, rule) - log_effort(exercise, {});
  fmt::print("// Effort on the training shops: {:.3f} of the present rule's.\n", std::exp(change / shops));
}

}  // namespace
}  // namespace blockshop::tuning

int main(int argc, char** argv) try {
  if (argc != 3 || std::stoi(argv[1]) < 1) throw std::runtime_error("usage: branching-train SHOPS STEPS");
  blockshop::tuning::train(std::stoi(argv[1]), std::stoi(argv[2]));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
