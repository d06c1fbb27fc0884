#include "planner/beam/beam.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace blockshop::beam {
namespace {

constexpr int kMaxWidth = 50'000;
/// For the shortlist, and for the history, whose branches take some hundred levels to die.
constexpr std::size_t kOtherBytesPerWidth = 2000;
constexpr int kSlotsPerWidth = 4;
constexpr int kSpareSlots = 8;
constexpr std::size_t kPrefetchDistance = 3;
constexpr int kLevelsPerStage = 4;

}  // namespace

Beam::Beam(const ShopView& shop, const Network& network, int width)
    : shop_(shop),
      network_(network),
      room_(width),
      width_(width),
      states_(shop, kSlotsPerWidth * width + kSpareSlots),
      free_slots_(kSlotsPerWidth * width + kSpareSlots - 1),
      expansion_(shop),
      living_{{0, History::kRoot, 0}} {
  std::iota(free_slots_.rbegin(), free_slots_.rend(), 1);
  states_[0].clear();
}

int Beam::max_width(const ShopView& shop, std::size_t bytes) {
  const std::size_t fitting = bytes / (kSlotsPerWidth * StateStore::bytes_each(shop) + kOtherBytesPerWidth);
  return static_cast<int>(std::clamp<std::size_t>(fitting, 1, kMaxWidth));
}

void Beam::set_width(int width) { width_ = std::clamp(width, 1, room_); }

void Beam::set_ceiling(Time ceiling) {
  ceiling_ = static_cast<double>(ceiling) / static_cast<double>(shop_.tick()) + 0.5;
}

int Beam::record(int move) {
  for (const int task : log_) move = history_.add(move, task);
  log_.clear();
  return move;
}

Effort Beam::follow(const Orders& orders, int stays) {
  const Orders tasks = shop_.tasks_of(orders);
  std::vector<std::size_t> used(tasks.size());
  Entry& only = living_.front();
  const State state = states_[only.slot];
  while (state.totals().started < stays) {
    std::optional<std::pair<Ticks, int>> soonest;
    for (int machine = 0; machine < shop_.machines(); ++machine) {
      if (state[machine].next != kVacant || used[machine] == tasks[machine].size()) continue;
      const int task = tasks[machine][used[machine]];
      const MachineState& left = state[shop_[task - 1].machine];
      if (shop_.is_first(task) ? !state.is_queued(shop_.job_of(task)) : left.next != task) continue;
      const std::pair move(std::max(state[machine].ready, left.ready), task);
      if (!soonest || move < *soonest) soonest = move;
    }
    // With zero durations a plan can do things in one instant that a state cannot.
    if (!soonest || (!shop_.swaps() && state.jams(soonest->second, 0))) break;
    state.move(soonest->second, log_);
    for (const int task : log_) ++used[shop_[task].machine];
    only.move = record(only.move);
  }
  level_ = only.level = state.totals().started;
  return Effort{only.level} * (40 + 4 * shop_.machines());
}

Effort Beam::advance(Effort budget) {
  effort_ = 1;
  while (effort_ <= budget && !done()) step();
  total_effort_ += effort_;
  return effort_;
}

double Beam::effort_per_width() const {
  return static_cast<double>(total_effort_) / std::max(widths_, 1.0) * shop_.stays();
}

void Beam::step() {
  if (awake_.empty()) {
    begin_level();
  } else if (expanded_ < awake_.size()) {
    expand(static_cast<int>(expanded_++));
  } else if (survivors_ == nullptr) {
    survivors_ = &shortlist_.close();
  } else if (built_ < survivors_->size() && !free_slots_.empty()) {
    if (built_ + kPrefetchDistance < survivors_->size())
      states_.prefetch(awake_[(*survivors_)[built_ + kPrefetchDistance].parent].slot);
    build((*survivors_)[built_++]);
  } else {
    end_level();
  }
}

void Beam::begin_level() {
  history_.sweep(living_);
  const int previous = std::exchange(level_, shop_.stays());
  for (const Entry& state : living_) level_ = std::min(level_, state.level);
  widths_ += static_cast<double>(width_) * (level_ - previous);
  if (level_ == shop_.stays()) return finish();
  for (const Entry& state : living_) (state.level == level_ ? awake_ : next_).push_back(state);
  if (const int level = level_ - level_ % kLevelsPerStage; std::exchange(staged_level_, level) != level)
    weights_ = network_.at(stage_of(shop_, level));
  const auto room =
      static_cast<int>(std::min(free_slots_.size() * 4 / 5, awake_.size() * Expansion::kMaxChildren));
  shortlist_.reset(std::clamp(room, 1, width_));
  origin_.reset();
  effort_ += 500 + 3 * std::ssize(living_);
}

void Beam::finish() {
  const auto best = std::min_element(living_.begin(), living_.end(), [&](const Entry& a, const Entry& b) {
    return states_[a.slot].makespan() < states_[b.slot].makespan();
  });
  best_tasks_ = history_.choices_up_to(best->move);
  const double score =
      static_cast<double>(states_[best->slot].makespan()) * shop_.time_scale() * shop_.machines();
  tally_ = {level_, 1, score, score};
  living_.clear();
}

void Beam::expand(int parent) {
  if (parent + kPrefetchDistance < awake_.size()) states_.prefetch(awake_[parent + kPrefetchDistance].slot);
  const State state = states_[awake_[parent].slot];
  expansion_.list(state);
  const int children = static_cast<int>(expansion_.children.size());
  effort_ += 300 + 40 * shop_.machines() + 90 * expansion_.features.job_count + 100 * children;
  const double least_end =
      state.totals().now + static_cast<double>(expansion_.features.least_left()) / shop_.time_scale();
  if (least_end > ceiling_) return;

  expansion_.score(network_, weights_);
  if (!origin_) origin_ = expansion_.base;
  const auto base = static_cast<float>(expansion_.base - *origin_);
  // Near the end there are few placements left, and the scores are too rough to tell close ones apart.
  std::uint64_t key = state.totals().key;
  if (shop_.stays() - level_ <= shop_.machines())
    key += key_of(-static_cast<int>(std::min(least_end + 0.5, 2e9)));
  for (int child = 0; child < children; ++child) {
    const float score = base + expansion_.scores[child];
    if (score >= shortlist_.cutoff()) continue;
    const int task = expansion_.children[child].task;
    shortlist_.offer({score, static_cast<std::uint32_t>(key + key_of(task)), parent, task});
  }
}

void Beam::build(const Candidate& candidate) {
  const Entry& parent = awake_[candidate.parent];
  const int slot = free_slots_.back();
  free_slots_.pop_back();
  states_.copy(states_[parent.slot], slot);
  states_[slot].move(candidate.choice, log_);
  next_.push_back({slot, record(parent.move), states_[slot].totals().started});
  effort_ += 100 + static_cast<Effort>(StateStore::bytes_each(shop_) / 8);
}

void Beam::end_level() {
  if (next_.empty() && origin_) evict();
  for (const Entry& state : awake_) free_slots_.push_back(state.slot);
  std::swap(living_, next_);
  awake_.clear();
  next_.clear();
  expanded_ = built_ = 0;
  survivors_ = nullptr;
}

// Every state is deadlocked. The job that has come least far is taken out, and enters again later.
void Beam::evict() {
  ++evictions_;
  const Entry saved = awake_.back();
  const State state = states_[saved.slot];
  std::optional<std::pair<int, int>> newest;
  for (int machine = 0; machine < shop_.machines(); ++machine) {
    const int next = state[machine].next;
    if (next == kVacant) continue;
    const std::pair progress(next - shop_.first_task(shop_.job_of(next)), machine);
    if (!newest || progress < *newest) newest = progress;
  }
  if (!newest) return;
  state.evict(newest->second);
  // Work that is done twice could overflow the clock.
  Time latest = state.makespan();
  for (int machine = 0; machine < shop_.machines(); ++machine) latest += state[machine].load;
  if (latest > std::numeric_limits<Ticks>::max()) return;
  awake_.pop_back();
  next_.push_back({saved.slot, saved.move, state.totals().started});
}

std::optional<Orders> Beam::orders() const {
  if (best_tasks_.empty()) return std::nullopt;
  // Of a task that was started again after an eviction, the last start counts.
  std::vector<int> tasks;
  std::vector<bool> has_entered(shop_.jobs());
  for (auto task = best_tasks_.rbegin(); task != best_tasks_.rend(); ++task) {
    if (has_entered[shop_.job_of(*task)]) continue;
    has_entered[shop_.job_of(*task)] = shop_.is_first(*task);
    tasks.push_back(*task);
  }
  std::reverse(tasks.begin(), tasks.end());
  return shop_.orders_of(tasks);
}

Beam::Tally Beam::advance_level() {
  begin_level();
  while (!done() && survivors_ == nullptr) step();
  if (done()) return tally_;
  Tally tally{level_, static_cast<int>(survivors_->size()), std::numeric_limits<double>::infinity()};
  for (const Candidate& survivor : *survivors_) {
    const double score = origin_.value_or(0) + survivor.score;
    tally.best = std::min(tally.best, score);
    tally.mean += score / tally.survivors;
  }
  while (!awake_.empty()) step();
  return tally;
}

std::vector<State> Beam::front() const {
  int level = shop_.stays();
  for (const Entry& state : living_) level = std::min(level, state.level);
  std::vector<State> states;
  for (const Entry& state : living_)
    if (state.level == level) states.push_back(states_[state.slot]);
  return states;
}

std::vector<std::pair<State, std::vector<int>>> Beam::trails() const {
  std::vector<std::pair<State, std::vector<int>>> trails;
  trails.reserve(living_.size());
  for (const Entry& state : living_)
    trails.emplace_back(states_[state.slot], history_.choices_up_to(state.move));
  return trails;
}

void Beam::restart(State parent, int task) {
  free_slots_.resize(kSlotsPerWidth * room_ + kSpareSlots - 1);
  std::iota(free_slots_.rbegin(), free_slots_.rend(), 1);
  states_.copy(parent, 0);
  states_[0].move(task, log_);
  living_.assign(1, {0, record(History::kRoot), states_[0].totals().started});
  evictions_ = 0;
}

}  // namespace blockshop::beam
