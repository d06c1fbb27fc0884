#include "planner/beam/beam.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace blockshop::beam {
namespace {

constexpr int kMaxWidth = 50'000;
/// The memory for the shortlist, and for the history, whose trails take some hundred levels to die.
constexpr std::size_t kOtherBytesPerWidth = 2000;
constexpr int kSlotsPerWidth = 4;
constexpr int kSpareSlots = 8;
constexpr std::size_t kPrefetchDistance = 3;
constexpr int kLevelsPerStage = 4;

}  // namespace

Beam::Beam(const ShopView& shop, const Network& network, int width)
    : BeamDriver(shop.stays(), width),
      shop_(shop),
      network_(network),
      slots_(kSlotsPerWidth * width + kSpareSlots),
      states_(shop, slots_),
      expansion_(shop) {
  states_[0].clear();
  start_from_first_slot();
}

/// Makes slot 0 the only living state. log_ holds the visits that led to it.
void Beam::start_from_first_slot() {
  free_slots_.resize(slots_ - 1);
  std::iota(free_slots_.rbegin(), free_slots_.rend(), 1);
  living_.assign(1, {0, states_[0].totals().started});
  start_at(living_[0].level, log_);
  evictions_ = 0;
}

int Beam::max_width(const ShopView& shop, std::size_t bytes) {
  const std::size_t fitting = bytes / (kSlotsPerWidth * StateArray::bytes_each(shop) + kOtherBytesPerWidth);
  return static_cast<int>(std::clamp<std::size_t>(fitting, 1, kMaxWidth));
}

void Beam::set_ceiling(Time ceiling) {
  ceiling_ = static_cast<double>(ceiling) / static_cast<double>(shop_.tick()) + 0.5;
}

Effort Beam::follow(const Orders& orders, int stays) {
  const Orders visits = shop_.visits_of(orders);
  std::vector<std::size_t> used(visits.size());
  const State state = states_[0];
  while (state.totals().started < stays) {
    std::optional<std::pair<Ticks, int>> soonest;
    for (int machine = 0; machine < shop_.machines(); ++machine) {
      if (state[machine].next != kVacant || used[machine] == visits[machine].size()) continue;
      const int visit = visits[machine][used[machine]];
      const MachineState& left = state[shop_[visit - 1].machine];
      if (shop_.is_first(visit) ? !state.is_queued(shop_.job_of(visit)) : left.next != visit) continue;
      const std::pair move(std::max(state[machine].ready, left.ready), visit);
      if (!soonest || move < *soonest) soonest = move;
    }
    // With zero durations a plan can do things in one instant that a state cannot.
    if (!soonest || (!shop_.swaps() && state.jams(soonest->second, 0))) break;
    std::size_t logged = log_.size();
    state.move(soonest->second, log_);
    for (; logged < log_.size(); ++logged) ++used[shop_[log_[logged]].machine];
  }
  start_from_first_slot();
  return Effort{level()} * (40 + 4 * shop_.machines());
}

Beam::LevelBegun Beam::begin_level() {
  for (int state = 0; state < std::ssize(living_); ++state) {
    if (living_[state].level == level()) {
      parents_.push_back(state);
    } else {
      add_state(state);
      next_.push_back(living_[state]);
    }
  }
  if (const int staged = level() - level() % kLevelsPerStage; std::exchange(staged_level_, staged) != staged)
    weights_ = network_.at(stage_of(shop_, staged));
  origin_.reset();
  const auto room =
      static_cast<int>(std::min(free_slots_.size() * 4 / 5, parents_.size() * Expansion::kMaxChildren));
  return {static_cast<int>(parents_.size()), std::clamp(room, 1, width()), 500 + 3 * std::ssize(living_)};
}

Effort Beam::expand(int part) {
  if (part + kPrefetchDistance < parents_.size())
    states_.prefetch(living_[parents_[part + kPrefetchDistance]].slot);
  const int parent = parents_[part];
  const State state = state_of(parent);
  expansion_.list(state);
  const int children = static_cast<int>(expansion_.children.size());
  const Effort effort = 300 + 40 * shop_.machines() + 90 * expansion_.features.job_count + 100 * children;
  const double least_end =
      state.totals().now + static_cast<double>(expansion_.features.least_left()) / shop_.time_scale();
  if (least_end > ceiling_) return effort;

  expansion_.score(network_, weights_);
  if (!origin_) origin_ = expansion_.base;
  const auto base = static_cast<float>(expansion_.base - *origin_);
  // Near the end few keys are left, and the scores are too rough to choose among duplicates. So there the
  // expected end becomes a part of the key.
  std::uint64_t key = state.totals().key;
  if (levels_left() <= shop_.machines()) key += key_of(-static_cast<int>(std::min(least_end + 0.5, 2e9)));
  for (int child = 0; child < children; ++child) {
    const float score = base + expansion_.scores[child];
    if (score >= cutoff()) continue;
    const int visit = expansion_.children[child].visit;
    offer({score, static_cast<std::uint32_t>(key + key_of(visit)), parent, visit});
  }
  return effort;
}

int Beam::begin_building() { return static_cast<int>(std::min(survivors().size(), free_slots_.size())); }

Effort Beam::build(int part) {
  if (part + kPrefetchDistance < survivors().size())
    states_.prefetch(living_[survivors()[part + kPrefetchDistance].parent].slot);
  const planner::Candidate& child = survivors()[part];
  const int slot = free_slots_.back();
  free_slots_.pop_back();
  states_.copy(state_of(child.parent), slot);
  log_.clear();
  states_[slot].move(child.action, log_);
  add_state(child.parent);
  for (const int visit : log_) record(visit);
  next_.push_back({slot, states_[slot].totals().started});
  return 100 + static_cast<Effort>(StateArray::bytes_each(shop_) / 8);
}

Beam::LevelEnded Beam::end_level() {
  // Without an origin, it was the ceiling that stopped every state.
  if (next_.empty() && origin_) evict();
  for (const int parent : parents_) free_slots_.push_back(living_[parent].slot);
  std::swap(living_, next_);
  parents_.clear();
  next_.clear();
  int lowest = levels();
  for (const Entry& entry : living_) lowest = std::min(lowest, entry.level);
  return {lowest};
}

/// The way out when every state is deadlocked. In one state, the job that has come least far is taken out of
/// the shop, and enters again later.
void Beam::evict() {
  ++evictions_;
  const int saved = parents_.back();
  const State state = state_of(saved);
  std::optional<std::pair<int, int>> newest;
  for (int machine = 0; machine < shop_.machines(); ++machine) {
    const int next = state[machine].next;
    if (next == kVacant) continue;
    const std::pair progress(next - shop_.first_visit(shop_.job_of(next)), machine);
    if (!newest || progress < *newest) newest = progress;
  }
  if (!newest) return;
  state.evict(newest->second);
  // Work that is done twice could overflow the clock.
  Time latest = state.makespan();
  for (int machine = 0; machine < shop_.machines(); ++machine) latest += state[machine].load;
  if (latest > std::numeric_limits<Ticks>::max()) return;
  parents_.pop_back();
  add_state(saved);
  next_.push_back({living_[saved].slot, state.totals().started});
}

int Beam::best_state() const {
  const auto makespan = [&](const Entry& entry) { return states_[entry.slot].makespan(); };
  return static_cast<int>(std::ranges::min_element(living_, {}, makespan) - living_.begin());
}

std::optional<Orders> Beam::orders() const {
  if (levels_left() > 0) return std::nullopt;
  const std::vector<int> started = actions_of(best_state());
  // Of a visit that was started again after an eviction, the last start counts.
  std::vector<int> visits;
  std::vector<bool> has_entered(shop_.jobs());
  for (auto visit = started.rbegin(); visit != started.rend(); ++visit) {
    if (has_entered[shop_.job_of(*visit)]) continue;
    has_entered[shop_.job_of(*visit)] = shop_.is_first(*visit);
    visits.push_back(*visit);
  }
  std::reverse(visits.begin(), visits.end());
  return shop_.orders_of(visits);
}

Beam::Tally Beam::tally_level() {
  if (has_died()) return {level()};
  if (done()) {
    const double score =
        static_cast<double>(state_of(best_state()).makespan()) * shop_.time_scale() * shop_.machines();
    return {level(), 1, score, score};
  }
  Tally tally{level(), 0, std::numeric_limits<double>::infinity()};
  advance_level();
  tally.survivors = static_cast<int>(survivors().size());
  for (const planner::Candidate& survivor : survivors()) {
    const double score = origin_.value_or(0) + survivor.score;
    tally.best = std::min(tally.best, score);
    tally.mean += score / tally.survivors;
  }
  return tally;
}

std::vector<State> Beam::front() const {
  std::vector<State> states;
  for (const Entry& entry : living_)
    if (entry.level == level()) states.push_back(states_[entry.slot]);
  return states;
}

std::vector<std::pair<State, std::vector<int>>> Beam::trails() const {
  std::vector<std::pair<State, std::vector<int>>> trails;
  trails.reserve(living_.size());
  for (int state = 0; state < std::ssize(living_); ++state)
    trails.emplace_back(state_of(state), actions_of(state));
  return trails;
}

void Beam::restart(State parent, int visit) {
  states_.copy(parent, 0);
  log_.clear();
  states_[0].move(visit, log_);
  start_from_first_slot();
}

}  // namespace blockshop::beam
