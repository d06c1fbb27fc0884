#include "helpers/ruled_shops.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "checker/replanning.hpp"

namespace blockshop::testing {
namespace {

class Dice {
 public:
  explicit Dice(std::mt19937_64& random) : random_(random) {}

  int below(int count) { return static_cast<int>(random_() % count); }
  bool one_in(int count) { return below(count) == 0; }
  /// How rare a rule is within one shop. Most shops lack it.
  int rarity() { return one_in(3) ? 2 : 1'000'000; }

 private:
  std::mt19937_64& random_;
};

const std::array<std::string, 3> kFamilies{"x", "y", "z"};

void add_machines(Dice& dice, Shop& shop, int jobs) {
  const int units = dice.rarity();
  const int buffers = dice.rarity();
  const int clearances = dice.rarity() * 2;
  const int changeovers = dice.rarity();
  const int down = dice.rarity();
  shop.stores = {{"rack", 1 + dice.below(2)}};
  shop.machines.resize(2 + dice.below(jobs > 4 ? 4 : 2));
  for (std::size_t index = 0; index < shop.machines.size(); ++index) {
    Machine& machine = shop.machines[index];
    machine.label = std::to_string(index);
    if (dice.one_in(units)) machine.count = dice.one_in(4) ? 3 : 2;
    if (dice.one_in(buffers)) machine.buffer = std::array{1, 1, 2, kUnlimited}[dice.below(4)];
    if (machine.buffer == 0 && dice.one_in(buffers)) machine.store = 0;
    if (dice.one_in(clearances)) machine.clearance = 1 + dice.below(2);
    for (int pair = dice.one_in(changeovers) ? 0 : 9; pair < 9; ++pair)
      if (pair / 3 != pair % 3 && !dice.one_in(4))
        machine.changeovers.push_back(
            {kFamilies[pair / 3], kFamilies[pair % 3], std::array{0, 1, 2, 15}[dice.below(4)]});
    for (Time from = dice.below(12); machine.down.size() < 3 && dice.one_in(down); from += 6 + dice.below(9))
      machine.down.push_back({from, from + 1 + dice.below(5)});
  }
}

void add_jobs(Dice& dice, Shop& shop, int jobs, int most_steps) {
  const int zeros = dice.rarity() + 1;
  const int options = dice.rarity();
  const int setups = dice.rarity() * 2;
  const int limits = dice.rarity();
  const int releases = dice.rarity();
  const int deadlines = dice.rarity() + 1;
  const int machines = static_cast<int>(shop.machines.size());
  const auto option_on = [&](int machine) {
    return Option{machine, dice.one_in(zeros) ? 0 : 1 + dice.below(9),
                  dice.one_in(setups) ? dice.below(6) : 0};
  };
  for (int index = 0; index < jobs; ++index) {
    Job job{.family = kFamilies[dice.below(3)]};
    job.steps.resize(1 + std::max(dice.below(most_steps), dice.below(most_steps)));
    for (Step& step : job.steps) {
      const Option own = option_on(dice.below(machines));
      step = {own.machine, own.duration, own.setup};
      if (dice.one_in(limits)) step.max_wait = std::array{0, 0, 1, 4}[dice.below(4)];
      if (dice.one_in(options))
        step.alternatives = {option_on((own.machine + 1 + dice.below(machines - 1)) % machines)};
    }
    if (dice.one_in(releases)) job.release = dice.below(12);
    if (dice.one_in(deadlines)) job.deadline = 4 * most_steps + dice.below(3 * jobs * most_steps);
    if (!dice.one_in(5)) job.due = dice.below(8 * most_steps) - 2;
    job.weight = std::array{0, 1, 1, 1, 2, 5}[dice.below(6)];
    if (index > 0 && dice.one_in(6)) job = shop.jobs.back();
    job.label = std::to_string(index);
    shop.jobs.push_back(job);
  }
}

}  // namespace

Case random_case(std::mt19937_64& random, int jobs, int most_steps) {
  Dice dice(random);
  Shop shop;
  add_machines(dice, shop, jobs);
  add_jobs(dice, shop, jobs, most_steps);
  const std::array objectives{Objective::makespan, Objective::makespan, Objective::tardiness,
                              Objective::flow_time};
  return {Instance(std::move(shop)), dice.one_in(2) ? Swaps::allowed : Swaps::forbidden,
          objectives[dice.below(4)]};
}

Case replanned(std::mt19937_64& random, Case problem, const Plan& plan) {
  problem.past = Past{plan, static_cast<Time>(random() % (plan.makespan() + 1))};
  problem.objective = static_cast<Objective>(random() % 3);
  return problem;
}

std::optional<std::string> fault_of(const Case& problem, const Plan& plan) {
  if (auto fault = verify(problem.instance, plan, problem.swaps); fault || !problem.past) return fault;
  return verify_kept(problem.instance, problem.past->plan, problem.past->now, plan);
}

std::string describe(const Case& problem) {
  std::string text = fmt::format("{}, {}", name_of(problem.objective),
                                 problem.swaps == Swaps::allowed ? "swaps" : "no swaps");
  for (const Store& store : problem.instance.shop().stores) text += fmt::format(", rack of {}", store.places);
  for (const Machine& machine : problem.instance.shop().machines) {
    text += fmt::format("\nmachine {}: count {}, buffer {}, clearance {}", machine.label, machine.count,
                        machine.store ? "rack" : std::to_string(machine.buffer), machine.clearance);
    for (const auto& [from, to, time] : machine.changeovers)
      text += fmt::format(", {}>{} {}", from, to, time);
    for (const auto& [from, to] : machine.down) text += fmt::format(", down {}-{}", from, to);
  }
  for (const Job& job : problem.instance.jobs()) {
    text += fmt::format("\njob {}: release {}, due {}, deadline {}, weight {}:", job.family, job.release,
                        job.due.value_or(-99), job.deadline.value_or(-99), job.weight);
    for (const Step& step : job.steps) {
      for (int index = 0; index < step.options(); ++index) {
        const auto [machine, duration, setup] = step.option(index);
        text += fmt::format("{}{}:{}+{}", index == 0 ? ' ' : '|', machine, duration, setup);
      }
      if (step.max_wait) text += fmt::format(" (wait {})", *step.max_wait);
    }
  }
  if (!problem.past) return text;
  text += fmt::format("\nnow {}:", problem.past->now);
  for (const Timing& timing : problem.past->plan.operations)
    text += fmt::format(" {}-{} on {}.{}", timing.start, timing.leave, timing.option, timing.unit);
  return text;
}

}  // namespace blockshop::testing
