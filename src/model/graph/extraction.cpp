// Takes a Graph apart again, so that presolve can make other graphs of its parts.
#include <cassert>
#include <unordered_map>

#include "model/graph/graph.hpp"
#include "support/sorted_items.hpp"

namespace blockshop {
namespace {

/// The common lags that end at an event of the job.
std::span<const Lag> common_lags_into(const Graph& graph, int job) {
  return items_with_key(graph.common_lags(), job, [&](const Lag& lag) { return graph.job_at(lag.to); });
}

}  // namespace

JobParts Graph::job_parts(int job) const {
  const JobIndex& first = jobs_[job];
  const JobIndex& end = jobs_[job + 1];
  JobParts parts;
  parts.events.assign(events_.begin() + first.first_event, events_.begin() + end.first_event);
  parts.stays.assign(stays_.begin() + first.first_stay, stays_.begin() + end.first_stay);
  parts.choices.assign(choices_.begin() + first.first_choice, choices_.begin() + end.first_choice);
  parts.penalties.assign(penalties_.begin() + first.first_penalty, penalties_.begin() + end.first_penalty);
  for (Penalty& penalty : parts.penalties) penalty.event -= first.first_event;
  for (ChoiceTerms& choice : parts.choices) {
    choice.start -= first.first_event;
    choice.leave -= first.first_event;
    choice.first_stay -= first.first_stay;
    choice.end_stay -= first.first_stay;
  }
  const auto add_lag = [&](const Lag& lag, int stay) {
    parts.lags.push_back(
        {lag.from - first.first_event, lag.to - first.first_event, lag.length, stay, lag.is_order});
  };
  for (const Lag& lag : common_lags_into(*this, job))
    if (job_at(lag.from) == job) add_lag(lag, kNone);
  for (int stay = 0; stay < std::ssize(parts.stays); ++stay) {
    int& machine = parts.stays[stay].machine;
    if (machine >= machines()) machine = machine == nowhere() ? Stay::kNowhere : Stay::kUnlimitedStore;
    for (const Lag& lag : lags_of(first.first_stay + stay)) add_lag(lag, stay);
    for (const Companion& pair : companions_of(first.first_stay + stay))
      parts.companions.push_back({stay, pair.companion - first.first_stay});
  }
  return parts;
}

GraphParts Graph::parts_of(std::span<const int> jobs) const {
  std::vector<JobParts> taken;
  taken.reserve(jobs.size());
  for (const int job : jobs) taken.push_back(job_parts(job));
  GraphParts parts = parts_with(std::move(taken));
  for (int to_job = 0; to_job < std::ssize(jobs); ++to_job) {
    for (const Lag& lag : common_lags_into(*this, jobs[to_job])) {
      const int from = job_at(lag.from);
      if (from == jobs[to_job]) continue;
      assert(std::ranges::binary_search(jobs, from));
      parts.links.push_back({static_cast<int>(std::ranges::lower_bound(jobs, from) - jobs.begin()),
                             to_job,
                             {lag.from - first_event(from), lag.to - first_event(jobs[to_job]), lag.length,
                              kNone, lag.is_order}});
    }
  }
  return parts;
}

// Machines and families are numbered anew, in the order of their first stays.
GraphParts Graph::parts_with(std::vector<JobParts> jobs) const {
  GraphParts parts{.jobs = std::move(jobs),
                   .swaps = swaps_ ? Swaps::allowed : Swaps::forbidden,
                   .objective = objective_,
                   .clock = clock_,
                   .needs_single_ticks = needs_single_ticks_,
                   .past = past_};
  using Numbers = std::unordered_map<int, int>;
  Numbers machine_numbers;
  Numbers family_numbers;
  const auto renumber = [](Numbers& numbers, int& old) {
    old = numbers.try_emplace(old, static_cast<int>(numbers.size())).first->second;
  };
  const auto renumber_if_used = [](const Numbers& numbers, int& old) {
    const auto found = numbers.find(old);
    old = found == numbers.end() ? kNone : found->second;
  };
  for (JobParts& job : parts.jobs) {
    for (StayTerms& stay : job.stays) {
      if (stay.machine < 0) continue;
      if (!machine_numbers.contains(stay.machine)) parts.resources.push_back(resources_[stay.machine]);
      renumber(machine_numbers, stay.machine);
      renumber(family_numbers, stay.family_before);
      renumber(family_numbers, stay.family_after);
    }
  }
  for (ResourceTerms& resource : parts.resources) {
    if (resource.store == unlimited_store()) {
      resource.store = Stay::kUnlimitedStore;
    } else {
      renumber_if_used(machine_numbers, resource.store);
    }
    for (FamilyChange& change : resource.changes)
      for (int* family : {&change.from, &change.to}) renumber_if_used(family_numbers, *family);
    std::erase_if(resource.changes,
                  [](const FamilyChange& change) { return change.from == kNone || change.to == kNone; });
  }
  return parts;
}

}  // namespace blockshop
