#include "generators/patterns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "blockshop/error.hpp"

namespace blockshop {
namespace {

using Route = std::vector<Step>;

constexpr int kFewestMachines = 3;
constexpr int kProducts = 4;
constexpr int kOneSkippedIn = 4;
constexpr Time kLongestStep = 99;

/// Gives the jobs of a random shop the routes of a pattern. The standard's distributions differ between
/// libraries, so draws are plain remainders.
class Router {
 public:
  Router(int machines, std::uint64_t seed) : machines_(machines), random_(seed) {}

  Route line(Route route) const {
    for (int machine = 0; machine < machines_; ++machine) route[machine].machine = machine;
    return route;
  }

  Route with_skips(const Route& line) {
    const auto kept = static_cast<int>(random_() % machines_);
    Route route;
    for (const Step& step : line)
      if (random_() % kOneSkippedIn != 0 || step.machine == kept) route.push_back(step);
    return route;
  }

  /// A route that passes the middle of the line twice.
  Route with_loop(Route line) {
    const int first = machines_ / 3;
    const int end = first + std::max(2, machines_ / 4);
    for (int machine = end - 1; machine >= first; --machine)
      line.insert(line.begin() + end, {machine, duration(kLongestStep)});
    return line;
  }

  /// A route along one of two feeder lines, which share the first two thirds of the machines.
  Route on_feeder(Route line, int feeder) const {
    const int length = machines_ / 3;
    const auto other = line.begin() + (1 - feeder) * length;
    line.erase(other, other + length);
    return line;
  }

  /// A route on which a robot, the last machine, carries the job. The robot's steps are short enough to load
  /// it about as much as the other machines.
  Route with_robot(const Route& steps) {
    const int robot = machines_ - 1;
    Route route;
    for (const Step& step : steps) {
      if (step.machine == robot) continue;
      if (!route.empty()) route.push_back({robot, duration(std::max<Time>(1, kLongestStep / machines_))});
      route.push_back(step);
    }
    return route;
  }

 private:
  Time duration(Time longest) { return 1 + static_cast<Time>(random_() % longest); }

  int machines_;
  std::mt19937_64 random_;
};

Route route_of(Pattern pattern, const Instance& random_shop, int job, Router& router) {
  const Route& steps = random_shop.jobs()[job].steps;
  Route line = router.line(steps);
  switch (pattern) {
    case Pattern::skips:
      return router.with_skips(line);
    case Pattern::loop:
      return router.with_loop(line);
    case Pattern::merge:
      return router.on_feeder(line, job % 2);
    case Pattern::two_way:
      return job % 2 == 0 ? line : Route(line.rbegin(), line.rend());
    case Pattern::copies:
      return random_shop.jobs()[job % kProducts].steps;
    case Pattern::robot:
      return router.with_robot(steps);
    default:
      return line;
  }
}

}  // namespace

Instance generate(Pattern pattern, int jobs, int machines, std::uint64_t seed) {
  Instance random_shop = generate(jobs, machines, seed);
  if (pattern == Pattern::random) return random_shop;
  const std::string_view name =
      std::ranges::find(kPatterns, pattern, [](auto entry) { return entry.second; })->first;
  const bool needs_room = pattern == Pattern::loop || pattern == Pattern::merge || pattern == Pattern::robot;
  if (needs_room && machines < kFewestMachines)
    throw InputError(fmt::format("the pattern {} needs at least {} machines", name, kFewestMachines));

  Router router(machines, seed);
  std::vector<Job> routed = random_shop.jobs();
  for (int job = 0; job < jobs; ++job) routed[job].steps = route_of(pattern, random_shop, job, router);
  return {std::move(routed), random_shop.machines(), 0, fmt::format("{} {}", name, random_shop.name())};
}

}  // namespace blockshop
