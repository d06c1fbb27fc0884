#include "model/graph/graph.hpp"

#include <fmt/format.h>

#include <cassert>
#include <numeric>
#include <utility>

#include "blockshop/error.hpp"
#include "support/sorted_items.hpp"

namespace blockshop {

Graph::Graph(GraphParts parts)
    : swaps_(parts.swaps == Swaps::allowed),
      objective_(parts.objective),
      clock_(parts.clock),
      needs_single_ticks_(parts.needs_single_ticks),
      past_(std::move(parts.past)),
      jobs_(1) {
  for (ResourceTerms& resource : parts.resources) resources_.push_back({std::move(resource)});
  resources_.insert(resources_.end(), 2, {{.units = 0, .is_store = true}});
  std::size_t stays = 0;
  for (const JobParts& job : parts.jobs) stays += job.stays.size();
  stays_.reserve(stays);
  for (JobParts& job : parts.jobs) append(std::exchange(job, {}));
  for (const auto& [from_job, to_job, lag] : parts.links)
    lags_.push_back(
        {first_event(from_job) + lag.from, first_event(to_job) + lag.to, lag.length, kNone, lag.is_order});
  std::ranges::sort(companions_);
  index_lags();
  index_machines();
  add_up_times();
  find_features();
}

void Graph::append(const JobParts& job) {
  const JobIndex first = jobs_.back();
  const int number = jobs();
  for (const Event& event : job.events) {
    if (event.latest != kNoBound) bounded_events_.push_back(events());
    events_.push_back(event);
  }
  job_at_.resize(events(), number);
  starting_at_.resize(events(), kNone);
  for (const ChoiceTerms& terms : job.choices) {
    Choice choice{terms, kNoBound};
    choice.start += first.first_event;
    choice.leave += first.first_event;
    choice.first_stay += first.first_stay;
    choice.end_stay += first.first_stay;
    assert(choice.stays() > 0 && choice.start < choice.leave && choice.leave < events());
    if (choice.kind != Choice::kSide) {
      assert(choice.leave == choice.start + 1 && terms.start == choices() - first.first_choice);
      jobs_.back().last_choice = starting_at_[choice.start] = choices();
    }
    for (const StayTerms& own : std::span(job.stays).subspan(terms.first_stay, terms.stays())) {
      Stay& stay = stays_.emplace_back(Stay{own, number, choices(), choice.start, choice.leave});
      if (own.machine < 0) stay.machine = own.machine == Stay::kNowhere ? nowhere() : unlimited_store();
      choice.shortest = std::min(choice.shortest, own.duration);
      has_past_ |= own.kept_unit != kNone;
    }
    choices_.push_back(choice);
  }
  for (const Lag& lag : job.lags)
    lags_.push_back({lag.from + first.first_event, lag.to + first.first_event, lag.length,
                     lag.stay == kNone ? kNone : lag.stay + first.first_stay, lag.is_order});
  for (const Companion& pair : job.companions)
    companions_.push_back({pair.stay + first.first_stay, pair.companion + first.first_stay});
  for (const Penalty& penalty : job.penalties)
    penalties_.push_back({penalty.event + first.first_event, penalty.weight, penalty.due});
  assert(!job.penalties.empty() && penalties_.back().event == events() - 1);
  jobs_.push_back({events(), choices(), stays(), static_cast<int>(penalties_.size())});
}

void Graph::index_lags() {
  std::ranges::stable_sort(lags_, {}, [](const Lag& lag) { return std::pair(lag.stay, lag.to); });
  first_lags_.assign(stays() + 2, 0);
  for (const Lag& lag : lags_) {
    ++first_lags_[lag.stay + 2];
    if (lag.stay != kNone && lag.from == limited_event(lag.stay) && lag.to == start(lag.stay) &&
        lag.length <= 0)
      stays_[lag.stay].limit = std::min(stays_[lag.stay].limit, -lag.length);
  }
  std::partial_sum(first_lags_.begin(), first_lags_.end(), first_lags_.begin());
}

void Graph::index_machines() {
  stays_on_.resize(resources_.size());
  for (int stay = 0; stay < stays(); ++stay) {
    const int machine = stays_[stay].machine;
    if (machine < machines()) stays_on_[machine].push_back(stay);
    if (machine == unlimited_store()) resources_[machine].units = 1;
  }
  int units = 0;
  for (int machine = 0; machine < std::ssize(resources_); ++machine) {
    Resource& resource = resources_[machine];
    std::vector<int>& stays = stays_on_[machine];
    const auto by_start = [&](int stay) { return start(stay); };
    if (!std::ranges::is_sorted(stays, {}, by_start)) std::ranges::stable_sort(stays, {}, by_start);
    std::ranges::sort(resource.changes);
    // A machine needs no more units than it has stays. Units used in the past keep their numbers through
    // Stay::kept_unit.
    const int count = static_cast<int>(stays.size());
    if (machine < machines()) resource.units = std::min(resource.units, std::max(1, count));
    if (resource.store == Stay::kUnlimitedStore) resource.store = unlimited_store();
    resource.first_unit = std::exchange(units, units + resource.units);
    resource.has_gaps = resource.clearance > 0;
    arcs_ += std::int64_t{count} * count;
    for (int position = 0; position < count; ++position) {
      const int index = stays[position];
      Stay& stay = stays_[index];
      stay.position = position;
      resource.has_gaps |= stay.setup > 0 || stay.first_start > 0 || !changes_before(index).empty();
      resource.has_options |= is_optional(index);
      resource.has_only_fixed_stays &= is_fixed(index);
      if (position == 0 || resource.is_store || stays_[stays[position - 1]].job != stay.job) continue;
      const int before = stays[position - 1];
      assert(leave(before) <= stay.start);
      if (stay.start == leave(before) || stay.start == limited_event(before)) stay.continues = before;
    }
  }
}

void Graph::add_up_times() {
  const Time most = (kMaxTotalTime - clock_.origin) / clock_.step;
  const auto add = [](Time& sum, Time time) { sum = std::min(sum + std::min(time, kNoBound), kNoBound); };
  for (const Choice& choice : choices_) {
    Time longest = choice.is_wait() && needs_single_ticks_ ? 1 : 0;
    for (int index = choice.first_stay; index < choice.end_stay; ++index) {
      const Stay& stay = stays_[index];
      Time setup = std::max(stay.setup, stay.first_start);
      for (const FamilyChange& change : changes_before(index)) setup = std::max(setup, change.time);
      longest = std::max(longest, stay.duration + setup + resources_[stay.machine].clearance);
    }
    add(longest_work_, longest);
    total_time_ += choice.shortest;
  }
  for (const Lag& lag : lags_) add(longest_work_, std::max<Time>(0, lag.length));
  for (const Event& event : events_) horizon_ = std::max(horizon_, event.earliest);
  for (const Resource& resource : resources_)
    if (!resource.down.empty()) horizon_ = std::max(horizon_, resource.down.back().to);
  add(horizon_, longest_work_);
  if (horizon_ > most)
    throw InputError(
        fmt::format("the shop's times add up to more than the limit of {} ticks", kMaxTotalTime));
  const Time most_sum = kMaxTotalTime / clock_.step;
  Time sum = 0;
  for (const Penalty& penalty : penalties_) {
    const bool overflows = penalty.weight > 0 && horizon_ - penalty.due > most_sum / penalty.weight;
    add(sum, overflows ? kNoBound : penalty.at(horizon_));
  }
  if (sum > most_sum)
    throw InputError(
        fmt::format("the {} could add up to more than the limit of {}; use smaller weights or a "
                    "coarser unit of time",
                    name_of(objective_), kMaxTotalTime));
}

void Graph::find_features() {
  const auto note = [&](unsigned feature, bool is_present) { features_ |= is_present ? feature : 0; };
  note(GraphFeature::kPenalties, is_sum());
  note(GraphFeature::kLags, !lags_.empty());
  for (const Event& event : events_)
    note(GraphFeature::kDates, event.earliest > 0 || event.latest != kNoBound);
  for (int machine = 0; machine < machines(); ++machine) {
    note(GraphFeature::kGaps, resources_[machine].has_gaps);
    note(GraphFeature::kDownTimes, !resources_[machine].down.empty());
    note(GraphFeature::kParallelUnits, is_parallel(machine));
  }
  for (const Choice& choice : choices_) {
    note(GraphFeature::kOptions, choice.stays() > 1);
    note(GraphFeature::kWaits, choice.is_wait());
    note(GraphFeature::kSideChoices, choice.kind == Choice::kSide);
  }
  for (const Stay& stay : stays_) note(GraphFeature::kContinuedStays, stay.continues != kNone);
}

int Graph::stay_on(int choice, int machine) const {
  for (int stay = choices_[choice].first_stay; stay < choices_[choice].end_stay; ++stay)
    if (stays_[stay].machine == machine) return stay;
  return kNone;
}

std::span<const Companion> Graph::companions_of(int stay) const {
  return items_with_key(std::span(companions_), stay, &Companion::stay);
}

bool Graph::goes_with(int stay, int other) const {
  const std::span<const Companion> companions = companions_of(stay);
  return companions.empty() || stays_[companions.front().companion].choice != stays_[other].choice ||
         std::ranges::count(companions, other, &Companion::companion) > 0;
}

std::span<const FamilyChange> Graph::changes_before(int stay) const {
  return items_with_key(std::span(resources_[stays_[stay].machine].changes), stays_[stay].family_before,
                        &FamilyChange::to);
}

Time Graph::listed_gap(int before, int after) const {
  const Stay& next = stays_[after];
  const Resource& resource = resources_[next.machine];
  const std::pair wanted(next.family_before, stays_[before].family_after);
  if (wanted.first == wanted.second) return resource.clearance;
  const auto families = [](const FamilyChange& change) { return std::pair(change.to, change.from); };
  const auto found = std::ranges::lower_bound(resource.changes, wanted, {}, families);
  const bool is_listed = found != resource.changes.end() && families(*found) == wanted;
  return resource.clearance + (is_listed ? found->time : next.setup);
}

std::vector<Time> Graph::heads_alone() const {
  std::vector<Time> heads(events());
  for (int event = 0; event < events(); ++event) {
    heads[event] = earliest(event);
    if (const int before = leaving_at(event); before != kNone)
      heads[event] = std::max(heads[event], heads[event - 1] + choices_[before].shortest);
  }
  return heads;
}

}  // namespace blockshop
