#include "search/completion.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "support/components.hpp"
#include "support/matching.hpp"

namespace blockshop {

// A plan of the node agrees with all that is selected. So once the guessed orders rest on selected decisions
// alone, every plan of the node keeps to those orders, and none is better than theirs.
Completed Completion::run(const Selection& is_selected, std::span<const Time> floors, Time bound) {
  Completed completed;
  if (graph_.is_plain()) {
    completed.plan = leaf_schedule(graph_, is_selected);
    if (completed.plan && completed.plan->value >= bound) completed.plan.reset();
    return completed;
  }
  if (!exact_.run(is_selected, floors) || exact_.value() >= bound) return {};
  is_selected_ = &is_selected;
  guess_options();
  links_.assign(graph_.choices(), std::nullopt);
  orders_.assign(graph_.units(), {});
  branch_.reset();
  for (int machine = 0; machine < graph_.machines(); ++machine)
    if (!list_runs(machine) || !fill_units(machine)) return {.branch = branch_};
  for (const int stay : guesses_)
    if (graph_.stay(stay).machine == graph_.unlimited_store()) orders_.back().push_back(stay);

  if (!timer_.run(orders_)) return {.branch = open_decision(timer_.suspects())};
  if (timer_.overrun() == 0 && timer_.value() < bound) {
    completed.plan = timer_.schedule(orders_);
    if (timer_.value() <= exact_.value()) return completed;
  }
  std::vector<int> delayed;
  for (int event = 0; event < graph_.events(); ++event)
    if (timer_.times()[event] > exact_.heads()[event]) delayed.push_back(event);
  std::ranges::sort(delayed, {}, [&](int event) { return std::pair(exact_.heads()[event], event); });
  completed.branch = open_decision(std::move(delayed));
  return completed;
}

Decision Completion::link(int before, int after) const {
  return {before, after,
          graph_.is_parallel(graph_.stay(after).machine) ? Decision::kHandover : Decision::kOrder};
}

bool Completion::holds(Decision decision) const {
  if (graph_.stay(decision.first).job == graph_.stay(decision.second).job) {
    if (decision.kind == Decision::kOrder) return decision.first < decision.second;
    if (decision.first > decision.second) return decision.kind == Decision::kNoHandover;
  }
  return (*is_selected_)(decision);
}

// The shortest option, and a store only for a job that waits.
void Completion::guess_options() {
  guesses_.resize(graph_.choices());
  for (int index = graph_.choices() - 1; index >= 0; --index) {
    const Choice& choice = graph_.choice(index);
    const auto misfit = [&](int stay) -> Time {
      const Stay& option = graph_.stay(stay);
      if (!exact_.is_possible(stay)) return kNoBound;
      if (!choice.is_wait()) return option.duration;
      if (option.machine == graph_.no_store()) return start(stay) < leave(stay) ? 2 : 0;
      return option.machine == graph_.resource(graph_.stay(guesses_[index + 1]).machine).store ? 1 : 3;
    };
    guesses_[index] = choice.first_stay;
    for (int stay = choice.first_stay + 1; stay < choice.end_stay; ++stay)
      if (misfit(stay) < misfit(guesses_[index])) guesses_[index] = stay;
  }
}

/// Returns false if the selection orders the machine's stays in a circle.
bool Completion::list_runs(int machine) {
  runs_.clear();
  for (const int stay : graph_.stays_on(machine)) {
    if (!is_guessed(stay)) continue;
    const int own = graph_.continued(stay);
    const int before = own == Graph::kNone ? own : guesses_[graph_.stay(stay).choice - 1];
    if (own != Graph::kNone && is_guessed(own) &&
        (before == own || graph_.stay(before).machine == graph_.no_store())) {
      runs_.back().last = stay;
    } else {
      runs_.push_back({stay, stay});
    }
  }
  const int count = static_cast<int>(runs_.size());
  const auto next_earlier = [&](int run, int& other) {
    for (; other < count; ++other)
      if (other != run && holds(link(runs_[other].last, runs_[run].first))) return other++;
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
  if (!circle.empty()) {
    branch_ = open_option_on(machine, circle);
    return false;
  }
  runs_ = std::move(ranked);
  std::ranges::stable_sort(runs_, {}, [&](Run run) { return std::pair(start(run.first), leave(run.last)); });
  return true;
}

void Completion::append(int unit, Run run, int before) {
  links_[graph_.stay(run.first).choice] =
      before != Graph::kNone ? std::optional(link(before, run.first)) : std::nullopt;
  const int machine = graph_.stay(run.first).machine;
  if (before == Graph::kNone && graph_.is_parallel(machine) && graph_.stay(run.first).setup > 0)
    links_[graph_.stay(run.first).choice] = link(run.first, run.first);
  for (int choice = graph_.stay(run.first).choice; choice <= graph_.stay(run.last).choice; ++choice)
    if (graph_.stay(guesses_[choice]).machine == machine) orders_[unit].push_back(guesses_[choice]);
}

// On parallel units each run needs another, or an unused unit, to take over from. That is a matching. If it
// fails, some runs have too few to choose from (Hall), and every plan of the node gives one of them a further
// choice.
bool Completion::fill_units(int machine) {
  const Resource& resource = graph_.resource(machine);
  const int count = static_cast<int>(runs_.size());
  if (!graph_.is_parallel(machine)) {
    for (int run = 0; run < count; ++run) {
      append(resource.first_unit, runs_[run], run == 0 ? Graph::kNone : runs_[run - 1].last);
      // A stay may be selected before the end of a run without having raised the head of its beginning.
      std::optional<Decision>& own = links_[graph_.stay(runs_[run].first).choice];
      if (own && holds(own->reversed())) own = link(runs_[run].last, runs_[run - 1].first);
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
    return link(giver < count ? runs_[giver].last : runs_[run].first, runs_[run].first);
  };
  const auto is_allowed = [&](int giver, int run) {
    const int own = graph_.stay(runs_[run].first).kept_unit;
    const int given = giver < count ? graph_.stay(runs_[giver].first).kept_unit : kept_units[giver - count];
    return giver != run && (own == given || (own == Graph::kNone && giver < count));
  };
  const auto delay = [&](int giver, int run) {
    const int stay = runs_[run].first;
    if (giver >= count) return graph_.stay(stay).setup - start(stay);
    return leave(runs_[giver].last) + graph_.gap(runs_[giver].last, stay) - start(stay);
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

/// The stay's own option, or one that decides whether it continues a run or is continued.
std::optional<Decision> Completion::open_option_around(int stay) const {
  const auto take = [](int option) { return Decision{option, option, Decision::kTake}; };
  if (!exact_.is_possible(stay)) return std::nullopt;
  if (!exact_.is_taken(stay)) return take(stay);
  const int job = graph_.stay(stay).job;
  const int own = graph_.stay(stay).choice;
  for (int other = std::max(own - 2, graph_.first_choice(job));
       other <= std::min(own + 2, graph_.last_choice(job)); ++other) {
    const int twin = graph_.stay_on(other, graph_.stay(stay).machine);
    if (twin == Graph::kNone || twin == stay || !exact_.is_possible(twin)) continue;
    if (!exact_.is_taken(twin)) return take(twin);
    const int between = (own + other) / 2;
    if (exact_.taken(between) == Graph::kNone) return take(guesses_[between]);
  }
  return std::nullopt;
}

/// Without one, the machine's runs are those of every plan of the node.
std::optional<Decision> Completion::open_option_on(int machine, std::span<const int> suspects) const {
  for (const std::span<const int> stays : {suspects, std::span<const int>(graph_.stays_on(machine))})
    for (const int stay : stays)
      if (const auto option = open_option_around(stay)) return option;
  return std::nullopt;
}

std::optional<Decision> Completion::open_decision_at(int event) const {
  for (const int choice : {graph_.starting_at(event), graph_.leaving_at(event)}) {
    if (choice == Graph::kNone) continue;
    if (const auto option = open_option_around(guesses_[choice])) return option;
    const std::optional<Decision>& link = links_[choice];
    if (choice != graph_.starting_at(event)) continue;
    if (link) {
      if (const auto option = open_option_around(link->first)) return option;
      if (is_open(*link)) return link;
    }
    if (const auto decision = open_decision_between(link ? link->first : Graph::kNone, guesses_[choice]))
      return decision;
  }
  return std::nullopt;
}

/// A gap counts in full only once no stay can come between the two.
std::optional<Decision> Completion::open_decision_between(int before, int after) const {
  const int machine = graph_.stay(after).machine;
  if (machine >= graph_.machines() || graph_.is_parallel(machine) || !graph_.resource(machine).has_gaps)
    return std::nullopt;
  if (before == Graph::kNone ? start(after) >= graph_.stay(after).setup
                             : start(after) >= leave(before) + graph_.gap(before, after))
    return std::nullopt;
  const int other = exact_.stay_between(before, after, *is_selected_);
  if (other == Graph::kNone) return std::nullopt;
  if (const auto option = open_option_around(other)) return option;
  if (is_open({other, after})) return Decision{other, after};
  if (before != Graph::kNone && is_open({before, other})) return Decision{before, other};
  return std::nullopt;
}

std::optional<Decision> Completion::open_decision(std::vector<int> suspects) const {
  const std::size_t first = suspects.size();
  suspects.resize(first + graph_.events());
  std::iota(suspects.begin() + static_cast<std::ptrdiff_t>(first), suspects.end(), 0);
  for (const int event : suspects)
    if (const auto decision = open_decision_at(event)) return decision;
  return std::nullopt;
}

}  // namespace blockshop
