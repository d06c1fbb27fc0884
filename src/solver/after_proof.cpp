#include "solver/after_proof.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <stdexcept>

#include "master/best_plan.hpp"
#include "model/timing/plan_orders.hpp"
#include "planner/planner.hpp"
#include "search/root_bound.hpp"
#include "solver/starting_point.hpp"

namespace blockshop {
namespace {

constexpr std::uint64_t kNodesPerClashTest = 200'000;

// A sum above zero leaves a plan little freedom.
constexpr Effort kShorteningPerStep = kMillisecond / 10;
constexpr Effort kShorteningPerStepAtZero = 2 * kMillisecond;
constexpr Effort kMostShortening = 2 * kSecond;

/// Cuts the shop, and any plan to replan from, down to these jobs.
Shop part_of(const Instance& instance, const std::vector<int>& jobs, std::optional<Plan>& plan) {
  Shop shop = instance.shop();
  shop.jobs.clear();
  std::vector<Timing> timings;
  std::ptrdiff_t first = 0;
  for (int job = 0; job < std::ssize(instance.jobs()); first += std::ssize(instance.jobs()[job++].steps)) {
    if (!std::ranges::binary_search(jobs, job)) continue;
    shop.jobs.push_back(instance.jobs()[job]);
    if (plan)
      std::copy_n(plan->operations.begin() + first, shop.jobs.back().steps.size(),
                  std::back_inserter(timings));
  }
  if (plan) plan = Plan{std::move(timings)};
  return shop;
}

}  // namespace

// Drops ever smaller runs of jobs, for as long as the rest is still proved infeasible.
std::vector<int> clashing_jobs(const Instance& instance, const Options& options,
                               const std::function<bool()>& has_time,
                               const std::function<Result(const Instance&, const Options&)>& search) {
  const auto clash = [&](const std::vector<int>& jobs) {
    bool has_plan = false;
    Options test{.swaps = options.swaps,
                 .time_limit = std::nullopt,
                 .node_limit = kNodesPerClashTest,
                 .threads = 1,
                 .device = Device::cpu,
                 .start_from = options.now ? options.start_from : std::nullopt,
                 .on_progress = [&](const Progress& progress) { has_plan = progress.value.has_value(); },
                 .should_stop = [&] { return has_plan || !has_time(); },
                 .now = options.now};
    try {
      const Instance part(part_of(instance, jobs, test.start_from));
      return search(part, test).status() == Status::infeasible;
    } catch (const InputError&) {
      // Without a job in between, the past of two others may lack its changeover.
      return false;
    }
  };
  std::vector<int> jobs(instance.jobs().size());
  std::iota(jobs.begin(), jobs.end(), 0);
  for (std::ptrdiff_t run = std::ssize(jobs); run > 1;) {
    run = (run + 1) / 2;
    for (std::ptrdiff_t first = 0; first < std::ssize(jobs) && has_time();) {
      std::vector<int> rest = jobs;
      rest.erase(rest.begin() + first, rest.begin() + std::min(first + run, std::ssize(jobs)));
      if (!rest.empty() && clash(rest)) {
        jobs = std::move(rest);
      } else {
        first += run;
      }
    }
  }
  return jobs;
}

// No job may add more to the sum than it does now, which is a deadline.
Plan shortened(const Instance& instance, const Options& options, Plan plan,
               const std::function<bool()>& has_time) {
  Shop shop = instance.shop();
  std::size_t steps = 0;
  for (Job& job : shop.jobs) {
    const Time end = plan.operations[(steps += job.steps.size()) - 1].end;
    if (const Penalty penalty = penalty_of(instance, job, options.objective); penalty.weight > 0)
      job.deadline = std::min(job.deadline.value_or(kMaxTotalTime), std::max(end, penalty.due));
  }
  const Instance bounded(std::move(shop));
  const Graph graph(bounded, options.swaps, Objective::makespan, past_of(options));
  Schedule best = repaired_plan(graph, orders_of(graph, plan));
  const Time sum = value_of(instance, plan, options.objective);
  const Time bound = root_bound(graph);
  const std::unique_ptr<Planner> planner = make_planner(graph, options.seed, 0);
  Effort left = std::min(instance.operations() * (sum == 0 ? kShorteningPerStepAtZero : kShorteningPerStep),
                         kMostShortening);
  while (left > 0 && best.value > bound && has_time()) {
    PlanningSlice slice = planner->advance(best, std::numeric_limits<double>::infinity());
    left -= slice.effort;
    if (slice.best) best = std::move(*slice.best);
  }
  if (!best.exists() || best.makespan * graph.clock().step >= plan.makespan()) return plan;
  plan = checked_plan(bounded, graph, best);
  if (value_of(instance, plan, options.objective) != sum)
    throw std::logic_error("a shorter plan has another sum than the least");
  return plan;
}

}  // namespace blockshop
