#include <fmt/format.h>

#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "cli/commands.hpp"
#include "cli/display/figures.hpp"
#include "cli/terminal.hpp"
#include "gpu/devices.hpp"
#include "search/lanes/lane_evaluator.hpp"
#include "search/sequential.hpp"
#include "support/stopwatch.hpp"

namespace blockshop::cli {
namespace {

constexpr Swaps kRules[] = {Swaps::allowed, Swaps::forbidden};
constexpr std::uint64_t kAllNodes = std::numeric_limits<std::uint64_t>::max();
/// Times of these sizes need lanes of 16, 32 and 64 bits.
constexpr Time kScales[] = {1, 10'000, 10'000'000'000};
constexpr int kShopsPerScale = 4;

/// Speed is measured on a tree that no machine closes in this time.
constexpr const char* kTimedShop = "ta01";
constexpr Time kTimedBound = 1600;
constexpr double kTimedSeconds = 0.5;

struct Candidate {
  std::string name;
  std::function<std::unique_ptr<Evaluator>(const Graph&, Time horizon)> make;
  std::optional<gpu::Gpu> gpu;  ///< Set if its nodes are compared one by one too.
};

struct Exercise {
  Instance instance;
  Swaps swaps;
  Time optimum = 0;
};

/// The times get a small remainder, or the graph would divide the scale out again.
Instance scaled_shop(int jobs, int machines, std::uint64_t seed, Time scale) {
  const Instance shop = generate(jobs, machines, seed);
  std::vector<std::vector<Step>> routes;
  for (const Job& job : shop.jobs())
    for (Step& step : routes.emplace_back(job.steps)) step.duration = step.duration * scale + step.machine;
  return Instance(routes);
}

Time find_optimum(const Candidate& candidate, const Exercise& exercise) {
  const Graph graph(exercise.instance, exercise.swaps);
  Time bound = graph.total_time() + 1;
  const std::unique_ptr<Evaluator> evaluator = candidate.make(graph, bound);
  for (evaluator->add({}); !evaluator->empty();) {
    const Slice slice = evaluator->explore(bound, kAllNodes);
    if (!slice.best) continue;
    if (const auto fault =
            verify(exercise.instance, to_plan(exercise.instance, graph, *slice.best), exercise.swaps))
      throw MachineError("it made a plan that is not valid: " + *fault);
    bound = slice.best->makespan;
  }
  return bound;
}

std::vector<Exercise> make_exercises(const Candidate& reference) {
  std::vector<Exercise> exercises;
  for (const Time scale : kScales) {
    for (int index = 0; index < kShopsPerScale; ++index) {
      Exercise exercise{scaled_shop(6, 4 + index / 2, exercises.size(), scale), kRules[index % 2]};
      exercise.optimum = find_optimum(reference, exercise);
      exercises.push_back(std::move(exercise));
    }
  }
  return exercises;
}

std::uint64_t compare_nodes(const gpu::Gpu& gpu) {
  struct Sample {
    int jobs;
    int machines;
    Time scale;
    std::uint64_t nodes;
  };
  constexpr Sample kSamples[] = {
      {10, 10, 1, 600}, {10, 10, kScales[2], 300}, {40, 15, 1, 150}, {100, 20, 1, 30}};
  std::uint64_t nodes = 0;
  for (const Sample& sample : kSamples) {
    for (const Swaps swaps : kRules) {
      const Graph graph(scaled_shop(sample.jobs, sample.machines, nodes, sample.scale), swaps);
      // About the length of a good plan, so that some nodes are pruned and some are not.
      nodes += gpu::compare_nodes(graph, 2 * graph.total_time() / sample.machines, gpu, sample.nodes);
    }
  }
  return nodes;
}

double nodes_per_second(const Candidate& candidate) {
  const Graph graph(generate(kTimedShop), Swaps::allowed);
  const std::unique_ptr<Evaluator> evaluator = candidate.make(graph, kTimedBound);
  evaluator->add({});
  const Stopwatch watch;
  std::uint64_t nodes = 0;
  while (watch.seconds() < kTimedSeconds && !evaluator->empty())
    nodes += evaluator->explore(kTimedBound, kAllNodes).nodes;
  return static_cast<double>(nodes) / watch.seconds();
}

void print_row(std::string_view evaluator, std::string_view speed, std::string_view verdict) {
  print(fmt::format("{:<40} {:>8}  {}\n", evaluator, speed, verdict));
}

bool examine(const Candidate& candidate, const std::vector<Exercise>& exercises) {
  try {
    std::string verdict = "ok: ";
    if (candidate.gpu) verdict += counted(compare_nodes(*candidate.gpu), "node") + " and ";
    for (const Exercise& exercise : exercises) {
      if (const Time optimum = find_optimum(candidate, exercise); optimum != exercise.optimum)
        throw MachineError(
            fmt::format("it finds the optimum {}, and the reference {}", optimum, exercise.optimum));
    }
    verdict += counted(exercises.size(), "proof") + " equal the reference's";
    print_row(candidate.name, format_count(nodes_per_second(candidate)), verdict);
    return true;
  } catch (const MachineError& error) {
    print_row(candidate.name, "-", std::string("FAILED: ") + error.what());
    return false;
  }
}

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
                            is_pesb ? std::optional(gpu) : std::nullopt});
    }
  }
  return candidates;
}

}  // namespace

int run_selftest(const SelftestArguments& arguments) {
  const gpu::Inventory inventory =
      arguments.device == Device::cpu ? gpu::Inventory{{}, "--device cpu was given"} : gpu::find_gpus();
  if (arguments.device == Device::cuda && inventory.gpus.empty())
    throw MachineError("no GPU can be used: " + inventory.why_none);

  const Candidate reference{
      "sequential", [](const Graph& graph, Time /*horizon*/) { return make_sequential_evaluator(graph); }};
  print_row(fmt::format("evaluator (speed on {})", kTimedShop), "nodes/s", "result");
  const std::vector<Exercise> exercises = make_exercises(reference);
  print_row(reference.name, format_count(nodes_per_second(reference)),
            "the reference; its plans pass the checker");
  int failures = 0;
  for (const Candidate& candidate : list_candidates(inventory.gpus))
    failures += examine(candidate, exercises) ? 0 : 1;
  if (inventory.gpus.empty()) print_row("GPU", "-", "skipped: " + inventory.why_none);
  if (failures > 0) throw MachineError(counted(failures, "evaluator") + " failed the self-test");
  return kExitSuccess;
}

}  // namespace blockshop::cli
