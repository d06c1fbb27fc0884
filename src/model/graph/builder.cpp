// Writes a shop's rules as the parts of an event graph. The search reads no rule but through them.
//
// Checkpoints name machines and stays by their numbers, so a shop that a release accepted must keep them.
#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "model/graph/graph.hpp"

namespace blockshop {
namespace {

class GraphBuilder {
 public:
  GraphBuilder(const Instance& instance, Swaps swaps, Objective objective, const std::optional<Past>& past)
      : instance_(instance),
        shop_(instance.shop()),
        now_(past ? past->now : 0),
        parts_{.swaps = swaps, .objective = objective},
        machine_numbers_(shop_.machines.size(), kNoIndex),
        store_numbers_(shop_.machines.size() + shop_.stores.size(), kNoIndex) {
    if (past) parts_.past = std::make_shared<Past>(*past);
  }

  GraphParts build() && {
    for (const Job& job : shop_.jobs) families_.emplace(family_of(job), families_.size());
    std::span<const Timing> past;
    if (parts_.past) past = parts_.past->plan.operations;
    parts_.jobs.reserve(shop_.jobs.size());
    for (const Job& job : shop_.jobs) {
      add_job(job, past);
      if (!past.empty()) past = past.subspan(job.steps.size());
    }
    divide_times(parts_, now_);
    return std::move(parts_);
  }

 private:
  static std::string_view family_of(const Job& job) { return job.family.empty() ? job.label : job.family; }

  JobParts& newest_job() { return parts_.jobs.back(); }

  int add_resource(ResourceTerms resource) {
    parts_.resources.push_back(std::move(resource));
    return static_cast<int>(parts_.resources.size()) - 1;
  }

  /// The store in which jobs wait for a machine of the shop, or kNoIndex.
  int store_before(int machine) {
    const Machine& stated = shop_.machines[machine];
    const int places = stated.store ? shop_.stores[*stated.store].places : stated.buffer;
    if (places == 0) return kNoIndex;
    if (places >= std::ssize(shop_.jobs)) return StayTerms::kUnlimitedStore;
    int& number = store_numbers_[stated.store ? shop_.machines.size() + *stated.store : machine];
    if (number == kNoIndex) number = add_resource({.units = places, .is_store = true});
    return number;
  }

  int resource_for(int machine) {
    int& number = machine_numbers_[machine];
    if (number != kNoIndex) return number;
    const Machine& stated = shop_.machines[machine];
    ResourceTerms resource{.units = stated.count,
                           .store = store_before(machine),
                           .clearance = stated.clearance,
                           .down = stated.down};
    for (const Changeover& changeover : stated.changeovers) {
      const auto from = families_.find(changeover.from);
      const auto to = families_.find(changeover.to);
      if (from != families_.end() && to != families_.end() && from != to)
        resource.changes.push_back({to->second, from->second, changeover.time});
    }
    return number = add_resource(std::move(resource));
  }

  Penalty penalty_on_end(const Job& job, int event) const {
    const Time weight = whole_weight(instance_, job);
    if (parts_.objective == Objective::flow_time) return {event, weight, job.release};
    if (parts_.objective == Objective::tardiness && job.due) return {event, weight, *job.due};
    return {event};
  }

  /// Fixes the newest event at `time` if that is before now. Otherwise the event may not be before now.
  void follow_past(Time time) {
    Event& event = newest_job().events.back();
    event.earliest = std::max(event.earliest, std::min(time, now_));
    if (time >= now_) return;
    event.latest = std::min(event.latest, time);
    event.is_past = true;
  }

  /// `past` begins with the job's timings, or is empty.
  void add_job(const Job& job, std::span<const Timing> past) {
    JobParts& parts = parts_.jobs.emplace_back();
    parts.events.push_back({job.release});
    const int family = families_[family_of(job)];
    const int steps = static_cast<int>(job.steps.size());
    const auto is_kept = [&](int step) { return !past.empty() && past[step].start < now_; };
    const auto is_simple = [&](int step) {
      return job.steps[step].options() == 1 && !is_kept(step) &&
             (step + 1 == steps || !job.steps[step].max_wait);
    };
    for (int index = 0; index < steps; ++index) {
      const Step& step = job.steps[index];
      if (index > 0 && is_simple(index - 1) && is_simple(index) &&
          job.steps[index - 1].machine == step.machine && store_before(step.machine) == kNoIndex) {
        ++parts.choices.back().steps;
        parts.stays.back().duration += step.duration;
        continue;
      }
      options_.clear();
      for (int option = 0; option < step.options(); ++option)
        if (!is_kept(index) || option == past[index].option) options_.push_back(option);
      if (index > 0) add_handover(job.steps[index - 1], step);
      follow_past(is_kept(index) ? past[index].start : now_);
      add_step(step, index, family, is_kept(index) ? past[index].unit : kNoIndex);
      if (index + 1 < steps) follow_past(is_kept(index) ? past[index].leave : now_);
    }
    if (job.deadline) parts.events.back().latest = *job.deadline;
    parts.penalties.push_back(penalty_on_end(job, static_cast<int>(parts.events.size()) - 1));
  }

  void add_step(const Step& step, int index, int family, int kept_unit) {
    JobParts& parts = newest_job();
    parts.extend_route(ChoiceTerms::kStep);
    parts.choices.back().first_step = index;
    parts.choices.back().steps = 1;
    for (const int number : options_) {
      const Option option = step.option(number);
      parts.add_stay({.machine = resource_for(option.machine),
                      .duration = option.duration,
                      .family_before = family,
                      .family_after = family,
                      .setup = option.setup,
                      .first_start = option.setup,
                      .option = number,
                      .kept_unit = kept_unit});
    }
  }

  /// Adds what lies between the newest step, which is `before`, and the start of the next.
  void add_handover(const Step& before, const Step& next) {
    JobParts& parts = newest_job();
    const ChoiceTerms choice = parts.choices.back();
    add_wait(next);
    const int next_start = static_cast<int>(parts.events.size()) - 1;
    for (int stay = choice.first_stay; before.max_wait && stay < choice.end_stay; ++stay)
      if (const Time limit = parts.stays[stay].duration + *before.max_wait; limit < kNoBound)
        parts.lags.push_back({next_start, choice.start, -limit, stay});
  }

  /// Adds the wait before a step: a stay for each store that serves one of its options, and one for going
  /// straight on, unless an unlimited store covers that case. Without any store there is no wait.
  void add_wait(const Step& step) {
    JobParts& parts = newest_job();
    const auto previous = std::span(parts.stays).subspan(parts.choices.back().first_stay);
    std::vector<int> stores;
    bool may_return = false;
    bool all_unlimited = true;
    for (const int option : options_) {
      const int machine = step.option(option).machine;
      const int store = store_before(machine);
      all_unlimited &= store == StayTerms::kUnlimitedStore;
      if (store == kNoIndex) continue;
      may_return |= std::ranges::count(previous, resource_for(machine), &StayTerms::machine) > 0;
      if (std::ranges::find(stores, store) == stores.end()) stores.push_back(store);
    }
    if (stores.empty()) return;
    // A job that comes back to the machine that it left has waited for at least a tick.
    parts_.needs_single_ticks |= may_return;
    parts.extend_route(ChoiceTerms::kWait);
    if (may_return || !all_unlimited) {
      const int stay = parts.add_stay({.machine = StayTerms::kNowhere});
      parts.lags.push_back({parts.choices.back().leave, parts.choices.back().start, 0, stay});
    }
    const int first_of_step = static_cast<int>(parts.stays.size() + stores.size());
    for (const int store : stores) add_companions(parts.add_stay({.machine = store}), step, first_of_step);
  }

  /// A job waits in a store only for the options that the store serves.
  void add_companions(int wait, const Step& step, int first_of_step) {
    JobParts& parts = newest_job();
    const auto is_served = [&](int option) {
      return store_before(step.option(option).machine) == parts.stays[wait].machine;
    };
    if (std::ranges::all_of(options_, is_served)) return;
    for (int index = 0; index < std::ssize(options_); ++index)
      if (is_served(options_[index])) parts.companions.push_back({wait, first_of_step + index});
  }

  const Instance& instance_;
  const Shop& shop_;
  Time now_;
  GraphParts parts_;
  std::vector<int> machine_numbers_;  // by the shop's machine: its resource
  std::vector<int> store_numbers_;  // by the shop's machine for its own buffer, and then by the shop's store
  std::unordered_map<std::string_view, int> families_;
  std::vector<int> options_;  // those that the step in hand may take
};

}  // namespace

Graph::Graph(const Instance& instance, Swaps swaps, Objective objective, const std::optional<Past>& past)
    : Graph(GraphBuilder(instance, swaps, objective, past).build()) {}

}  // namespace blockshop
