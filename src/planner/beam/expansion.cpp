#include "planner/beam/expansion.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace blockshop::beam {
namespace {

/// Making a move passes over all earlier ones, and passing over more than two hardly ever pays.
constexpr int kMoversTried = 3;
constexpr int kMaxGroups = 12;
/// Only this many of the longest jobs may enter. Where routes are alike, it matters more which job enters.
constexpr int kEntriesPerMachine = 16;
constexpr int kStructuredEntriesPerMachine = 44;

/// Among many machines a jam builds up too slowly for the features to show it, so the number of jobs in the
/// shop is limited. The limit has no effect up to 20 machines, nor where all jobs take the same way.
int most_jobs_in(const ShopView& shop) {
  const auto machines = static_cast<float>(shop.machines());
  const float at_random = 4.3F * std::sqrt(machines);
  return 1 + static_cast<int>(std::lerp(at_random, machines, std::min(shop.traits().flow, 1.0F)));
}

}  // namespace

Expansion::Expansion(const ShopView& shop)
    : shop(shop),
      features(shop),
      most_jobs_(most_jobs_in(shop)),
      most_entries_(shop.traits().is_structured() ? kStructuredEntriesPerMachine : kEntriesPerMachine),
      found_(2 * shop.machines() + 1) {}

void Expansion::list(State state) {
  features.compute(state);
  elapsed = static_cast<double>(state.totals().now) * shop.time_scale() * shop.machines();
  children.clear();
  for (const bool only_due : {true, false}) {
    if (!children.empty()) break;
    find_groups(state, only_due);
    add_children(state);
  }
}

void Expansion::find_groups(State state, bool only_due) {
  const Ticks now = state.totals().now;
  int count = 0;
  for (int job = 0; job < features.job_count; ++job) {
    const int machine = features.machine_of(job);
    const int wanted = state.wanted(machine);
    const Ticks ready = std::max(state[machine].ready, state[wanted].ready);
    found_[count] = {std::max(now, ready), wanted, job};
    count += static_cast<int>(state[wanted].next == kVacant) & (features.is_due(ready, now) | !only_due);
  }
  const bool is_open = !state.totals().closed && (features.job_count < most_jobs_ || !only_due);
  for (int machine = 0; machine < shop.machines() && is_open; ++machine) {
    const MachineState& machine_state = state[machine];
    found_[count] = {std::max(now, machine_state.ready), machine, kEntries};
    count += static_cast<int>((machine_state.next == kVacant) & (machine_state.queue > 0) &
                              (features.is_due(machine_state.ready, now) | !only_due));
  }
  std::sort(found_.begin(), found_.begin() + count, [](const MoveGroup& a, const MoveGroup& b) {
    return std::tie(a.time, b.job, a.machine) < std::tie(b.time, a.job, b.machine);
  });

  groups.clear();
  int movers = 0;
  for (int index = 0; index < count && movers < kMoversTried && groups.size() < kMaxGroups; ++index) {
    const MoveGroup& group = found_[index];
    if (group.job != kEntries) {
      if (!shop.swaps() && state.jams(state[features.machine_of(group.job)].next, 1)) continue;
      ++movers;
    }
    groups.push_back(group);
  }
}

void Expansion::add_children(State state) {
  const int count = static_cast<int>(groups.size());
  for (int index = 0; index < count; ++index) {
    const MoveGroup& group = groups[index];
    if (group.job != kEntries) {
      add(state, state[features.machine_of(group.job)].next, index);
      continue;
    }
    // Each later group keeps room for two children.
    const int room =
        std::min<int>(most_entries_, kMaxChildren - std::ssize(children) - 2 * (count - index - 1));
    const int end = shop.first_job(group.machine + 1);
    for (int job = state.next_queued(shop.first_job(group.machine), end); job < end && group.children < room;
         job = state.next_queued(shop.next_unequal(job), end)) {
      if (shop.swaps() || !state.jams(shop.first_visit(job), 1)) add(state, shop.first_visit(job), index);
    }
  }
}

void Expansion::add(State state, int visit, int group_index) {
  MoveGroup& group = groups[group_index];
  MoveInputs& inputs = moves[children.size()];
  children.push_back({visit, group_index});
  ++group.children;
  const auto scaled = [&](Ticks ticks) { return static_cast<float>(ticks) * shop.time_scale(); };
  const bool enters = group.job == kEntries;
  if (enters) {
    features.describe_entry(visit, scaled(group.time - state.totals().now), inputs.data());
  } else {
    std::memcpy(inputs.data(), features.jobs[group.job].data(), sizeof(JobInputs));
  }

  // Follow the chain of jobs that this job will wait behind.
  const int from = shop[visit - 1].machine;
  int ahead = shop[visit + 1].machine;
  int chain = 0;
  for (; ahead != from && state[ahead].next != kVacant; ahead = state.wanted(ahead)) ++chain;
  const bool closes_ring = ahead == group.machine;

  const MachineInputs& machine = features.machines[group.machine];
  const MachineState& machine_state = state[group.machine];
  using namespace move_input;
  inputs[kDelayAfterSoonestMove] = std::min(scaled(group.time - groups.front().time), 3.0F) * 2;
  inputs[kMachineIdleTime] = std::min(scaled(group.time - machine_state.ready), 3.0F);
  inputs[kRankInTime] = static_cast<float>(std::min(group_index, 4)) * 0.5F;
  inputs[kIsEntry] = static_cast<float>(enters);
  inputs[kClosesRing] = static_cast<float>(closes_ring);
  inputs[kChainLength] = static_cast<float>(std::min(chain, 4)) * 0.5F;
  inputs[kMachineQueue] = static_cast<float>(std::min(machine_state.queue, 6)) * 0.4F;
  inputs[kJobsPerMachine] =
      4 * static_cast<float>(features.job_count) / static_cast<float>(shop.machines()) - 2;
  inputs[kMachineGap] = machine[machine_input::kGap];
  inputs[kMachineWaiting] = machine[machine_input::kWaiting];
  inputs[kMachineLoadShare] = machine[machine_input::kLoadShare];
  inputs[kExtraLength] =
      enters ? std::clamp(shop[visit].rest - shop.traits().job_length, -6.0F, 6.0F) * 0.4F : 0;
}

void Expansion::score(const Network& network, const StageWeights& weights) {
  Costs costs;
  costs_on_lanes(
      {std::span(features.jobs).first(features.job_count),
       std::span(features.machines).first(shop.machines()), std::span(moves).first(children.size())},
      network, weights, costs);
  base = elapsed + costs.state;
  for (int term = 0; term < kTerms; ++term) base += weights.term_cost[term] * features.terms[term];

  std::array<float, kMaxGroups> passing{};
  std::array<float, kMaxGroups> passed{};
  for (std::size_t child = 0; child < children.size(); ++child)
    passing[children[child].group] +=
        costs.pass[child] / static_cast<float>(groups[children[child].group].children);
  for (std::size_t group = 1; group < groups.size(); ++group)
    for (std::size_t earlier = 0; earlier < group; ++earlier)
      passed[group] += passing[earlier] * static_cast<float>(groups[group].passes_over(groups[earlier]));
  for (std::size_t child = 0; child < children.size(); ++child)
    scores[child] = costs.move[child] + passed[children[child].group];
}

}  // namespace blockshop::beam
