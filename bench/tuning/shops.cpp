#include "shops.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace blockshop::tuning {

namespace {

template <typename T, std::size_t kSize>
T pick(std::mt19937_64& random, const std::array<T, kSize>& choices) {
  return choices[random() % kSize];
}

}  // namespace

Instance training_shop(std::mt19937_64& random) {
  const int machines = pick(random, std::array{4, 5, 6, 8, 10, 10, 10, 12, 14, 15, 15, 16, 18, 20, 20, 30});
  const double jobs_per_machine =
      pick(random, std::array{0.8, 1.0, 1.0, 1.0, 1.2, 1.4, 1.5, 2.0, 2.0, 3.0, 5.0});
  const int jobs = static_cast<int>(jobs_per_machine * std::max(machines, 8)) +
                   std::uniform_int_distribution(-1, 1)(random);
  return training_shop(random, std::clamp(jobs, 5, 100), machines);
}

Instance training_shop(std::mt19937_64& random, int jobs, int machines) {
  const auto between = [&](int low, int high) { return std::uniform_int_distribution(low, high)(random); };
  const int stages =
      std::min(machines, pick(random, std::array{1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, between(3, 12)}));
  const bool is_ragged = between(0, 9) == 0;
  const bool has_long_tail = between(0, 9) == 0;
  const int shortest = pick(random, std::array{1, 1, 1, 1, 50, 50, 100, 250, 500});
  const double unevenness = pick(random, std::array{0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.1, 0.25, 0.6});

  std::normal_distribution<double> normal;
  std::vector<double> slowness(machines);
  for (double& factor : slowness) factor = std::exp(unevenness * normal(random));
  std::vector<std::vector<Step>> routes(is_ragged ? std::min(250, between(1, 5) * jobs) : jobs);
  for (auto& route : routes) {
    std::vector<int> order(machines);
    std::iota(order.begin(), order.end(), 0);
    for (int stage = 0; stage < stages; ++stage)
      std::shuffle(order.begin() + stage * machines / stages, order.begin() + (stage + 1) * machines / stages,
                   random);
    if (is_ragged) {
      order.resize(between(1, std::min(machines, 12)));
      for (int& machine : order) machine = between(0, machines - 1);
    }
    for (const int machine : order) {
      const double time =
          has_long_tail ? std::exponential_distribution(0.002)(random) : between(shortest, 1000);
      route.push_back({machine, 1 + std::llround(time * slowness[machine])});
    }
  }
  return Instance(routes);
}

}  // namespace blockshop::tuning
