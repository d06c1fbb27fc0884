#include "planner/dispatch/score.hpp"

#include <cmath>
#include <numeric>

#include "planner/dispatch/moves.hpp"

namespace blockshop::dispatch {
namespace {

/// A machine is not expected to wait for longer than so many mean durations.
constexpr float kLongestStarving = 2;

/// The positive part, with its corner rounded within `softness`.
float soft_positive(float value, float softness) {
  const float near = std::clamp(value + softness, 0.0F, 2 * softness);
  return near * near / (4 * softness) + std::max(0.0F, value - softness);
}

}  // namespace

Scorer::Scorer(const Shop& shop, const Weights& weights)
    : shop_(shop),
      weights_(weights),
      entry_order_(shop.jobs.size()),
      shares_(shop.loads.size()),
      free_at_(shop.machine_of.size()),
      ends_(shop.jobs.size()),
      machines_(shop.loads.size()),
      machine_ends_(shop.machines.size()) {
  const float most = std::ranges::max(shop.loads) + 1;
  float sum = 0;
  for (const int machine : shop.machines) {
    const auto units = static_cast<float>(shop.graph.resource(machine).units);
    sum += shares_[machine] = units * std::pow((shop.loads[machine] + 1) / most, std::min(weights[kLoadPower], 8.0F));
    units_ += units;
  }
  for (float& share : shares_) share /= sum;

  std::vector<float> keys;
  for (const Job& job : shop.jobs) {
    const float work = shop.steps[job.first_step].rest;
    const float key = shop.graph.objective() == Objective::makespan
                          ? job.release - work
                          : work / (job.weight + 1e-6F) + weights[kDueFirst] * (job.due - work) / units_;
    keys.push_back(job.deadline == kNever ? key : std::min(key, job.deadline - 2 * work - most));
  }
  std::iota(entry_order_.begin(), entry_order_.end(), 0);
  std::ranges::stable_sort(entry_order_, {}, [&](int job) { return keys[job]; });
}

float Scorer::score(const Floor& floor) {
  look_ahead(floor);
  const float inside = weigh_inside(floor);
  const float excess = weights_[kExcess] * floor.totals.excess + (shop_.has_deadlines ? weigh_deadlines(floor) : 0);
  const float machines = expected_makespan(floor) + inside;
  if (shop_.graph.objective() == Objective::makespan) return machines + weigh_long_jobs(floor, machines) + excess;
  return expected_sum(floor, machines) + excess * units_;
}

// A job that is blocked delays those that wait for its machine, which a second pass follows.
void Scorer::look_ahead(const Floor& floor) {
  inside_.clear();
  outside_.clear();
  for (std::size_t unit = 0; unit < free_at_.size(); ++unit) free_at_[unit] = floor.units[unit].free_at;
  for (const int job : entry_order_) {
    const JobState& own = floor.jobs[job];
    if (own.unit == kNone) {
      if (own.step == shop_.jobs[job].first_step) outside_.push_back(job);
    } else if (shop_.is_place(own.unit)) {
      inside_.push_back({job, kNone, kNever});
    } else {
      const Placement push = floor.free_place(job);
      inside_.push_back({job, own.unit, push.job == kNone ? kNever : floor.push_time(push)});
      free_at_[own.unit] = own.ready;
    }
  }
  for (int pass = 0; pass < 2; ++pass) {
    for (Inside& inside : inside_) {
      if (pass == 0 && inside.blocks == kNone) continue;
      const JobState& own = floor.jobs[inside.job];
      inside.start = soonest_start(floor, inside.job, own.step, std::max(own.ready, floor.totals.now), free_at_.data(), inside.next);
      if (inside.blocks != kNone) free_at_[inside.blocks] = std::min(inside.start, inside.pushed_at);
    }
  }
  for (const int machine : shop_.machines) {
    const Resource& resource = shop_.graph.resource(machine);
    MachineOutlook& outlook = machines_[machine] = {kNever, 0, 0, kNever, kNever, kNever, kNone};
    for (int unit = resource.first_unit; unit < resource.first_unit + resource.units; ++unit) {
      const float free_at = std::max(free_at_[unit], floor.totals.now);
      outlook.first_free = std::min(outlook.first_free, free_at);
      outlook.mean_free += free_at;
    }
    outlook.mean_free /= static_cast<float>(resource.units);
  }
  for (const Inside& inside : inside_) {
    MachineOutlook& outlook = machines_[inside.next->machine];
    outlook.queue += inside.next->duration / static_cast<float>(inside.next->end_unit - inside.next->first_unit);
    outlook.arrival = std::min(outlook.arrival, inside.start);
    if (inside.blocks != kNone) machines_[shop_.machine_of[inside.blocks]].wanted_by_holder = inside.next->machine;
  }
  for (const int job : outside_) {
    const Job& stated = shop_.jobs[job];
    float& entry = machines_[shop_.options[shop_.steps[stated.first_step].first_option].machine].entry;
    entry = std::min(entry, stated.release);
    ends_[job] = std::max(stated.release, floor.totals.now) + weights_[kRest] * shop_.steps[stated.first_step].rest;
  }
}

float Scorer::weigh_inside(const Floor& floor) {
  const float mean = shop_.mean_duration;
  float sum = weights_[kOutside] * mean * static_cast<float>(outside_.size());
  float excess = 0;
  for (const Inside& inside : inside_) {
    const JobState& own = floor.jobs[inside.job];
    const Option& next = *inside.next;
    const float end = inside.start + next.duration;
    const float queue = machines_[next.machine].queue - next.duration / static_cast<float>(next.end_unit - next.first_unit);
    float blocked_next = kNever;
    bool is_head_on = true;
    for (const Option& second : shop_.options_of(own.step + 1)) {
      MachineOutlook& outlook = machines_[second.machine];
      const float taken = outlook.arrival < end ? std::max(outlook.first_free, outlook.arrival) + outlook.queue : outlook.first_free;
      blocked_next = std::min(blocked_next, std::max(0.0F, shop_.clear_start(second, std::max(taken, end)) - end));
      outlook.later_arrival = std::min(outlook.later_arrival, end);
      is_head_on &= outlook.wanted_by_holder == next.machine && second.store == kNone &&
                    (inside.blocks == kNone || second.machine != shop_.machine_of[inside.blocks]);
    }
    if (blocked_next == kNever) {
      blocked_next = 0;
      is_head_on = false;
    }
    ends_[inside.job] = inside.start + weights_[kOwnQueue] * queue + weights_[kOwnBlockedNext] * blocked_next +
                        next.duration + weights_[kRest] * shop_.steps[own.step + 1].rest;
    sum += weights_[kBlockedNext] * blocked_next + (is_head_on ? weights_[kHeadOn] * mean : 0);
    if (inside.blocks == kNone) {
      sum += own.unit == shop_.unlimited_unit ? 0 : weights_[kStored] * mean;
    } else {
      sum += weights_[kInside] * mean + weights_[kQueued] * queue +
             weights_[kBlocked] * (inside.start - std::max(own.ready, floor.totals.now));
    }
    const float by = std::min(own.start_by, inside.pushed_at <= own.leave_by ? kNever : own.leave_by);
    if (by >= kNever) continue;
    excess += excess_of(shop_, by, inside.start);
    const float risk = queue + (inside.start > own.ready ? weights_[kLimitMargin] * mean : 0);
    sum += weights_[kNearLimit] * std::clamp(inside.start + risk - by, 0.0F, mean);
  }
  return sum / units_ + weights_[kExcess] * excess;
}

float Scorer::expected_makespan(const Floor& floor) {
  const float longest = kLongestStarving * shop_.mean_duration;
  float mean = 0;
  float latest = 0;
  mean_free_ = 0;
  for (std::size_t index = 0; index < shop_.machines.size(); ++index) {
    const int machine = shop_.machines[index];
    const MachineOutlook& outlook = machines_[machine];
    const float load = floor.loads[machine];
    const float arrival = std::min(outlook.arrival, outlook.later_arrival);
    const auto starving = [&](float time) { return std::clamp(time - outlook.first_free, 0.0F, std::min(longest, 4 * std::max(load, 0.0F))); };
    const float free = shop_.has_down ? shop_.up_time(machine, outlook.mean_free) : outlook.mean_free;
    const float end = machine_ends_[index] =
        free + weights_[kWorkLeft] * load +
        (weights_[kStarving] * starving(arrival) + weights_[kStarvingDespiteEntries] * starving(std::min(arrival, outlook.entry))) /
            static_cast<float>(shop_.graph.resource(machine).units);
    mean += shares_[machine] * end;
    mean_free_ += shares_[machine] * outlook.mean_free;
    latest = std::max(latest, end);
  }
  const float softness = weights_[kLatestSoftness] * shop_.mean_duration;
  float near = 0;
  for (const float end : machine_ends_) {
    const float root = std::max(0.0F, 1 + (end - latest) / (4 * softness));
    near += root * root * root * root;
  }
  const float share = weights_[kLatestMachine] / (1 + weights_[kLatestMachine]);
  return (1 - share) * mean + share * (latest + softness * std::log(near)) + weights_[kNow] * (floor.totals.now - mean_free_);
}

float Scorer::weigh_long_jobs(const Floor& floor, float makespan) const {
  const float margin = weights_[kLongJobMargin] * shop_.mean_duration;
  float squares = 0;
  float over = std::max(0.0F, floor.totals.cost - makespan);
  const auto add = [&](int job) {
    const float rest = shop_.steps[floor.jobs[job].step].rest;
    squares += rest * rest;
    over += std::max(0.0F, ends_[job] + margin - makespan);
  };
  for (const Inside& inside : inside_) add(inside.job);
  for (const int job : outside_) add(job);
  return weights_[kRestSquared] * squares / (shop_.mean_duration * units_ * units_) + weights_[kLongJob] * over;
}

// The jobs outside enter one after another, as the shop works off those before them.
float Scorer::expected_sum(const Floor& floor, float machines) const {
  float sum = floor.totals.cost;
  float weight_left = 0;
  float entry = floor.totals.now + weights_[kEntryDelay] * shop_.mean_duration;
  const auto add = [&](int job, float end) {
    const Job& stated = shop_.jobs[job];
    const float rest = shop_.steps[floor.jobs[job].step].rest;
    sum += stated.weight * soft_positive(end - stated.due, weights_[kLateSoftness] * (rest + 1));
    weight_left += stated.weight;
    return weights_[kWorkAhead] * rest / units_;
  };
  for (const Inside& inside : inside_) entry += add(inside.job, ends_[inside.job]);
  for (const int job : outside_) {
    const Job& stated = shop_.jobs[job];
    const float work = add(job, std::max(entry, stated.release) + weights_[kRest] * shop_.steps[stated.first_step].rest);
    // One that comes much later is in nobody's way.
    entry += work * std::clamp(1 - (stated.release - entry) / (shop_.steps[stated.first_step].rest + 1), 0.0F, 1.0F);
  }
  return sum + weights_[kMachinesByJobsLeft] * weight_left * (machines - floor.totals.now) / 4 +
         weights_[kMachines] * static_cast<float>(shop_.jobs.size()) * machines;
}

float Scorer::weigh_deadlines(const Floor& floor) const {
  float sum = 0;
  const auto add = [&](int job) {
    const float rest = shop_.steps[floor.jobs[job].step].rest;
    if (shop_.jobs[job].deadline != kNever) sum += soft_positive(ends_[job] - shop_.jobs[job].deadline, (rest + 1) / 4);
  };
  for (const Inside& inside : inside_) add(inside.job);
  for (const int job : outside_) add(job);
  return weights_[kExcess] * sum;
}

}  // namespace blockshop::dispatch
