// Whether a machine is held is as good as random, so the loops here avoid branching on it.
#include "planner/beam/features.hpp"

#include <cmath>

#include "planner/beam/arithmetic.hpp"

namespace blockshop::beam {
namespace {

constexpr float kNever = 1e8F;
/// In scaled time: the longest time that an input tells apart, and when a move that was passed over comes
/// back.
constexpr float kFar = 5;
constexpr float kPatience = 2.5F;
/// How long a job that was passed over is expected to wait.
constexpr float kPassedWait = 0.75F;
/// Chains of blocked jobs are followed by pointer jumping, so each round doubles the length that is seen.
constexpr int kChainRounds = 3;

float fourth_root(float value) { return std::sqrt(std::sqrt(value)); }

}  // namespace

Features::Features(const ShopView& shop)
    : jobs(shop.machines() + kBlock),
      machines(shop.machines() + kBlock),
      shop_(shop),
      patience_(static_cast<Ticks>(std::min(1e9F, kPatience / shop.time_scale()))),
      rows_(shop.machines() + 1),
      active_jobs_(shop.machines() + 1) {}

void Features::compute(State state) {
  find_chains(state);
  for (int job = 0; job < job_count; ++job)
    run_ahead(active_jobs_[job], rows_[active_jobs_[job].machine].free);
  for (int job = 0; job < job_count; ++job) announce(job);
  rows_.back().visits.fill({kNever, kNever, -1, -1});
  measure_ends(state);

  float clashes = 0;
  float passed = 0;
  for (int job = 0; job < job_count; ++job) {
    const ActiveJob& active = active_jobs_[job];
    clashes += describe(active, job, jobs[job].data());
    passed += active.passed;
    const Ticks work = std::max(0, state[active.machine].ready - state.totals().now);
    jobs[job][job_input::kTimeUntilDone] = least(static_cast<float>(work) * shop_.time_scale(), kFar);
    jobs[job][job_input::kJobsWaitingBehind] = rows_[active.machine].waiting;
  }
  terms[term::kClash] = clashes;
  terms[term::kPassed] = passed;
  describe_machines(state);
}

void Features::find_chains(State state) {
  const Ticks now = state.totals().now;
  const float scaled = shop_.time_scale();
  const int machine_count = shop_.machines();
  int count = 0;
  for (int machine = 0; machine < machine_count; ++machine) {
    const MachineState& machine_state = state[machine];
    Row& row = rows_[machine];
    row.visits[0] = row.visits[1] = {kNever, kNever, -1, -1};
    row.free = static_cast<float>(std::max(0, machine_state.ready - now)) * scaled;
    row.demand = row.waiting = 0;
    row.link = machine;
    active_jobs_[count].machine = machine;
    active_jobs_[count].next = machine_state.next;
    count += static_cast<int>(machine_state.next != kVacant);
  }
  job_count = count;

  for (int job = 0; job < count; ++job) {
    ActiveJob& active = active_jobs_[job];
    Row& row = rows_[active.machine];
    row.link = shop_[active.next].machine;
    rows_[row.link].waiting += 1;
    const MachineState& wanted = state[row.link];
    active.passed =
        flag((wanted.next == kVacant) & (std::max(wanted.ready, state[active.machine].ready) < now));
    row.free += kPassedWait * active.passed;
  }
  for (int round = 0; round < kChainRounds; ++round) {
    for (int job = 0; job < count; ++job) {
      Row& row = rows_[active_jobs_[job].machine];
      row.free = most(row.free, rows_[row.link].free);
      row.link = rows_[row.link].link;
    }
  }
}

inline void Features::run_ahead(ActiveJob& active, float start) const {
  const Visit* const route = &shop_[active.next];
  active.starts[0] = start;
#pragma GCC unroll 4
  for (int step = 1; step <= kLookahead; ++step)
    active.starts[step] = start = most(start + route[step - 1].scaled, rows_[route[step].machine].free);
}

/// Notes a job's next visits at their machines, each of which keeps the two that come first.
inline void Features::announce(int job) {
  const ActiveJob& active = active_jobs_[job];
  const Visit* const route = &shop_[active.next];
#pragma GCC unroll 4
  for (int step = 0; step < kLookahead; ++step) {
    Row& row = rows_[route[step].machine];
    const float start = active.starts[step];
    const int after_first = static_cast<int>(start >= row.visits[0].arrival);
    const int position = after_first + static_cast<int>(start >= row.visits[1].arrival);
    row.visits[1] = row.visits[after_first];
    row.visits[position] = {start, active.starts[step + 1], job, route[step + 1].machine};
    row.demand += 1 - least(start, kFar) * (1 / kFar);
  }
}

// The makespan hangs on the longest jobs and the fullest machines, so these terms are soft maxima.
void Features::measure_ends(State state) {
  const float scaled = shop_.time_scale();
  const int machine_count = shop_.machines();
  float need = 1e-3F;
  float load = 1e-3F;
  float left = 0;
  std::int64_t work = 0;
  int queued = 0;
  for (int job = 0; job < job_count; ++job) need = most(need, need_of(active_jobs_[job]));
  for (int machine = 0; machine < machine_count; ++machine) {
    const MachineState& machine_state = state[machine];
    left = most(left, rows_[machine].free + machine_state.longest);
    load = most(load, rows_[machine].free + static_cast<float>(machine_state.load) * scaled);
    work += machine_state.load;
    queued += machine_state.queue;
  }
  longest_need_ = need = most(need, left);
  longest_load_ = load;
  least_left_ = most(need, load);
  per_horizon_ = 1 / (0.5F + 0.5F * (need + load));

  const float per_need = 1 / need;
  float squares = 0;
  float need4 =
      static_cast<float>(std::max(0.0, state.totals().fourths) * flag(queued > 0)) * fourth(per_need);
  float need16 = 0;
  for (int job = 0; job < job_count; ++job) {
    const float own = need_of(active_jobs_[job]);
    const float power = fourth(most(own * per_need, 0.02F));
    squares += own * own;
    need4 += power;
    need16 += fourth(power);
  }
  const float per_load = 1 / load;
  float load4 = 0;
  float load16 = 0;
  for (int machine = 0; machine < machine_count; ++machine) {
    const float free = rows_[machine].free;
    const float power =
        fourth(most((free + static_cast<float>(state[machine].load) * scaled) * per_load, 0.02F));
    load4 += power;
    load16 += fourth(power);
    need16 += fourth(fourth(most((free + state[machine].longest) * per_need, 0.02F)));
  }
  const double scale = machine_count;
  const double per_length = 1 / shop_.traits().job_length;
  terms[term::kWork] = static_cast<double>(work) * scaled;
  terms[term::kQueued] = queued;
  terms[term::kQueuedSquares] = state.totals().squares * per_length;
  terms[term::kSquares] = squares * per_length + terms[term::kQueuedSquares];
  terms[term::kNeed4] = scale * need * fourth_root(need4);
  terms[term::kNeed16] = scale * need * fourth_root(fourth_root(need16));
  terms[term::kLoad4] = scale * load * fourth_root(load4 / static_cast<float>(machine_count));
  terms[term::kLoad16] = scale * load * fourth_root(fourth_root(load16));
}

/// Fills a job's inputs, but for the two about the machine that it holds. Returns the weighted sum of its
/// clashes.
inline float Features::describe(const ActiveJob& active, int job, float* inputs) const {
  using Steps = std::array<float, kLookahead>;
  const Visit* const route = &shop_[active.next];
  Steps scaled;
  Steps arrivals;  // of the job's closest rival for each machine
  Steps departures;
  Steps head_on;
#pragma GCC unroll 4
  for (int step = 0; step < kLookahead; ++step) {
    const auto& visits = rows_[route[step].machine].visits;
    const bool is_later = static_cast<int>(visits[1].job != job) & (active.starts[step] >= visits[1].arrival);
    const ExpectedVisit& rival = visits[(visits[0].job == job) | is_later];
    scaled[step] = route[step].scaled;
    arrivals[step] = rival.arrival;
    departures[step] = rival.departure;
    head_on[step] = flag(rival.onward == route[step - 1].machine);
  }
  using namespace job_input;
  std::array<float, kNextStart> found;
  for (int step = 0; step < kLookahead; ++step) {
    const float start = active.starts[step];
    const float leave = active.starts[step + 1];
    const float yields = within(departures[step] - start, -1, 3);  // the job's wait if the rival goes first
    const float imposes = within(leave - arrivals[step], -1, 3);   // the rival's wait otherwise
    const float overlap = least(yields, imposes);
    found[kDuration + step] = least(scaled[step], kFar);
    found[kBlockedTime + step] = least(leave - start - scaled[step], kFar);
    found[kWaitForRival + step] = 0.5F * yields - 0.5F;
    found[kRivalsWait + step] = 0.5F * imposes;
    found[kClash + step] = most(overlap, 0);
    found[kHeadOn + step] = head_on[step] * (overlap + 1) * 0.5F;
  }
  std::memcpy(inputs, found.data(), sizeof found);
  const float need = need_of(active);
  inputs[kNextStart] = least(active.starts[0], kFar);
  inputs[kWasPassedOver] = active.passed;
  inputs[kEndShare] = 2 * need * per_horizon_ - 1;
  inputs[kEndAfterLongestJob] = most(need - longest_need_, -6) * 0.4F + 1;
  inputs[kWorkLeft] = least(route->rest, 8) * 0.25F - 1;
  inputs[kEndAfterFullestMachine] = within(need - longest_load_, -6, 6) * 0.25F;
  return found[kClash] + 0.8F * found[kClash + 1] + 0.6F * found[kClash + 2] + 0.4F * found[kClash + 3];
}

void Features::describe_entry(int visit, float start, float* inputs) const {
  ActiveJob active{shop_.outside(), visit, 0, {}};
  run_ahead(active, start);
  describe(active, job_count, inputs);
  inputs[job_input::kTimeUntilDone] = inputs[job_input::kJobsWaitingBehind] = 0;
}

void Features::describe_machines(State state) {
  using namespace machine_input;
  const Ticks now = state.totals().now;
  const float scaled = shop_.time_scale();
  const float per_load = 1 / longest_load_;
  const int machine_count = shop_.machines();
  float busy = 0;
  float idle = 0;
  for (int machine = 0; machine < machine_count; ++machine) {
    const MachineState& machine_state = state[machine];
    const Row& row = rows_[machine];
    const bool is_held = machine_state.next != kVacant;
    const float load = static_cast<float>(machine_state.load) * scaled;
    const float free = least(row.free, kFar);
    const float gap = least(row.visits[0].arrival - row.free, kFar);
    const float share = (row.free + load) * per_load;
    const float can_enter = flag((machine_state.queue > 0) & (is_held | (machine_state.ready >= now)));
    MachineInputs& inputs = machines[machine];
    inputs[kGap] = 0.5F * gap;
    inputs[kWaiting] = row.waiting;
    inputs[kLoadShare] = 2 * fourth(most(share, 0.02F)) - 1;
    inputs[kEndAfterFullestMachine] = most(row.free + load - longest_load_, -6) * 0.4F + 1;
    inputs[kFreeAt] = free;
    inputs[kIsHeld] = flag(is_held);
    inputs[kFirstVisitLength] = least(row.visits[0].departure - row.visits[0].arrival, kFar) * 0.5F;
    inputs[kGapBetweenVisits] = within(row.visits[1].arrival - row.visits[0].departure, -3, 3) * 0.5F;
    inputs[kDemand] = row.demand - 1;
    inputs[kCanEnter] = can_enter;
    inputs[kGapForEntry] = can_enter * least(gap, 3);
    inputs[kQueue] = static_cast<float>(std::min(machine_state.queue, 6)) * 0.4F;
    inputs[kLoad] = least(load, 4) * 0.5F - 1.5F;
    inputs[kLongestQueuedShare] = machine_state.longest * per_horizon_;
    inputs[kQueuedEndAfterLongestJob] =
        most(row.free + machine_state.longest - longest_need_, -6) * 0.3F + 1.5F;
    inputs[kTimeLostByLoadShare] = inputs[kLoadShare] * (free + 0.5F * gap);
    busy += row.free;
    idle += gap - 0.5F * can_enter * gap;
  }
  terms[term::kBusy] = busy;
  terms[term::kIdle] = idle;
}

}  // namespace blockshop::beam
