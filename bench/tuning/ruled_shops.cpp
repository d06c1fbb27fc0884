// Training shops with the rules of real ones. Each rule is drawn on its own, so that the score learns them
// apart.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "generators/patterns.hpp"
#include "shops.hpp"

namespace blockshop::tuning {
namespace {

class RuledShopMaker {
 public:
  explicit RuledShopMaker(std::mt19937_64& random) : random_(random) {}

  Instance make() {
    const bool is_track = one_in(10);
    is_track ? add_track() : add_routes();
    if (!is_track && one_in(pattern_ == Pattern::line ? 1 : 3)) add_units();
    if (!is_track && one_in(5)) add_options();
    if (one_in(is_track ? 20 : 3)) add_buffers();
    if (one_in(is_track ? 20 : 4)) add_changeovers();
    if (one_in(8)) add_setups();
    if (one_in(5)) add_down_times();
    if (one_in(7)) add_waiting_limits();
    add_dates();
    return Instance(std::move(shop_));
  }

  bool moves_by_vehicle() const { return pattern_ == Pattern::two_way || pattern_ == Pattern::robot; }

 private:
  int between(int low, int high) { return std::uniform_int_distribution(low, high)(random_); }
  double factor(double low, double high) { return std::uniform_real_distribution(low, high)(random_); }
  bool one_in(int count) { return random_() % count == 0; }
  static Time scaled(Time time, double factor) { return std::llround(static_cast<double>(time) * factor); }
  static Time work_of(const Job& job) {
    Time work = 0;
    for (const Step& step : job.steps) work += step.duration;
    return work;
  }
  /// The mean work of a unit.
  Time load() const {
    Time work = 0;
    int units = 0;
    for (const Job& job : shop_.jobs) work += work_of(job);
    for (const Machine& machine : shop_.machines) units += machine.count;
    return work / units;
  }

  void add_routes() {
    pattern_ = one_in(4)   ? kPatterns[random_() % kPatterns.size()].second
               : one_in(8) ? Pattern::line
                           : Pattern::random;
    shop_ = generate(pattern_, between(12, 44), between(5, 12), random_() % 1'000'000).shop();
    if (pattern_ == Pattern::random && one_in(2))
      for (Job& job : shop_.jobs) job.steps.resize(job.steps.size() - random_() % (job.steps.size() / 2 + 1));
  }

  /// Traffic both ways, with loops to pass in between the sections. Each vehicle has its own speed.
  void add_track() {
    pattern_ = Pattern::two_way;
    shop_ = generate(pattern_, between(12, 36), 2 * between(3, 7) + 1, random_() % 1'000'000).shop();
    const int clearance = between(0, 6);
    const int stop = between(3, 25);
    std::vector<Time> times;
    for (Machine& machine : shop_.machines) {
      const bool is_loop = times.size() % 2 == 1;
      machine.count = !is_loop ? 1 : one_in(5) ? 3 : 2;
      machine.clearance = is_loop ? 0 : clearance;
      times.push_back(is_loop ? stop : between(25, 90));
    }
    for (Job& job : shop_.jobs) {
      const double slowness = factor(1, 2);
      for (Step& step : job.steps) step.duration = scaled(times[step.machine], slowness);
    }
  }

  void add_setups() {
    const int longest = between(3, 30);
    for (Job& job : shop_.jobs)
      for (Step& step : job.steps) step.setup = one_in(2) ? 0 : between(1, longest);
  }

  void add_units() {
    for (Machine& machine : shop_.machines) machine.count = between(1, 3);
    for (Job& job : shop_.jobs)
      for (Step& step : job.steps) step.duration *= shop_.machines[step.machine].count;
  }

  void add_options() {
    const int most = between(1, 3);
    const int machines = static_cast<int>(shop_.machines.size());
    for (Job& job : shop_.jobs) {
      for (Step& step : job.steps) {
        const int offset = between(1, machines - most);
        for (int other = between(0, most) - 1; other >= 0; --other)
          step.alternatives.push_back(
              {(step.machine + offset + other) % machines, scaled(step.duration, factor(1, 1.6))});
      }
    }
  }

  void add_buffers() {
    const bool has_store = one_in(4);
    const int most = between(1, 3);
    if (has_store) shop_.stores = {{"store", between(1, 4)}};
    for (Machine& machine : shop_.machines) {
      if (one_in(2)) continue;
      if (has_store) {
        machine.store = 0;
      } else {
        machine.buffer = one_in(8) ? kUnlimited : between(1, most);
      }
    }
  }

  void add_changeovers() {
    const int families = between(3, 7);
    const int longest = between(10, 60);
    for (Job& job : shop_.jobs) job.family = std::to_string(random_() % families);
    for (Machine& machine : shop_.machines)
      for (int from = 0; from < families; ++from)
        for (int to = 0; to < families; ++to)
          if (from != to)
            machine.changeovers.push_back({std::to_string(from), std::to_string(to), between(1, longest)});
  }

  void add_down_times() {
    const int period = between(500, 2000);
    const int length = between(30, 130);
    const Time end = 2 * load();
    for (Machine& machine : shop_.machines)
      for (Time from = between(50, period); from < end; from += period)
        machine.down.push_back({from, from + length});
  }

  void add_waiting_limits() {
    const int rarity = between(2, 5);
    for (Job& job : shop_.jobs)
      for (Step& step : job.steps)
        if (one_in(rarity)) step.max_wait = one_in(2) ? 0 : between(1, 50);
  }

  void add_dates() {
    const double busy = pattern_ == Pattern::two_way ? 2 : 1;
    const auto span = static_cast<int>(scaled(load(), one_in(4) ? 0 : busy * factor(0.6, 1.7)));
    const double slack = pattern_ == Pattern::two_way && one_in(2) ? 1.1 : factor(1.3, 2.5);
    const int spread = span == 0 ? static_cast<int>(load()) : 0;
    for (Job& job : shop_.jobs) {
      job.release = between(0, span);
      job.due = job.release + scaled(work_of(job), factor(1.05, slack)) + between(0, spread);
      job.weight = one_in(2) ? 1 : between(1, 5);
    }
  }

  std::mt19937_64& random_;
  Shop shop_;
  Pattern pattern_ = Pattern::random;
};

}  // namespace

Graph ruled_graph(std::mt19937_64& random, bool is_sum) {
  const Objective objective = !is_sum             ? Objective::makespan
                              : random() % 4 == 0 ? Objective::flow_time
                                                  : Objective::tardiness;
  RuledShopMaker maker(random);
  Shop shop = maker.make().shop();
  // A late release would settle the makespan alone.
  const Time earlier = is_sum ? 1 : random() % 5 == 0 ? 2 : kNoBound;
  for (Job& job : shop.jobs) job.release /= earlier;
  const bool swaps = random() % 6 >= (maker.moves_by_vehicle() ? 4U : 1U);
  return {Instance(std::move(shop)), swaps ? Swaps::allowed : Swaps::forbidden, objective};
}

}  // namespace blockshop::tuning
