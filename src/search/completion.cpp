// Why Completion is complete, which is what "optimal" rests on.
//
// A *plan* here has each event as early as its orders allow, so it ends by the graph's horizon. With swaps,
// it has no wait of no length in a store where the job could go straight on. Any plan can be brought into
// that form without making an event later, and no objective gains from a later time, so no optimum is lost.
//
// Put a plan's stays in one order: by time, and within an instant so that each unit's order is kept. The plan
// then lies on one side of each decision. It has a hand-over between two stays if they are in that order and
// their times leave room for the gap. The plans of a node are those on the side of all its decisions, so
// branching loses none. Branching also ends, since a decision is named only while it is open, and there are
// finitely many. So it is enough to show that a node which is closed without a branch holds no plan that is
// better than both the bound and the plan returned. There are five ways to close one.
//
// 1. ExactHeads fails, or its value reaches the bound. Each of its arcs holds in every plan of the node below
//    the bound, so no event of such a plan is before its head.
// 2. The guessed plan is no worse than the value of the heads, which by 1 no plan of the node can beat.
//
// The other three close a node only if the options that they rest on are decided. Every plan of the node then
// takes the same stays on the machine in question, and makes the same runs of them.
//
// 3. The selection orders runs in a circle. A plan's orders and hand-overs all follow its one order of stays,
//    so the node has no plan.
// 4. The matching on parallel units fails. In a plan, each run takes its unit over from another run or is the
//    first on it, and no two runs have the same giver. The failure shows a set of runs that have fewer givers
//    to choose from than they are (Hall 1935). Any other giver of one of them is open, and then the branch,
//    or is refused, or would move a run of the past to another unit. It cannot be selected, since a selected
//    giver is listed before its taker and so was among the choices. Without an open one there is no plan.
// 5. No decision that the guessed orders rest on is open, and every choice is decided. Either the selection
//    interleaves two runs on one unit, which no plan can do. Or each stay's turn after the one before it on
//    its unit is selected, and every plan of the node keeps each arc of the guessed orders, even if it
//    numbers its units otherwise. The timer gives the least times that keep those arcs. So if it fails or
//    misses a deadline the node has no plan, and otherwise none is better than the guessed one.
//
// tests/search checks this against enumeration, and with KnownPlan at each leaf.
#include "search/completion.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "support/components.hpp"
#include "support/matching.hpp"

namespace blockshop {

Completed Completion::run(const Selection& is_selected, std::span<const Time> floors, Time bound) {
  if (!exact_.run(is_selected, floors) || exact_.value() >= bound) return {};
  is_selected_ = &is_selected;
  guess_options();
  turn_decisions_.assign(graph_.choices(), std::nullopt);
  orders_.assign(graph_.units(), {});
  branch_.reset();
  has_circle_ = false;
  for (int machine = 0; machine < graph_.machines(); ++machine) {
    list_runs(machine);
    if ((has_circle_ && graph_.is_parallel(machine)) || !fill_units(machine)) return {.branch = branch_};
  }
  for (const int stay : guesses_)
    if (graph_.stay(stay).machine == graph_.unlimited_store()) orders_.back().push_back(stay);

  if (!timer_.run(orders_)) return {.branch = has_circle_ ? branch_ : open_decision(timer_.suspects())};
  Completed completed;
  if (timer_.overrun() == 0 && timer_.value() < bound) {
    completed.plan = timer_.schedule(orders_);
    if (timer_.value() <= exact_.value()) return completed;
  }
  std::vector<int> delayed;
  for (int event = 0; event < graph_.events(); ++event)
    if (timer_.times()[event] > exact_.heads()[event]) delayed.push_back(event);
  std::ranges::sort(delayed, {}, [&](int event) { return std::pair(exact_.heads()[event], event); });
  completed.branch = has_circle_ ? branch_ : open_decision(delayed);
  assert(!completed.branch || completed.branch->kind == Decision::kTake || is_open(*completed.branch));
  return completed;
}

Decision Completion::succession(int before, int after) const {
  return {before, after,
          graph_.is_parallel(graph_.stay(after).machine) ? Decision::kHandover : Decision::kOrder};
}

bool Completion::holds(Decision decision) const {
  if (graph_.stay(decision.first).job == graph_.stay(decision.second).job) {
    const int first = graph_.start(decision.first);
    const int second = graph_.start(decision.second);
    if (decision.kind == Decision::kOrder) return first < second;
    if (first > second) return decision.kind == Decision::kNoHandover;
  }
  return (*is_selected_)(decision);
}

/// Guesses the shortest option of each step, and a store only for a job that waits.
void Completion::guess_options() {
  guesses_.resize(graph_.choices());
  for (int index = graph_.choices() - 1; index >= 0; --index) {
    const Choice& choice = graph_.choice(index);
    const auto misfit = [&](int stay) -> Time {
      const Stay& option = graph_.stay(stay);
      if (!exact_.is_possible(stay)) return kNoBound;
      if (!choice.is_wait()) return option.duration;
      if (option.machine == graph_.nowhere()) return start(stay) < leave(stay) ? 2 : 0;
      return graph_.goes_with(stay, guesses_[index + 1]) ? 1 : 3;
    };
    guesses_[index] = choice.first_stay;
    for (int stay = choice.first_stay + 1; stay < choice.end_stay; ++stay)
      if (misfit(stay) < misfit(guesses_[index])) guesses_[index] = stay;
  }
}

/// Lists the machine's guessed runs in the order of their heads, and where those tie, of the selection.
void Completion::list_runs(int machine) {
  runs_.clear();
  for (const int stay : graph_.stays_on(machine)) {
    if (!is_guessed(stay)) continue;
    const int own = graph_.continued(stay);
    if (own != Graph::kNone && is_guessed(own) &&
        (graph_.leave(own) == graph_.start(stay) ||
         graph_.stay(guesses_[graph_.starting_at(graph_.leave(own))]).machine == graph_.nowhere())) {
      runs_.back().last = stay;
    } else {
      runs_.push_back({stay, stay});
    }
  }
  const int count = static_cast<int>(runs_.size());
  const auto next_earlier = [&](int run, int& other) {
    for (; other < count; ++other)
      if (other != run && holds(succession(runs_[other].last, runs_[run].first))) return other++;
    return Graph::kNone;
  };
  std::vector<Run> ranked;
  std::vector<int> circle;
  visit_components(count, next_earlier, [&](std::span<const int> members) {
    ranked.push_back(runs_[members.front()]);
    if (members.size() == 1) return true;
    for (const int member : members) circle.push_back(runs_[member].first);
    return false;
  });
  // With swaps, stays of no length can be selected in a circle at no cost. Trying them in any order spares
  // the tree a search for the few selections that have none.
  if (circle.empty()) {
    runs_ = std::move(ranked);
  } else if (!std::exchange(has_circle_, true)) {
    branch_ = open_option_on(machine, circle);
  }
  std::ranges::stable_sort(runs_, {}, [&](Run run) { return std::pair(start(run.first), leave(run.last)); });
}

void Completion::append(int unit, Run run, int before) {
  turn_decisions_[graph_.stay(run.first).choice] =
      before != Graph::kNone ? std::optional(succession(before, run.first)) : std::nullopt;
  const int machine = graph_.stay(run.first).machine;
  if (before == Graph::kNone && graph_.is_parallel(machine) && graph_.stay(run.first).first_start > 0)
    turn_decisions_[graph_.stay(run.first).choice] = succession(run.first, run.first);
  const std::vector<int>& stays = graph_.stays_on(machine);
  for (int position = graph_.stay(run.first).position; position <= graph_.stay(run.last).position; ++position)
    orders_[unit].push_back(stays[position]);
}

// On parallel units each run takes its unit over from a giver: another run, or an unused unit. That is a
// matching. If it fails, some runs have too few givers (Hall), so in every plan of the node one of those runs
// has a giver that the matching did not reach. The branch is on such a hand-over.
bool Completion::fill_units(int machine) {
  const Resource& resource = graph_.resource(machine);
  const int count = static_cast<int>(runs_.size());
  if (!graph_.is_parallel(machine)) {
    for (int run = 0; run < count; ++run) {
      append(resource.first_unit, runs_[run], run == 0 ? Graph::kNone : runs_[run - 1].last);
      // This run's first stay may be selected before the previous run's last, although the heads put this run
      // later. The decision to branch on is then whether all of this run comes before that one.
      std::optional<Decision>& own = turn_decisions_[graph_.stay(runs_[run].first).choice];
      if (own && holds(own->reversed())) own = succession(runs_[run].last, runs_[run - 1].first);
    }
    return true;
  }
  // Givers are the runs, and then the units. Units with a past come first.
  std::vector<int> kept_units;
  for (const Run run : runs_)
    if (const int unit = graph_.stay(run.first).kept_unit;
        unit != Graph::kNone && !std::ranges::count(kept_units, unit))
      kept_units.push_back(unit);
  kept_units.resize(resource.units, Graph::kNone);
  const auto decision_of = [&](int giver, int run) {
    return succession(giver < count ? runs_[giver].last : runs_[run].first, runs_[run].first);
  };
  const auto is_allowed = [&](int giver, int run) {
    const int own = graph_.stay(runs_[run].first).kept_unit;
    const int given = giver < count ? graph_.stay(runs_[giver].first).kept_unit : kept_units[giver - count];
    return giver != run && (own == given || (own == Graph::kNone && giver < count));
  };
  const auto delay = [&](int giver, int run) {
    const int stay = runs_[run].first;
    if (giver >= count) return graph_.stay(stay).first_start - start(stay);
    return shortfall(order_lag(graph_, runs_[giver].last, stay), exact_.heads());
  };
  Matching matching(count, count + resource.units);
  const auto fits = [&](int run, int giver) {
    if ((giver < count && giver >= run) || !is_allowed(giver, run)) return false;
    const Decision decision = decision_of(giver, run);
    return holds(decision) || (delay(giver, run) <= 0 && !holds(decision.reversed()));
  };
  for (int run = 0; run < count; ++run) {
    if (matching.add(run, fits)) continue;
    std::vector<int> suspects;
    Time least = kNoBound;
    for (const int needy : matching.reached_takers()) {
      suspects.push_back(runs_[needy].first);
      for (int giver = 0; giver < count + resource.units; ++giver) {
        if (matching.has_reached(giver) || !is_allowed(giver, needy) || delay(giver, needy) >= least)
          continue;
        if (!is_open(decision_of(giver, needy))) continue;
        least = delay(giver, needy);
        branch_ = decision_of(giver, needy);
      }
    }
    if (!branch_) {
      branch_ = open_option_on(machine, suspects);
    } else if (auto option = open_option_around(branch_->first);
               option || (option = open_option_around(branch_->second))) {
      branch_ = option;
    }
    return false;
  }
  for (int unit = 0; unit < resource.units; ++unit)
    for (int giver = count + unit; matching.taker_of(giver) != Matching::kNone;
         giver = matching.taker_of(giver))
      append(resource.first_unit + unit, runs_[matching.taker_of(giver)],
             giver < count ? runs_[giver].last : Graph::kNone);
  return true;
}

/// An open kTake that decides whether the stay is taken, or whether it forms a run with its job's stay
/// before or after it on the machine.
std::optional<Decision> Completion::open_option_around(int stay) const {
  const auto take = [](int option) { return Decision{option, option, Decision::kTake}; };
  if (!exact_.is_possible(stay)) return std::nullopt;
  if (!exact_.is_taken(stay)) return take(stay);
  const std::vector<int>& stays = graph_.stays_on(graph_.stay(stay).machine);
  const int next = graph_.stay(stay).position + 1;
  for (const int later : {stay, next < std::ssize(stays) ? stays[next] : stay}) {
    const int earlier = graph_.continued(later);
    if (earlier == Graph::kNone || !exact_.is_possible(earlier) || !exact_.is_possible(later)) continue;
    for (const int own : {earlier, later})
      if (!exact_.is_taken(own)) return take(own);
    if (graph_.leave(earlier) == graph_.start(later)) continue;
    const int wait = graph_.starting_at(graph_.leave(earlier));
    if (exact_.taken(wait) == Graph::kNone) return take(guesses_[wait]);
  }
  return std::nullopt;
}

/// An open option among the machine's stays. If there is none, the machine's runs are those of every plan of
/// the node.
std::optional<Decision> Completion::open_option_on(int machine, std::span<const int> suspects) const {
  for (const std::span<const int> stays : {suspects, std::span<const int>(graph_.stays_on(machine))})
    for (const int stay : stays)
      if (const auto option = open_option_around(stay)) return option;
  return std::nullopt;
}

/// An open decision that the choice's guessed stay, or its turn on its unit, rests on.
std::optional<Decision> Completion::open_decision_of(int choice) const {
  if (const auto option = open_option_around(guesses_[choice])) return option;
  const std::optional<Decision>& turn = turn_decisions_[choice];
  if (turn) {
    if (const auto option = open_option_around(turn->first)) return option;
    if (is_open(*turn)) return turn;
  }
  return open_decision_between(turn ? turn->first : Graph::kNone, guesses_[choice]);
}

/// A gap counts in full only once no stay can come between the two.
std::optional<Decision> Completion::open_decision_between(int before, int after) const {
  const int machine = graph_.stay(after).machine;
  if (machine >= graph_.machines() || graph_.is_parallel(machine) || !graph_.resource(machine).has_gaps)
    return std::nullopt;
  if (before == Graph::kNone ? start(after) >= graph_.stay(after).first_start
                             : shortfall(order_lag(graph_, before, after), exact_.heads()) <= 0)
    return std::nullopt;
  const int other = exact_.stay_between(before, after, *is_selected_);
  if (other == Graph::kNone) return std::nullopt;
  if (const auto option = open_option_around(other)) return option;
  if (is_open({other, after})) return Decision{other, after};
  if (before != Graph::kNone && is_open({before, other})) return Decision{before, other};
  return std::nullopt;
}

/// Looks at the suspected events first, and then at every choice.
std::optional<Decision> Completion::open_decision(std::span<const int> suspects) const {
  for (const int event : suspects) {
    if (const int choice = graph_.starting_at(event); choice != Graph::kNone)
      if (const auto decision = open_decision_of(choice)) return decision;
    if (const int choice = graph_.leaving_at(event); choice != Graph::kNone)
      if (const auto option = open_option_around(guesses_[choice])) return option;
  }
  for (int choice = 0; choice < graph_.choices(); ++choice)
    if (const auto decision = open_decision_of(choice)) return decision;
  return std::nullopt;
}

}  // namespace blockshop
