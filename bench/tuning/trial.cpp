// Runs two planners in turn on one thread, without the tree search, until each has used its effort. The
// figures repeat exactly on a busy machine, which makes it the tool for comparing two versions of the
// planner.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <map>
#include <stdexcept>
#include <string>

#include "blockshop/io.hpp"
#include "generators/patterns.hpp"
#include "planner/planner.hpp"
#include "search/root_bound.hpp"

namespace blockshop::tuning {
namespace {

constexpr int kPlanners = 2;
constexpr std::array kSharesReported{1.0 / 64, 1.0 / 16, 1.0 / 4, 1.0};
using Makespans = std::array<Time, kSharesReported.size()>;

Makespans run_planners(const Graph& graph, double seconds, std::map<std::string_view, int>& improvements) {
  Schedule best = first_plan(graph);
  std::array<std::unique_ptr<Planner>, kPlanners> planners;
  for (int index = 0; index < kPlanners; ++index) planners[index] = make_planner(graph, 1, index);
  std::array<double, kPlanners> used{};
  Makespans makespans{};
  for (std::size_t report = 0; report < makespans.size(); ++report) {
    for (;;) {
      const auto next = std::min_element(used.begin(), used.end()) - used.begin();
      if (used[next] >= seconds * kSharesReported[report]) break;
      PlanningSlice slice = planners[next]->advance(best, seconds - used[next]);
      used[next] += static_cast<double>(slice.effort) / kSecond;
      if (!slice.best) continue;
      best = std::move(*slice.best);
      ++improvements[slice.source];
    }
    makespans[report] = best.makespan;
  }
  return makespans;
}

/// [PATTERN:]JOBSxMACHINESxCOUNT stands for that many generated shops, and anything else for a file.
std::vector<Instance> shops_named(const char* name) {
  Pattern pattern = Pattern::random;
  const char* size = name;
  for (const auto& [word, meaning] : kPatterns) {
    if (!std::string_view(name).starts_with(fmt::format("{}:", word))) continue;
    pattern = meaning;
    size += word.size() + 1;
  }
  int jobs = 0;
  int machines = 0;
  int count = 0;
  // NOLINTNEXTLINE(bugprone-unchecked-string-to-number-conversion): any other text names a shop
  if (std::sscanf(size, "%dx%dx%d", &jobs, &machines, &count) != 3) return {read_instance(name)};
  std::vector<Instance> shops;
  for (int seed = 1; seed <= count; ++seed) shops.push_back(generate(pattern, jobs, machines, 1000 + seed));
  return shops;
}

void report(Swaps swaps, double seconds, const char* name) {
  const std::vector<Instance> shops = shops_named(name);
  const auto count = static_cast<double>(shops.size());
  const std::clock_t start = std::clock();
  std::array<double, kSharesReported.size()> means{};
  double bound = 0;
  std::map<std::string_view, int> improvements;
  for (const Instance& shop : shops) {
    const Graph graph(shop, swaps);
    const Makespans makespans = run_planners(graph, seconds, improvements);
    for (std::size_t report = 0; report < means.size(); ++report)
      means[report] += static_cast<double>(makespans[report] * graph.clock().step) / count;
    bound += static_cast<double>(root_bound(graph) * graph.clock().step) / count;
  }
  const double cpu = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  fmt::print("{:18} {:9.1f}  over bound {:.3f}  CPU/effort {:.2f} ",
             std::filesystem::path(name).stem().string(), fmt::join(means, " "), means.back() / bound,
             cpu / (count * seconds * kPlanners));
  for (const auto& [source, times] : improvements) fmt::print(" {} {}", source, times);
  fmt::print("\n");
  std::fflush(stdout);
}

}  // namespace
}  // namespace blockshop::tuning

int main(int argc, char** argv) try {
  using namespace blockshop;
  const std::string_view rule = argc > 3 ? argv[1] : "";
  if (rule != "swap" && rule != "no-swap")
    throw std::runtime_error(
        "usage: beam-trial swap|no-swap SECONDS (FILE | [PATTERN:]JOBSxMACHINESxCOUNT)...\n"
        "Prints the mean makespan after 1/64, 1/16, 1/4 and all of the effort.");
  for (int shop = 3; shop < argc; ++shop)
    tuning::report(rule == "swap" ? Swaps::allowed : Swaps::forbidden, std::stod(argv[2]), argv[shop]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
