#include "beam/brood.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace blockshop::beam {
namespace {

/// Making a move passes over all earlier ones, and passing over more than two hardly ever pays.
constexpr int kMoversTried = 3;
constexpr int kMaxTurns = 12;
constexpr int kEntriesPerMachine = 16;

/// Among many machines a jam builds up too slowly for the outlook to show it, so the number of jobs in the
/// shop is limited. Up to 20 machines this has no effect, nor where all jobs take the same way.
int crowd_of(const Routes& routes) {
  const auto machines = static_cast<float>(routes.machines());
  const float at_random = 4.3F * std::sqrt(machines);
  return 1 + static_cast<int>(std::lerp(at_random, machines, std::min(routes.traits().flow, 1.0F)));
}

}  // namespace

Brood::Brood(const Routes& shop)
    : routes(shop), outlook(shop), crowd_(crowd_of(shop)), found_(2 * shop.machines() + 1) {}

void Brood::list(Floor floor) {
  outlook.survey(floor);
  elapsed = static_cast<double>(floor.totals().now) * routes.beats_per_tick() * routes.machines();
  children.clear();
  for (const bool only_due : {true, false}) {
    if (!children.empty()) break;
    find_turns(floor, only_due);
    add_children(floor);
  }
}

void Brood::find_turns(Floor floor, bool only_due) {
  const Ticks now = floor.totals().now;
  int count = 0;
  for (int job = 0; job < outlook.job_count; ++job) {
    const int machine = outlook.machine_of(job);
    const int wanted = floor.wanted(machine);
    const Ticks ready = std::max(floor[machine].ready, floor[wanted].ready);
    found_[count] = {std::max(now, ready), wanted, job};
    count += static_cast<int>((floor[wanted].next == kVacant) & (outlook.is_due(ready, now) | !only_due));
  }
  const bool is_open = !floor.totals().closed && (outlook.job_count < crowd_ || !only_due);
  for (int machine = 0; machine < routes.machines() && is_open; ++machine) {
    const Station& station = floor[machine];
    found_[count] = {std::max(now, station.ready), machine, kEntries};
    count += static_cast<int>((station.next == kVacant) & (station.queue > 0) &
                              (outlook.is_due(station.ready, now) | !only_due));
  }
  std::sort(found_.begin(), found_.begin() + count, [](const Turn& a, const Turn& b) {
    return std::tie(a.time, b.job, a.machine) < std::tie(b.time, a.job, b.machine);
  });

  turns.clear();
  int movers = 0;
  for (int index = 0; index < count && movers < kMoversTried && turns.size() < kMaxTurns; ++index) {
    const Turn& turn = found_[index];
    if (turn.job != kEntries) {
      if (!routes.swaps() && floor.jams(floor[outlook.machine_of(turn.job)].next, 1)) continue;
      ++movers;
    }
    turns.push_back(turn);
  }
}

void Brood::add_children(Floor floor) {
  const int count = static_cast<int>(turns.size());
  for (int index = 0; index < count; ++index) {
    const Turn& turn = turns[index];
    if (turn.job != kEntries) {
      add(floor, floor[outlook.machine_of(turn.job)].next, index);
      continue;
    }
    // Each later turn keeps room for two children.
    const int room =
        std::min<int>(kEntriesPerMachine, kMaxChildren - std::ssize(children) - 2 * (count - index - 1));
    int job = routes.first_job(turn.machine);
    for (int left = floor[turn.machine].queue; left > 0 && turn.children < room; --left, ++job) {
      job = floor.next_queued(job);
      if (routes.swaps() || !floor.jams(routes.first_leg(job), 1)) add(floor, routes.first_leg(job), index);
    }
  }
}

void Brood::add(Floor floor, int leg, int turn_index) {
  Turn& turn = turns[turn_index];
  MoveInputs& inputs = moves[children.size()];
  children.push_back({leg, turn_index});
  ++turn.children;
  const auto beats = [&](Ticks ticks) { return static_cast<float>(ticks) * routes.beats_per_tick(); };
  const bool enters = turn.job == kEntries;
  if (enters) {
    outlook.describe_entry(leg, beats(turn.time - floor.totals().now), inputs.data());
  } else {
    std::memcpy(inputs.data(), outlook.jobs[turn.job].data(), sizeof(JobInputs));
  }

  // The chain of jobs that it will wait behind.
  const int from = routes[leg - 1].machine;
  int ahead = routes[leg + 1].machine;
  int chain = 0;
  for (; ahead != from && floor[ahead].next != kVacant; ahead = floor.wanted(ahead)) ++chain;
  const bool closes_ring = ahead == turn.machine;

  const MachineInputs& machine = outlook.machines[turn.machine];
  const Station& station = floor[turn.machine];
  float* const more = &inputs[kJobInputs];
  more[0] = std::min(beats(turn.time - turns.front().time), 3.0F) * 2;
  more[1] = std::min(beats(turn.time - station.ready), 3.0F);
  more[2] = static_cast<float>(std::min(turn_index, 4)) * 0.5F;
  more[3] = static_cast<float>(enters);
  more[4] = static_cast<float>(closes_ring);
  more[5] = static_cast<float>(std::min(chain, 4)) * 0.5F;
  more[6] = static_cast<float>(std::min(station.queue, 6)) * 0.4F;
  more[7] = 4 * static_cast<float>(outlook.job_count) / static_cast<float>(routes.machines()) - 2;
  more[8] = machine[Outlook::kGap];
  more[9] = machine[Outlook::kWaiting];
  more[10] = machine[Outlook::kLoadShare];
  more[11] = enters ? std::clamp(routes[leg].rest - routes.traits().job_length, -6.0F, 6.0F) * 0.4F : 0;
}

void Brood::score(const Network& network, const StageWeights& weights) {
  Charges charges;
  charge_on_lanes(*this, network, weights, charges);
  base = elapsed + charges.floor;
  for (int term = 0; term < kTerms; ++term) base += weights.term_charge[term] * outlook.terms[term];

  std::array<float, kMaxTurns> passing{};
  std::array<float, kMaxTurns> passed{};
  for (std::size_t child = 0; child < children.size(); ++child)
    passing[children[child].turn] +=
        charges.pass[child] / static_cast<float>(turns[children[child].turn].children);
  for (std::size_t turn = 1; turn < turns.size(); ++turn)
    for (std::size_t earlier = 0; earlier < turn; ++earlier)
      passed[turn] += passing[earlier] * static_cast<float>(turns[turn].passes_over(turns[earlier]));
  for (std::size_t child = 0; child < children.size(); ++child)
    scores[child] = charges.move[child] + passed[children[child].turn];
}

}  // namespace blockshop::beam
