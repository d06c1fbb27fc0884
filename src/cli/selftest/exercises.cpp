#include "cli/selftest/exercises.hpp"

#include <functional>

namespace blockshop::cli {
namespace {

constexpr Swaps kRules[] = {Swaps::allowed, Swaps::forbidden};

Topic with_times(const std::string& name, Time scale) {
  Topic topic{name};
  for (int index = 0; index < 4; ++index)
    topic.exercises.push_back({scaled_shop(6, 4 + index / 2, index + scale, scale), kRules[index % 2]});
  return topic;
}

Topic with_rule(const std::string& name, Objective objective, const std::function<void(Shop&)>& add_rule) {
  Topic topic{name};
  for (const Swaps swaps : kRules) {
    Shop shop = generate(5, 3, topic.exercises.size()).shop();
    add_rule(shop);
    topic.exercises.push_back({Instance(std::move(shop)), swaps, objective});
  }
  return topic;
}

void add_dates(Shop& shop) {
  for (int job = 0; job < std::ssize(shop.jobs); ++job) {
    shop.jobs[job].release = 31 * job;
    shop.jobs[job].due = 400 - 45 * job;
    shop.jobs[job].weight = 1 + job % 3;
  }
  shop.jobs.front().deadline = 450;
}

void add_setups(Shop& shop) {
  for (Job& job : shop.jobs) job.steps[1].setup = job.steps[0].duration / 2;
  shop.machines[0].clearance = 7;
  shop.machines[1].changeovers = {{shop.jobs[0].label, shop.jobs[1].label, 90}};
}

void add_down_times(Shop& shop) {
  for (int machine = 0; machine < 2; ++machine)
    shop.machines[machine].down = {{120, 150}, {300 + 40 * machine, 380}};
}

void add_waiting_limits(Shop& shop) {
  for (Job& job : shop.jobs) job.steps[0].max_wait = job.steps[1].duration % 10;
}

void add_options(Shop& shop) {
  for (Job& job : shop.jobs) job.steps[1].alternatives = {{job.steps[2].machine, job.steps[1].duration + 9}};
}

}  // namespace

// The times get a small remainder, or the graph would divide the scale out again.
Instance scaled_shop(int jobs, int machines, std::uint64_t seed, Time scale) {
  const Instance shop = generate(jobs, machines, seed);
  std::vector<std::vector<Step>> routes;
  for (const Job& job : shop.jobs())
    for (Step& step : routes.emplace_back(job.steps)) step.duration = step.duration * scale + step.machine;
  return Instance(routes);
}

std::vector<Topic> make_topics() {
  return {with_times("16-bit times", 1),
          with_times("32-bit times", 10'000),
          with_times("64-bit times", 10'000'000'000),
          with_rule("releases and deadlines", Objective::makespan, add_dates),
          with_rule("tardiness", Objective::tardiness, add_dates),
          with_rule("flow time", Objective::flow_time, add_dates),
          with_rule("set-ups", Objective::makespan, add_setups),
          with_rule("down times", Objective::makespan, add_down_times),
          with_rule("waiting limits", Objective::makespan, add_waiting_limits),
          with_rule("units", Objective::makespan, [](Shop& shop) { shop.machines[0].count = 2; }),
          with_rule("options", Objective::makespan, add_options),
          with_rule("buffers", Objective::makespan, [](Shop& shop) { shop.machines[1].buffer = 1; })};
}

std::vector<Exercise> make_stealing_exercises() {
  constexpr int kShops = 6;
  std::vector<Exercise> exercises;
  exercises.reserve(kShops);
  for (int seed = 0; seed < kShops; ++seed) exercises.push_back({generate(8, 5, seed), kRules[seed % 2]});
  return exercises;
}

}  // namespace blockshop::cli
