// The real master and workers in simulated time: efficiency and the master's load as the cluster grows.
// usage: many-workers [RANKS SECONDS_EACH]...
#include <fmt/format.h>

#include <cstdio>
#include <stdexcept>
#include <string>

#include "simulation/simulation.hpp"

namespace blockshop::simulation {
namespace {

void print_run(int ranks, double seconds_each) {
  const Scenario scenario{.ranks = ranks, .seed = 1};
  const auto leaves = static_cast<std::uint64_t>(ranks * seconds_each / scenario.leaf_seconds);
  MockTree tree(leaves, scenario.seed, false);
  Checkpoint start{job_after_job(tree.graph()), 1};
  // No thread makes plans here, so the run begins where the opening spell of planning is over.
  start.planning_milliseconds = std::int64_t{60'000} * ranks;
  // Checkpoints are gathered once a minute, as by default, but not written.
  const Report report =
      simulate(tree, scenario, {.time_limit = std::nullopt}, start, [](const Checkpoint& /*checkpoint*/) {});
  const Result& result = report.result.value();
  if (!result.optimal() || result.nodes < leaves) throw std::logic_error("the tree was not searched");
  fmt::print("| {} | {} | {:.1f} | {:.1f}% | {} | {:.0f} | {:.1f}% |\n", ranks, seconds_each, result.seconds,
             100 * seconds_each / result.seconds, report.steals,
             static_cast<double>(report.master_messages) / result.seconds,
             100 * report.master_busy_seconds / result.seconds);
  std::fflush(stdout);
}

}  // namespace
}  // namespace blockshop::simulation

int main(int count, char** words) try {
  std::vector<std::string> arguments(words + 1, words + count);
  if (arguments.empty()) arguments = {"1024", "3600", "1024", "60", "4096", "60"};
  const blockshop::simulation::Scenario costs;
  fmt::print("Simulated: latency {} us; each end of a message takes {} us, and {} ns per decision in it.\n\n",
             costs.latency * 1e6, costs.message_seconds * 1e6, costs.decision_seconds * 1e9);
  fmt::print(
      "| workers | seconds of work each | seconds | efficiency | steals | rank 0: messages a second | busy "
      "|\n"
      "| --- | --- | --- | --- | --- | --- | --- |\n");
  for (std::size_t at = 0; at + 1 < arguments.size(); at += 2)
    blockshop::simulation::print_run(std::stoi(arguments[at]), std::stod(arguments[at + 1]));
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 1;
}
