#include "solver/after_proof.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <stdexcept>

#include "master/best_plan.hpp"
#include "model/presolve/presolve.hpp"
#include "model/shop/soft_deadlines.hpp"
#include "model/timing/plan_orders.hpp"
#include "planner/planner.hpp"
#include "search/evaluator.hpp"
#include "search/root_bound.hpp"
#include "solver/starting_point.hpp"

namespace blockshop {
namespace {

/// A short search bounds so many pairs of stays, which takes a few seconds. In a shop that is too large for a
/// tree, it plans for so many slices.
constexpr std::int64_t kPairsPerShortSearch = 200'000'000;
constexpr std::int64_t kLeastPairsPerNode = 500;
constexpr std::uint64_t kSlicesPerShortSearch = 500;

// The effort for shortening a plan. A sum above zero leaves the plan little freedom, so it then gets less.
constexpr Effort kShorteningPerStep = kMillisecond / 10;
constexpr Effort kShorteningPerStepAtZero = 2 * kMillisecond;
constexpr Effort kMostShortening = 2 * kSecond;

/// The node limit of a short search of this shop. It is never above the user's own.
std::uint64_t short_search(const Instance& instance, const Options& options) {
  const Graph graph(instance, options.swaps);
  const std::uint64_t nodes =
      has_tree(graph) ? kPairsPerShortSearch / (graph.arcs() + kLeastPairsPerNode) : kSlicesPerShortSearch;
  return std::min(nodes, options.node_limit.value_or(nodes));
}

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

std::optional<ClosestPlan> closest_plan(const Instance& instance, const Options& options,
                                        std::optional<ClosestPlan> known,
                                        const std::function<bool()>& has_time, const Search& search) {
  if (std::ranges::none_of(instance.jobs(), [](const Job& job) { return job.deadline.has_value(); }))
    return known;
  const Instance lenient = with_soft_deadlines(instance);
  Options search_options{.swaps = options.swaps,
                         .time_limit = std::nullopt,
                         .node_limit = short_search(lenient, options),
                         .threads = 1,
                         .seed = options.seed,
                         .device = Device::cpu,
                         .should_stop = [&] { return !has_time(); },
                         .objective = Objective::tardiness,
                         .now = options.now};
  if (options.now) {
    search_options.start_from = options.start_from;
  } else if (known) {
    search_options.start_from = known->plan;
  }
  try {
    Result result = search(lenient, search_options);
    if (result.has_plan && (!known || result.value() < known->overrun))
      return ClosestPlan{std::move(result.plan), result.value()};
  } catch (const InputError&) {
    // The overrun could add up to more than any value may.
    return known;
  }
  return known;
}

// Tries ever more of the jobs with the earliest deadlines, since small shops are quick to prove. Of the first
// set that clashes it drops ever smaller runs of jobs, for as long as the rest is still proved infeasible.
std::vector<int> clashing_jobs(const Instance& instance, const Options& options,
                               const std::function<bool()>& has_time, const Search& search) {
  const auto clash = [&](const std::vector<int>& jobs) {
    bool has_plan = false;
    Options test{.swaps = options.swaps,
                 .time_limit = std::nullopt,
                 .threads = 1,
                 .device = Device::cpu,
                 .start_from = options.now ? options.start_from : std::nullopt,
                 .on_progress = [&](const Progress& progress) { has_plan = progress.value.has_value(); },
                 .should_stop = [&] { return has_plan || !has_time(); },
                 .now = options.now};
    try {
      const Instance part(part_of(instance, jobs, test.start_from));
      test.node_limit = short_search(part, options);
      return search(part, test).status() == Status::infeasible;
    } catch (const InputError&) {
      // Without a job in between, the past of two others may lack its changeover.
      return false;
    }
  };
  std::vector<int> jobs(instance.jobs().size());
  std::iota(jobs.begin(), jobs.end(), 0);
  std::vector<int> by_deadline = jobs;
  std::ranges::stable_sort(by_deadline, {},
                           [&](int job) { return instance.jobs()[job].deadline.value_or(kNoBound); });
  for (std::ptrdiff_t count = 1; count < std::ssize(jobs) && has_time(); count += (count + 1) / 2) {
    std::vector<int> urgent(by_deadline.begin(), by_deadline.begin() + count);
    std::ranges::sort(urgent);
    if (clash(urgent)) jobs = std::move(urgent);
  }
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

// Each job gets a deadline that keeps it from adding more to the sum than it does now.
Plan shortened(const Instance& instance, const Options& options, Plan plan,
               const std::function<bool()>& has_time) {
  Shop shop = instance.shop();
  std::size_t steps = 0;
  for (Job& job : shop.jobs) {
    const Time end = plan.operations[(steps += job.steps.size()) - 1].end;
    const std::optional<Time> due = options.objective == Objective::tardiness ? job.due : job.release;
    if (due && job.weight > 0)
      job.deadline = std::min(job.deadline.value_or(kMaxTotalTime), std::max(end, *due));
  }
  const Instance bounded(std::move(shop));
  const Graph stated(bounded, options.swaps, Objective::makespan, past_of(options));
  const std::optional<Graph> smaller = presolved(stated);
  const Graph& graph = smaller ? *smaller : stated;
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
  if (!best.exists() || graph.clock().ticks_at(best.makespan) >= plan.makespan()) return plan;
  plan = checked_plan(bounded, graph, best);
  if (value_of(instance, plan, options.objective) != sum)
    throw std::logic_error("a shorter plan has another sum than the least");
  return plan;
}

}  // namespace blockshop
