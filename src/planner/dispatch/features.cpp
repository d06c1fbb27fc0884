#include "planner/dispatch/features.hpp"

#include <cmath>

#include "planner/beam/arithmetic.hpp"

namespace blockshop::dispatch {
namespace {

constexpr float kFar = 5;
/// The prices of passing a limit and of risking a deadline, for each unit that the shop has.
constexpr float kExcessPrice = 1.5F;
constexpr float kDeadlinePrice = 2;

/// Ways to guess the jobs' ends: how much longer than their work they take, how much the work of those that
/// enter earlier delays them, and how vague the guess is.
struct Guess {
  float stretch;
  float work_ahead;
  float softness;
};
constexpr std::array<Guess, 4> kGuesses{
    {{1.2F, 1.4F, 0.5F}, {1.1F, 0.7F, 0.25F}, {1.5F, 2.2F, 0.7F}, {1.05F, 0, 0.1F}}};

using beam::flag, beam::fourth, beam::least, beam::most, beam::within;

/// The positive part, with its corner rounded within `softness`.
float soft_positive(float value, float softness) {
  const float near = within(value + softness, 0, 2 * softness);
  return near * near / (4 * softness) + most(0, value - softness);
}

/// The 4-norm and the 16-norm of values up to `largest`.
struct SoftMaxima {
  float largest;
  float sum4 = 1e-6F;
  float sum16 = 1e-6F;

  void add(float value, float count = 1) {
    const float power = fourth(most(value / largest, 0.02F));
    sum4 += count * power;
    sum16 += count * fourth(power);
  }
  float norm4() const { return largest * std::sqrt(std::sqrt(sum4)); }
  float norm16() const { return largest * std::sqrt(std::sqrt(std::sqrt(std::sqrt(sum16)))); }
};

}  // namespace

double scaled_result(const Shop& shop, const Totals& totals) {
  const double cost =
      shop.graph.objective() == Objective::makespan ? double{shop.units} * totals.cost : totals.cost;
  return (cost + double{kExcessPrice} * shop.units * totals.excess) / shop.mean_duration;
}

Features::Features(const Shop& shop)
    : shop_(shop),
      is_sum_(shop.graph.objective() != Objective::makespan),
      scale_(1 / shop.mean_duration),
      forecast_(shop),
      jobs_(shop.jobs.size() + beam::kBlock),
      machines_(shop.machines.size() + beam::kBlock),
      urgencies_(shop.jobs.size()),
      loads_(forecast_.machines.size()) {}

void Features::compute(const State& state) {
  now_ = state.totals.now;
  forecast_.compute(state);
  Totals certain = state.totals;
  if (!is_sum_) certain.cost = now_;
  elapsed = scaled_result(shop_, certain);
  terms = {};
  terms[term::kOutside] = static_cast<double>(forecast_.outside.size());
  measure_loads(state);
  is_sum_ ? measure_sum(state) : measure_long_jobs(state);
  if (shop_.has_deadlines) price_deadlines(state);
  describe_machines(state);
  for (std::size_t index = 0; index < forecast_.inside.size(); ++index) {
    const Path& path = forecast_.inside[index];
    const JobState& own = state.jobs[path.job];
    terms[term::kClash] += describe(state, path, jobs_[index].data());
    terms[term::kPassed] += flag(path.was_passed);
    const float by = least(own.start_by, path.pushed_at <= own.leave_by ? kNever : own.leave_by);
    terms[term::kExcess] += shop_.units * scale_ * excess_of(shop_, by, path.starts[0]);
  }
}

// Time in which a machine is down is not lost, so each machine's busy time leaves out its down times.
void Features::measure_loads(const State& state) {
  longest_load_ = 1e-3F;
  for (const int machine : shop_.machines) {
    const float free = forecast_.machines[machine].mean_free;
    const float busy = after_now(shop_.has_down ? shop_.up_time(machine, free) : free);
    const auto units = static_cast<float>(shop_.graph.resource(machine).units);
    terms[term::kWork] += units * state.loads[machine] * scale_;
    terms[term::kBusy] += units * busy;
    loads_[machine] = after_now(free) + state.loads[machine] * scale_;
    longest_load_ = most(longest_load_, loads_[machine]);
  }
  SoftMaxima loads{longest_load_};
  for (const int machine : shop_.machines)
    loads.add(loads_[machine], static_cast<float>(shop_.graph.resource(machine).units) / shop_.units);
  terms[term::kLoad4] = shop_.units * loads.norm4();
  terms[term::kLoad16] = shop_.units * loads.norm16();
}

void Features::measure_long_jobs(const State& state) {
  const auto for_each_need = [&](auto visit) {
    for (const Path& path : forecast_.inside) visit(path.job, after_now(path.end()));
    for (const int job : forecast_.outside)
      visit(job, after_now(most(shop_.jobs[job].release, now_)) +
                     scale_ * shop_.steps[shop_.jobs[job].first_step].rest);
  };
  const float finished = most(after_now(state.totals.cost), 1e-3F);
  SoftMaxima needs{finished};
  for_each_need([&](int /*job*/, float need) { needs.largest = most(needs.largest, need); });
  needs.add(finished);
  const float per_horizon = 2 / (1 + needs.largest + longest_load_);
  float squares = 0;
  for_each_need([&](int job, float need) {
    needs.add(need);
    squares += need * need;
    urgencies_[job] = {2 * need * per_horizon - 1, within(need - longest_load_, -6, 6) * 0.25F,
                       most(need - needs.largest, -6) * 0.4F + 1};
  });
  terms[term::kSquares] =
      squares * static_cast<float>(shop_.jobs.size()) / static_cast<float>(shop_.steps.size());
  terms[term::kNeed4] = shop_.units * needs.norm4();
  terms[term::kNeed16] = shop_.units * needs.norm16();
}

// The jobs outside enter one after another, as the shop works off those before them.
void Features::measure_sum(const State& state) {
  std::array<float, kGuesses.size()> entries{};
  std::array<float, kGuesses.size()> sums{};
  double certain = 0;
  late_weight_ = 0;
  const auto add = [&](int job, const Path* path) {
    const Job& stated = shop_.jobs[job];
    const float work = scale_ * shop_.steps[state.jobs[job].step].rest;
    const float ready = after_now(most(state.jobs[job].ready, now_));
    const float due = after_now(stated.due);
    const float late = most(0, ready + work - due);
    const float known = path == nullptr ? ready : after_now(path->starts.back());
    const float rest = path == nullptr ? work : scale_ * path->rest;
    const float waits = flag(path == nullptr);
    const float turn = entries[0];
    for (std::size_t guess = 0; guess < kGuesses.size(); ++guess) {
      const auto [stretch, work_ahead, softness] = kGuesses[guess];
      const float end = most(known, waits * entries[guess]) + rest + (stretch - 1) * work;
      sums[guess] += stated.weight * (soft_positive(end - due, softness * (work + 0.1F)) - late);
      // A job that is released much later delays no other entry.
      entries[guess] +=
          work_ahead * work / shop_.units * within(1 - (ready - entries[guess]) / (work + 0.1F), 0, 1);
    }
    const float lateness = most(known, waits * turn) + rest + (kGuesses[0].stretch - 1) * work - due;
    const float weight =
        stated.weight * within(0.5F + lateness / (2 * kGuesses[0].softness * (work + 0.1F)), 0, 1);
    const float gain = waits * (weight * most(0, turn - ready) - late_weight_ * (entries[0] - turn));
    urgencies_[job] = {0.7F * least(weight, 5), within(due - known - rest, -2, 8) * 0.25F,
                       within(0.1F * gain, -3, 3)};
    late_weight_ += weight;
    certain += stated.weight * late;
  };
  for (const Path& path : forecast_.inside) add(path.job, &path);
  const float inside_weight = std::exchange(late_weight_, 0.0F);
  for (const int job : forecast_.outside) add(job, nullptr);
  late_weight_ += inside_weight;
  elapsed += certain;
  terms[term::kNow] = double{shop_.units} * now_ * scale_;
  std::ranges::copy(sums, terms.begin() + term::kFirstGuess);
}

void Features::price_deadlines(const State& state) {
  const auto add = [&](int job, float end) {
    const float work = shop_.steps[state.jobs[job].step].rest;
    if (shop_.jobs[job].deadline == kNever) return;
    const float risk =
        soft_positive(end + 0.3F * work - shop_.jobs[job].deadline, (work + shop_.mean_duration) / 4);
    elapsed += kDeadlinePrice * shop_.units * scale_ * risk;
  };
  for (const Path& path : forecast_.inside) add(path.job, path.end());
  for (const int job : forecast_.outside)
    add(job, most(shop_.jobs[job].release, now_ + shop_.mean_duration) +
                 shop_.steps[shop_.jobs[job].first_step].rest);
}

float Features::load_share(int machine) const { return fourth(most(loads_[machine] / longest_load_, 0.02F)); }

void Features::describe_machines(const State& state) {
  for (std::size_t index = 0; index < shop_.machines.size(); ++index) {
    const int machine = shop_.machines[index];
    const MachineForecast& own = forecast_.machines[machine];
    const auto units = static_cast<float>(shop_.graph.resource(machine).units);
    const float free = least(after_now(own.free), kFar);
    const float idle = within((own.visits[0].arrival - own.free) * scale_, 0, kFar);
    const float can_enter = flag(own.entries > 0 && !own.was_passed);
    const float until_down =
        shop_.has_down ? (shop_.next_down(machine, own.free).first - own.free) * scale_ : kFar;
    const float share = 2 * load_share(machine) - 1;
    using namespace machine_input;
    beam::MachineInputs& inputs = machines_[index];
    inputs[kGap] = 0.5F * idle;
    inputs[kWaiting] = least(own.waiting, 4);
    inputs[kLoadShare] = share;
    inputs[kEndAfterFullestMachine] = most(loads_[machine] - longest_load_, -6) * 0.4F + 1;
    inputs[kFreeAt] = free;
    inputs[kHeldShare] = own.held;
    inputs[kOtherUnitsLag] = least((own.mean_free - own.free) * scale_, 3);
    inputs[kGapBetweenVisits] =
        within((own.visits[1].arrival - least(own.visits[0].departure, own.second_free)) * scale_, -3, 3) *
        0.5F;
    inputs[kDemand] = least(own.demand, 5) - 1;
    inputs[kGapForEntry] = can_enter * least(idle, 3) - flag(own.entries > 0 && own.was_passed);
    inputs[kEntries] = least(own.entries, 6) * 0.4F;
    inputs[kLoad] = least(state.loads[machine] * scale_, 4) * 0.5F - 1.5F;
    inputs[kUnits] = 2 - 2 / units;
    inputs[kRoomInStore] = own.room;
    inputs[kNearDownTime] = 1.5F - 0.5F * within(until_down, -1, 3);
    inputs[kTimeLostByLoadShare] = share * (free + 0.5F * idle);
    const float starving = idle - 0.5F * can_enter * idle;
    terms[term::kIdle] += starving;
    terms[term::kLostAtBottlenecks] +=
        load_share(machine) * (units * least(after_now(own.mean_free), kFar) + starving);
  }
}

/// Fills a job's inputs. Returns the weighted sum of its clashes.
float Features::describe(const State& state, const Path& path, float* inputs) const {
  const JobState& own = state.jobs[path.job];
  float clashes = 0;
  for (int ahead = 0; ahead < kLookahead; ++ahead) {
    const MachineForecast& machine = forecast_.machines[path.machines[ahead]];
    const float start = path.starts[ahead];
    const float duration = path.options[ahead] == nullptr ? 0 : path.options[ahead]->duration;
    const bool is_later = machine.visits[1].job != path.job && start >= machine.visits[1].arrival;
    const ExpectedVisit& rival =
        machine.visits[static_cast<int>(machine.visits[0].job == path.job || is_later)];
    // The job's wait if the rival goes first, and the rival's wait otherwise.
    const float yields = within((least(rival.departure, machine.second_free) - start) * scale_, -1, 3);
    const float imposes =
        within((least(path.leaves[ahead], machine.second_free) - rival.arrival) * scale_, -1, 3);
    const float overlap = least(yields, imposes);
    const float meets = flag(rival.onward == (ahead == 0 ? path.held : path.machines[ahead - 1]) &&
                             rival.onward != forecast_.nowhere());
    float* const visit = inputs + ahead * visit_input::kCount;
    visit[visit_input::kDuration] = least(duration * scale_, kFar);
    visit[visit_input::kWaitAfter] = least((path.starts[ahead + 1] - start - duration) * scale_, kFar) *
                                     (path.leaves[ahead] < path.starts[ahead + 1] ? -0.3F : 1);
    visit[visit_input::kWaitForRival] = 0.5F * yields - 0.5F;
    visit[visit_input::kRivalsWait] = 0.5F * imposes;
    visit[visit_input::kClash] = most(overlap, 0) * (1 - 0.5F * machine.room);
    visit[visit_input::kHeadOn] =
        most(meets * (overlap + 1) * 0.5F,
             ahead == 2 ? 2 * forecast_.opposing(state, path.machines[2], path.machines[1], path.job) : 0);
    clashes += most(overlap, 0) * (1 - 0.25F * static_cast<float>(ahead));
  }
  const Option& next = *path.options[0];
  const MachineForecast& wanted = forecast_.machines[next.machine];
  const bool is_held = path.held != forecast_.nowhere();
  const bool can_be_pushed = path.pushed_at != kNever;
  const auto nearness = [&](float limit, float time) {
    return within(1 - 0.5F * (limit - time) * scale_, 0, 2);
  };
  const float next_down = next.has_down && path.leaves[0] == path.starts[1]
                              ? shop_.next_down(next.machine, path.starts[0]).first
                              : kNever;
  const Urgency& urgency = urgencies_[path.job];
  using namespace job_input;
  inputs[kNextStart] = least(after_now(path.starts[0]), kFar);
  inputs[kTimeUntilDone] = within(after_now(own.ready), 0, kFar) * flag(own.unit != kNone);
  inputs[kWasPassedOver] = flag(path.was_passed);
  inputs[kBlocksMachine] =
      is_held ? (can_be_pushed ? 0.3F : 1) : -flag(own.unit != kNone && own.unit != shop_.unlimited_unit);
  inputs[kOpposingJobs] = 2 * forecast_.opposing(state, path.machines[1], next.machine, path.job);
  inputs[kSetup] = least(2 * scale_ * shop_.gap(wanted.family, next), 3);
  inputs[kNearPresentLimit] =
      nearness(least(own.start_by, can_be_pushed ? kNever : own.leave_by), path.starts[0]);
  inputs[kNearNextLimit] = nearness(least(path.starts[0] + next.limit, next_down), path.starts[1]);
  inputs[kUrgency] = urgency.weight;
  inputs[kSlack] = urgency.slack;
  inputs[kCostOfDelay] =
      is_sum_ ? 0.5F * urgency.weight * least((path.starts[0] - most(own.ready, now_)) * scale_ + clashes, 4)
              : urgency.gain;
  inputs[kWorkLeft] = least(scale_ * shop_.steps[own.step].rest, 8) * 0.25F - 1;
  inputs[kNextLoadShare] = 2 * load_share(next.machine) - 1;
  inputs[kJobsWaitingBehind] =
      is_held ? least(forecast_.machines[path.held].waiting, 3) * (0.5F + load_share(path.held)) : 0;
  return clashes;
}

void Features::describe_action(const State& state, const Action& action, const Move& lead, float soonest,
                               beam::MoveInputs& inputs) const {
  const JobState& own = state.jobs[lead.job];
  const Option& option = shop_.options[lead.option];
  const bool is_entry = own.unit == kNone;
  const bool is_held = !is_entry && !shop_.is_place(own.unit);
  Path path{lead.job, is_held ? shop_.machine_of[own.unit] : forecast_.nowhere(), kNever};
  path.options[0] = &option;
  path.starts[0] = action.time;
  forecast_.run_ahead(path, own.step);
  describe(state, path, inputs.data());

  const MachineForecast& machine = forecast_.machines[option.machine];
  const ExpectedVisit& rival = machine.visits[static_cast<int>(machine.visits[0].job == lead.job)];
  const UnitState& unit = state.units[lead.unit];
  const float free_at = unit.holder == kNone ? unit.free_at : state.jobs[unit.holder].ready;
  const float shortest = shop_.steps[own.step].rest - shop_.steps[own.step + 1].rest;
  const float imposes = within((least(path.leaves[0], machine.second_free) - rival.arrival) * scale_, 0, 3);
  const float rival_weight = rival.job == kNone ? 0 : urgencies_[rival.job].weight;
  using namespace action_input;
  inputs[kTime] = least(after_now(action.time), kFar);
  inputs[kDelayAfterSoonestAction] = least((action.time - soonest) * scale_, 3);
  inputs[kUnitIdleTime] = within((action.time - free_at) * scale_, 0, 3);
  inputs[kIsEntry] = flag(is_entry);
  inputs[kFurtherMoves] = least(static_cast<float>(action.count - 1), 3);
  inputs[kPushesIntoStore] = action.push.job == kNone
                                 ? 0
                                 : 1.5F - forecast_.machines[shop_.options[action.push.option].machine].room;
  inputs[kExtraDuration] = least(2 * (option.duration - shortest) * scale_, 3);
  inputs[kMachineWaiting] = least(machine.waiting, 4);
  inputs[kCostToRival] = 0.5F * imposes * rival_weight;
  inputs[kGainOfEntry] = is_sum_ ? urgencies_[lead.job].gain
                                 : flag(is_entry) * least(scale_ * shop_.steps[own.step].rest *
                                                              static_cast<float>(shop_.jobs.size()) /
                                                              static_cast<float>(shop_.steps.size()),
                                                          3);
  inputs[kCrowdingAtEntry] =
      flag(is_entry) * least(2 * static_cast<float>(forecast_.inside.size()) / shop_.units, 4);
  inputs[kTimeToSecondUnit] = within((machine.second_free - action.time) * scale_, 0, 2) - 1;
}

}  // namespace blockshop::dispatch
