#include <fmt/format.h>

#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "cli/commands.hpp"
#include "cli/selftest/exercises.hpp"
#include "cli/selftest/findings.hpp"
#include "cli/terminal.hpp"
#include "search/lanes/lane_evaluator.hpp"
#include "search/sequential.hpp"
#include "support/stopwatch.hpp"

namespace blockshop::cli {
namespace {

constexpr std::uint64_t kAllNodes = std::numeric_limits<std::uint64_t>::max();
constexpr std::uint64_t kNodesPerExercise = 32;
constexpr int kMostIdleSlices = 300;

/// Speed is measured on a tree that no machine closes in this time. A GPU is measured twice, and the first
/// time only fills its blocks with work.
constexpr const char* kTimedShop = "ta01";
constexpr Time kTimedBound = 1600;
constexpr double kTimedSeconds = 0.5;

struct Candidate {
  std::string name;
  std::function<std::unique_ptr<Evaluator>(const Graph&, Time horizon)> make;
  std::optional<gpu::Gpu> gpu;
  bool compares_nodes = false;
};

/// A topic, and the reference's optimum for each of its exercises.
struct SolvedTopic {
  Topic topic;
  std::vector<Time> optima;
};

/// The least value of a plan below `bound`, or else that bound.
Time find_optimum(const Candidate& candidate, const Exercise& exercise,
                  Time bound = std::numeric_limits<Time>::max()) {
  const Graph graph = exercise.graph();
  bound = std::min(bound, graph.no_plan_value());
  const std::unique_ptr<Evaluator> evaluator = candidate.make(graph, bound);
  int idle_slices = 0;
  for (evaluator->add({}); !evaluator->empty();) {
    const Slice slice = evaluator->explore(bound, kAllNodes);
    idle_slices = slice.nodes == 0 ? idle_slices + 1 : 0;
    if (idle_slices > kMostIdleSlices) throw MachineError("a node does not settle");
    if (!slice.best) continue;
    if (const auto fault =
            verify(exercise.instance, to_plan(exercise.instance, graph, *slice.best), exercise.swaps))
      throw MachineError("it made a plan that is not valid: " + *fault);
    bound = slice.best->value;
  }
  return bound;
}

std::vector<SolvedTopic> solve_topics(const Candidate& reference) {
  std::vector<SolvedTopic> solved;
  for (Topic& topic : make_topics()) {
    SolvedTopic& added = solved.emplace_back(SolvedTopic{std::move(topic)});
    for (const Exercise& exercise : added.topic.exercises)
      added.optima.push_back(find_optimum(reference, exercise));
  }
  return solved;
}

void check_topic(const Candidate& candidate, const SolvedTopic& solved, Check& check) {
  for (const Exercise& exercise : solved.topic.exercises) {
    const Time expected = solved.optima[check.proofs];
    // A little above the optimum, some nodes are pruned and some are not.
    if (candidate.compares_nodes)
      check.nodes += gpu::compare_nodes(exercise.graph(), expected + expected / 4 + 1, *candidate.gpu,
                                        kNodesPerExercise);
    if (const Time optimum = find_optimum(candidate, exercise); optimum != expected)
      throw MachineError(fmt::format("it finds the optimum {}, and the reference {}", optimum, expected));
    ++check.proofs;
  }
}

/// Each search starts just above the optimum, so a subtree that is lost or garbled on its way from one block
/// to another is likely to hold the only plans that can be found.
void check_stealing(const gpu::Gpu& gpu, const Candidate& reference, Check& check) {
  const Candidate stealing{.make = [&](const Graph& graph, Time horizon) {
    return gpu::make_evaluator(graph, horizon, gpu, {.provokes_steals = true});
  }};
  for (const Exercise& exercise : make_stealing_exercises()) {
    const Time expected = find_optimum(reference, exercise);
    if (find_optimum(stealing, exercise, expected + 1) != expected)
      throw MachineError(fmt::format("it misses the reference's optimum {}", expected));
    ++check.proofs;
  }
}

void check_larger_shops(const gpu::Gpu& gpu, Check& check) {
  struct Sample {
    int jobs;
    int machines;
    Swaps swaps;
    std::uint64_t nodes;
  };
  for (const Sample& sample : {Sample{10, 10, Swaps::allowed, 400}, Sample{15, 10, Swaps::forbidden, 200},
                               Sample{40, 15, Swaps::forbidden, 64}, Sample{100, 20, Swaps::allowed, 1}}) {
    const Graph graph(scaled_shop(sample.jobs, sample.machines, check.nodes, 1), sample.swaps);
    // The bound is about the makespan of a good plan.
    check.nodes += gpu::compare_nodes(graph, 2 * graph.total_time() / sample.machines, gpu, sample.nodes);
  }
}

double nodes_per_second(const Candidate& candidate) {
  const Graph graph(generate(kTimedShop), Swaps::allowed);
  const std::unique_ptr<Evaluator> evaluator = candidate.make(graph, kTimedBound);
  evaluator->add({});
  const auto measure = [&] {
    const Stopwatch watch;
    std::uint64_t nodes = 0;
    while (watch.seconds() < kTimedSeconds && !evaluator->empty())
      nodes += evaluator->explore(kTimedBound, kAllNodes).nodes;
    return static_cast<double>(nodes) / watch.seconds();
  };
  const double at_first = measure();
  return candidate.gpu && !evaluator->empty() ? measure() : at_first;
}

Findings examine(const Candidate& candidate, const Candidate& reference,
                 const std::vector<SolvedTopic>& topics, bool stops_at_first_fault) {
  Findings findings{candidate.name, candidate.gpu ? std::optional(candidate.gpu->index) : std::nullopt};
  const auto run = [&](const std::string& name, const auto& work) {
    if (stops_at_first_fault && findings.first_failure() != nullptr) return;
    Check& check = findings.checks.emplace_back(Check{name});
    try {
      work(check);
    } catch (const MachineError& error) {
      check.fault = error.what();
    }
  };
  for (const SolvedTopic& solved : topics)
    run(solved.topic.name, [&](Check& check) { check_topic(candidate, solved, check); });
  if (candidate.compares_nodes) {
    run("stealing between blocks", [&](Check& check) { check_stealing(*candidate.gpu, reference, check); });
    run("shops up to 100x20", [&](Check& check) { check_larger_shops(*candidate.gpu, check); });
  }
  if (findings.first_failure() == nullptr)
    run("a long search", [&](Check& /*check*/) { findings.nodes_per_second = nodes_per_second(candidate); });
  return findings;
}

/// The cores' widest vectors come first.
std::vector<Candidate> list_candidates(const std::vector<gpu::Gpu>& gpus) {
  std::vector<Candidate> candidates;
  for (const std::string& target : lane_targets()) {
    candidates.push_back(
        {"PESB on " + target + " lanes, one thread", [target](const Graph& graph, Time horizon) {
           return make_lane_evaluator(graph, horizon, {.target = target});
         }});
  }
  candidates.push_back({"PEB on one lane", [](const Graph& graph, Time horizon) {
                          return make_lane_evaluator(graph, horizon, {.max_batch = 1});
                        }});
  for (const gpu::Gpu& gpu : gpus) {
    for (const Scheme scheme : {Scheme::pesb, Scheme::peb}) {
      const bool is_pesb = scheme == Scheme::pesb;
      candidates.push_back({fmt::format("{} on GPU {} ({})", is_pesb ? "PESB" : "PEB", gpu.index, gpu.name),
                            [gpu, scheme](const Graph& graph, Time horizon) {
                              return gpu::make_evaluator(graph, horizon, gpu, {scheme});
                            },
                            gpu, is_pesb});
    }
  }
  return candidates;
}

}  // namespace

int run_selftest(const SelftestArguments& arguments) {
  const bool looks = arguments.device != Device::cpu;
  const gpu::Inventory inventory = looks ? gpu::find_gpus() : gpu::Inventory{{}, "--device cpu was given"};
  const bool lacks_gpu = arguments.device == Device::cuda && inventory.gpus.empty();
  const std::string no_gpu = "no GPU can be used: " + inventory.why_none;
  // With --json, the report on the cores is printed before this error.
  if (lacks_gpu && !arguments.json) throw MachineError(no_gpu);

  std::vector<Findings> all;
  const auto add = [&](Findings findings) {
    if (!arguments.json) print(findings_row(findings));
    all.push_back(std::move(findings));
  };
  if (!arguments.json) print(findings_heading(kTimedShop));
  const Candidate reference{
      "sequential", [](const Graph& graph, Time /*horizon*/) { return make_sequential_evaluator(graph); }};
  const std::vector<SolvedTopic> topics = solve_topics(reference);
  add({.evaluator = reference.name, .nodes_per_second = nodes_per_second(reference)});
  // The table names only an evaluator's first fault.
  for (const Candidate& candidate : list_candidates(inventory.gpus))
    add(examine(candidate, reference, topics, !arguments.json));

  const auto failures = std::ranges::count_if(all, &Findings::first_failure);
  if (arguments.json) {
    print(findings_json(all, inventory, looks ? gpu::versions() : gpu::Versions{}, kTimedShop,
                        failures == 0 && !lacks_gpu));
  } else if (inventory.gpus.empty()) {
    print(skipped_gpu_row(inventory.why_none));
  }
  if (lacks_gpu) throw MachineError(no_gpu);
  if (failures > 0) throw MachineError(counted(failures, "evaluator") + " failed the self-test");
  return kExitSuccess;
}

}  // namespace blockshop::cli
