#include "model/graph/equal_jobs.hpp"

#include <map>
#include <numeric>
#include <unordered_map>

namespace blockshop {
namespace {

/// The job's parts, less what no plan depends on. Whole parts are compared, so a rule cannot be forgotten
/// here.
JobParts comparable_parts(const Graph& graph, int job) {
  JobParts parts = graph.job_parts(job);
  for (StayTerms& stay : parts.stays) {
    stay.option = 0;
    if (stay.machine < 0 || !graph.resource(stay.machine).has_gaps)
      stay.family_before = stay.family_after = 0;
  }
  for (ChoiceTerms& choice : parts.choices) choice.first_step = choice.steps = 0;
  return parts;
}

std::uint64_t hash_of_route(const Graph& graph, int job) {
  std::uint64_t hash = 0;
  for (const Stay& stay : graph.route(job))
    hash = ((hash + stay.machine) * 0x9e3779b97f4a7c15 + stay.duration) * 0xbf58476d1ce4e5b9 + 1;
  return hash;
}

}  // namespace

std::vector<int> first_equal_jobs(const Graph& graph) {
  // A job with a past, or with a link to another, is like no other.
  std::vector<bool> is_unique(graph.jobs());
  for (const Lag& lag : graph.common_lags())
    if (graph.job_at(lag.from) != graph.job_at(lag.to))
      is_unique[graph.job_at(lag.from)] = is_unique[graph.job_at(lag.to)] = true;
  std::unordered_map<std::uint64_t, int> jobs_with_hash;
  for (int job = 0; job < graph.jobs(); ++job) ++jobs_with_hash[hash_of_route(graph, job)];

  std::vector<int> firsts(graph.jobs());
  std::iota(firsts.begin(), firsts.end(), 0);
  std::map<JobParts, int> first_with;
  for (int job = 0; job < graph.jobs(); ++job)
    if (!is_unique[job] && !graph.is_kept(graph.first_stay(job)) &&
        jobs_with_hash[hash_of_route(graph, job)] > 1)
      firsts[job] = first_with.try_emplace(comparable_parts(graph, job), job).first->second;
  return firsts;
}

}  // namespace blockshop
