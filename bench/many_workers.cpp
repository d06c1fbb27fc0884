// The real master and workers in simulated time: efficiency and the master's load as the cluster grows.
// usage: many-workers [RANKS SECONDS_EACH]...
#include <fmt/core.h>

#include <cstdio>
#include <string>

#include "master/starting_point.hpp"
#include "simulation/simulation.hpp"

namespace blockshop::simulation {
namespace {

void print_run(int ranks, double seconds_each) {
  const Scenario scenario{.ranks = ranks, .seed = 1};
  MockTree tree(static_cast<std::uint64_t>(ranks * seconds_each / scenario.leaf_seconds), scenario.seed, false);
  // Checkpoints are gathered once a minute, as by default, but not written.
  const Options options{.time_limit = std::nullopt};
  const Report report = simulate(tree, scenario, options, starting_point(tree.instance(), tree.graph(), options),
                                 [](const Checkpoint& /*checkpoint*/) {});
  const double seconds = report.result.value().seconds;
  fmt::print("| {} | {} | {:.1f} | {:.1f}% | {} | {:.0f} | {:.1f}% |\n", ranks, seconds_each, seconds,
             100 * seconds_each / seconds, report.steals, static_cast<double>(report.master_messages) / seconds,
             100 * report.master_busy_seconds / seconds);
  std::fflush(stdout);
}

}  // namespace
}  // namespace blockshop::simulation

int main(int count, char** words) {
  std::vector<std::string> arguments(words + 1, words + count);
  if (arguments.empty()) arguments = {"64", "3600", "1024", "3600", "1024", "60", "4096", "60", "16384", "60"};
  const blockshop::simulation::Scenario costs;
  fmt::print("Simulated: latency {} us; each end of a message takes {} us, and {} ns per decision in it.\n\n",
             costs.latency * 1e6, costs.message_seconds * 1e6, costs.decision_seconds * 1e9);
  fmt::print(
      "| workers | seconds of work each | seconds | efficiency | steals | rank 0: messages a second | busy |\n"
      "| --- | --- | --- | --- | --- | --- | --- |\n");
  for (std::size_t at = 0; at + 1 < arguments.size(); at += 2)
    blockshop::simulation::print_run(std::stoi(arguments[at]), std::stod(arguments[at + 1]));
}
