#include "shops.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "generators/patterns.hpp"

namespace blockshop::tuning {

namespace {

using Routes = std::vector<std::vector<Step>>;

template <typename T, std::size_t kSize>
T pick(std::mt19937_64& random, const std::array<T, kSize>& choices) {
  return choices[random() % kSize];
}

int between(std::mt19937_64& random, int low, int high) {
  return std::uniform_int_distribution(low, high)(random);
}

/// Machines evenly loaded or not, and durations from nearly equal to widely spread.
void draw_durations(std::mt19937_64& random, int machines, Routes& routes) {
  const bool has_long_tail = between(random, 0, 9) == 0;
  const int shortest = pick(random, std::array{1, 1, 1, 1, 50, 50, 100, 250, 500});
  const double unevenness = pick(random, std::array{0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.1, 0.25, 0.6});
  std::normal_distribution<double> normal;
  std::vector<double> slowness(machines);
  for (double& factor : slowness) factor = std::exp(unevenness * normal(random));
  for (auto& route : routes) {
    for (Step& step : route) {
      const double time =
          has_long_tail ? std::exponential_distribution(0.002)(random) : between(random, shortest, 1000);
      step.duration = 1 + std::llround(time * slowness[step.machine]);
    }
  }
}

Routes routes_of(const Instance& shop) {
  Routes routes;
  for (const Job& job : shop.jobs()) routes.push_back(job.steps);
  return routes;
}

/// Puts a further machine between all steps, with from half to one and a half times the others' load.
void add_robot(std::mt19937_64& random, int robot, Routes& routes) {
  const int usual = between(random, 250, 750) / robot;
  const int spread = pick(random, std::array{0, usual / 2, usual});
  for (auto& route : routes)
    for (auto step = std::ssize(route) - 1; step > 0; --step)
      route.insert(route.begin() + step, {robot, 1 + between(random, usual - spread, usual + spread)});
}

}  // namespace

Instance training_shop(std::mt19937_64& random) {
  const int machines = pick(random, std::array{4, 5, 6, 8, 10, 10, 10, 12, 14, 15, 15, 16, 18, 20, 20, 30});
  const double jobs_per_machine =
      pick(random, std::array{0.8, 1.0, 1.0, 1.0, 1.2, 1.4, 1.5, 2.0, 2.0, 3.0, 5.0});
  const int jobs = static_cast<int>(jobs_per_machine * std::max(machines, 8)) + between(random, -1, 1);
  return training_shop(random, std::clamp(jobs, 5, 100), machines);
}

Instance training_shop(std::mt19937_64& random, int jobs, int machines) {
  const int stages =
      std::min(machines, pick(random, std::array{1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, between(random, 3, 12)}));
  const bool is_ragged = between(random, 0, 9) == 0;
  Routes routes(is_ragged ? std::min(250, between(random, 1, 5) * jobs) : jobs);
  for (auto& route : routes) {
    std::vector<int> order(machines);
    std::iota(order.begin(), order.end(), 0);
    for (int stage = 0; stage < stages; ++stage)
      std::shuffle(order.begin() + stage * machines / stages, order.begin() + (stage + 1) * machines / stages,
                   random);
    if (is_ragged) {
      order.resize(between(random, 1, std::min(machines, 12)));
      for (int& machine : order) machine = between(random, 0, machines - 1);
    }
    for (const int machine : order) route.push_back({machine, 0});
  }
  draw_durations(random, machines, routes);
  return Instance(routes);
}

Instance structured_shop(std::mt19937_64& random) {
  const int machines = pick(random, std::array{5, 6, 8, 8, 10, 10, 12, 12, 15, 18});
  const int jobs = between(random, 15, 70);
  const auto routes_in = [&](Pattern pattern) {
    return routes_of(generate(pattern, jobs, machines, random()));
  };
  const Pattern pattern =
      pick(random, std::array{Pattern::random, Pattern::random, Pattern::random, Pattern::line,
                              Pattern::skips, Pattern::skips, Pattern::loop, Pattern::loop, Pattern::merge,
                              Pattern::two_way, Pattern::two_way});
  Routes routes = routes_in(pattern);
  if (pattern != Pattern::random && between(random, 0, 3) == 0) {
    const Routes others =
        routes_in(pick(random, std::array{Pattern::line, Pattern::line, Pattern::skips, Pattern::two_way}));
    std::copy_n(others.begin(), between(random, 1, jobs / 2), routes.begin());
  }
  draw_durations(random, machines, routes);

  const bool has_robot =
      between(random, 0, pattern == Pattern::random || pattern == Pattern::line ? 1 : 11) == 0;
  if (has_robot) add_robot(random, machines, routes);
  if (between(random, 0, 7) == 0 || (pattern == Pattern::random && !has_robot)) {
    const int products = between(random, 2, 7);
    for (int job = products; job < jobs; ++job) routes[job] = routes[between(random, 0, products - 1)];
  }
  return Instance(routes);
}

}  // namespace blockshop::tuning
