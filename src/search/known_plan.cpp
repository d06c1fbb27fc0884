#include "search/known_plan.hpp"

#include <fmt/format.h>

#include <array>
#include <stdexcept>

namespace blockshop {
namespace {

[[noreturn]] void fail_known_plan(const std::string& deduction) {
  throw std::logic_error("the known plan is cut off by " + deduction);
}

}  // namespace

KnownPlan::KnownPlan(const Graph& graph, Schedule plan)
    : graph_(graph), plan_(std::move(plan)), turns_(graph.stays()) {
  Timer timer(graph);
  timer.run(plan_.orders);
  for (int choice = 0; choice < graph.choices(); ++choice) {
    const int stay = timer.taken(choice);
    // With swaps, the tree knows a wait of no length only as going straight on.
    const bool is_too_short =
        plan_.times[graph.leave(stay)] - plan_.times[graph.start(stay)] < least_length(graph, stay);
    taken_.push_back(is_too_short ? graph.stay_on(choice, graph.nowhere()) : stay);
  }
  for (const std::vector<int>& order : plan_.orders)
    for (int turn = 0; turn < std::ssize(order); ++turn) turns_[order[turn]] = turn;
}

KnownPlan::Side KnownPlan::side_of(Decision decision) const {
  const auto [first, second, kind] = decision;
  const auto side = [](bool agrees) { return agrees ? Side::agrees : Side::disagrees; };
  if (kind == Decision::kTake || kind == Decision::kDrop)
    return side(takes(first) == (kind == Decision::kTake));
  if (!takes(first) || !takes(second)) return Side::both;
  if (kind == Decision::kOrder) return side(turns_[first] < turns_[second]);
  const bool is_handover = kind == Decision::kHandover;
  if (first == second)
    return side(is_handover == (plan_.times[graph_.start(first)] >= graph_.stay(first).first_start));
  if (shortfall(order_lag(graph_, first, second), plan_.times) > 0) return side(!is_handover);
  return shortfall(refusal_lag(graph_, first, second), plan_.times) > 0 ? side(is_handover) : Side::both;
}

// Of two sides that both fit the times, only one need hold the plan, so neither is followed. A decision about
// a stay that the plan does not take says nothing of it.
bool KnownPlan::lies_below(const Path& path, Time bound) const {
  return plan_.value < bound && std::ranges::all_of(path, [&](Decision decision) {
           const Side side = side_of(decision);
           return side == Side::agrees ||
                  (side == Side::both && !(takes(decision.first) && takes(decision.second)));
         });
}

void KnownPlan::check(const Deductions& deductions) {
  ++checks_;
  for (int event = 0; event < graph_.events(); ++event) {
    const Time time = plan_.times[event];
    if (deductions.head(event) > time || deductions.latest(event) < time)
      fail_known_plan(fmt::format("the window from {} to {} of event {}, which it has at {}",
                                  deductions.head(event), deductions.latest(event), event, time));
  }
  const auto check_decision = [&](Decision decision) {
    constexpr std::array kKindNames{"order", "hand-over", "refused hand-over", "taking", "dropping"};
    if (side_of(decision) == Side::disagrees && deductions.is_selected(decision))
      fail_known_plan(fmt::format("the {} of stays {} and {}", kKindNames[decision.kind], decision.first,
                                  decision.second));
  };
  for (const int stay : taken_) {
    if (graph_.is_optional(stay)) check_decision({stay, stay, Decision::kDrop});
    const int machine = graph_.stay(stay).machine;
    for (const int other : graph_.stays_on(machine)) {
      if (graph_.stay(other).job == graph_.stay(stay).job) continue;
      check_decision({stay, other, graph_.is_parallel(machine) ? Decision::kNoHandover : Decision::kOrder});
    }
  }
  if (!deductions.is_alive) fail_known_plan("the pruning of its node");
}

void KnownPlan::check(const Completed& completed) {
  ++checks_;
  if (!completed.branch && !(completed.plan && completed.plan->value <= plan_.value))
    fail_known_plan("the completion of its leaf");
}

}  // namespace blockshop
