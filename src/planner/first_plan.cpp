#include "planner/first_plan.hpp"

#include "model/presolve/relaxation.hpp"
#include "model/timing/job_order.hpp"
#include "model/timing/plan_orders.hpp"
#include "planner/insertion.hpp"
#include "planner/routing/repair.hpp"
#include "search/two_machines.hpp"

namespace blockshop {
namespace {

/// This is not hurried: it takes about as long as reading the shop and checking the plan.
Orders inserted_orders(const Graph& textbook) {
  planner::Insertion insertion(textbook, 1, 0);
  while (!insertion.done()) insertion.advance(kSecond);
  return insertion.orders();
}

}  // namespace

Schedule repaired_plan(const Graph& graph, Orders orders, const ShouldHurry& should_hurry) {
  PlanningSlice slice;
  planner::add_repaired_plan(slice, graph, std::move(orders), {planner::full_allowance(graph), should_hurry});
  return slice.best ? std::move(*slice.best) : no_schedule(graph);
}

// Routing gives a plan under any rule. Insertion is better where the rules leave its orders as they are, and
// the best order for two machines is optimal on a line of two whose rules it obeys.
Schedule first_plan(const Graph& graph, const ShouldHurry& should_hurry) {
  Schedule best = no_schedule(graph);
  const auto try_orders = [&](Orders orders) {
    Schedule plan = repaired_plan(graph, std::move(orders), should_hurry);
    if (plan.is_better_than(best)) best = std::move(plan);
  };
  const auto has_time = [&] { return !best.exists() || !should_hurry || !should_hurry(); };
  if (!graph.is_textbook()) try_orders(graph.has_past() ? orders_of_past(graph) : Orders(graph.units()));
  if (graph.is_sum() || graph.has_past() || !has_time()) return best;

  std::optional<Relaxation> relaxation;
  if (!graph.is_textbook()) relaxation.emplace(graph);
  const Graph& textbook = relaxation ? relaxation->graph() : graph;
  const auto try_relaxed = [&](Orders orders) {
    try_orders(relaxation ? relaxation->in_whole(orders) : std::move(orders));
  };
  if (!graph.has(~GraphFeature::kDates)) try_relaxed(inserted_orders(textbook));
  if (const std::optional<JobOrder> order = best_order_on_two_machines(textbook); order && has_time())
    try_relaxed(orders_of(textbook, *order));
  return best;
}

}  // namespace blockshop
