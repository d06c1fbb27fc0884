#include "beam/beam.hpp"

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

Beam::Beam(const Routes& routes, const Network& network, int width)
    : routes_(routes),
      network_(network),
      room_(width),
      width_(width),
      floors_(routes, kSlotsPerWidth * width + kSpareSlots),
      free_slots_(kSlotsPerWidth * width + kSpareSlots - 1),
      brood_(routes),
      living_{{0, History::kRoot, 0}} {
  std::iota(free_slots_.rbegin(), free_slots_.rend(), 1);
  floors_[0].clear();
}

int Beam::max_width(const Routes& routes, std::size_t bytes) {
  const std::size_t fitting = bytes / (kSlotsPerWidth * Floors::bytes_each(routes) + kOtherBytesPerWidth);
  return static_cast<int>(std::clamp<std::size_t>(fitting, 1, kMaxWidth));
}

void Beam::set_width(int width) { width_ = std::clamp(width, 1, room_); }

void Beam::set_ceiling(Time ceiling) {
  ceiling_ = static_cast<double>(ceiling) / static_cast<double>(routes_.tick()) + 0.5;
}

int Beam::record(int move) {
  for (const int leg : log_) move = history_.add(move, leg);
  log_.clear();
  return move;
}

Effort Beam::follow(const Orders& orders, int stays) {
  const Orders legs = routes_.legs_of(orders);
  std::vector<std::size_t> used(legs.size());
  Living& only = living_.front();
  const Floor floor = floors_[only.slot];
  while (floor.totals().started < stays) {
    std::optional<std::pair<Ticks, int>> soonest;
    for (int machine = 0; machine < routes_.machines(); ++machine) {
      if (floor[machine].next != kVacant || used[machine] == legs[machine].size()) continue;
      const int leg = legs[machine][used[machine]];
      const Station& left = floor[routes_[leg - 1].machine];
      if (routes_.is_first(leg) ? !floor.is_queued(routes_.job_of(leg)) : left.next != leg) continue;
      const std::pair move(std::max(floor[machine].ready, left.ready), leg);
      if (!soonest || move < *soonest) soonest = move;
    }
    // With zero durations a plan can do things in one instant that a floor cannot.
    if (!soonest || (!routes_.swaps() && floor.jams(soonest->second, 0))) break;
    floor.move(soonest->second, log_);
    for (const int leg : log_) ++used[routes_[leg].machine];
    only.move = record(only.move);
  }
  level_ = only.level = floor.totals().started;
  return Effort{only.level} * (40 + 4 * routes_.machines());
}

Effort Beam::advance(Effort budget) {
  effort_ = 1;
  while (effort_ <= budget && !done()) step();
  total_effort_ += effort_;
  return effort_;
}

double Beam::effort_per_width() const {
  return static_cast<double>(total_effort_) / std::max(widths_, 1.0) * routes_.stays();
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
      floors_.prefetch(awake_[(*survivors_)[built_ + kPrefetchDistance].parent].slot);
    build((*survivors_)[built_++]);
  } else {
    end_level();
  }
}

void Beam::begin_level() {
  history_.sweep(living_);
  const int previous = std::exchange(level_, routes_.stays());
  for (const Living& floor : living_) level_ = std::min(level_, floor.level);
  widths_ += static_cast<double>(width_) * (level_ - previous);
  if (level_ == routes_.stays()) return finish();
  for (const Living& floor : living_) (floor.level == level_ ? awake_ : next_).push_back(floor);
  if (const int level = level_ - level_ % kLevelsPerStage; std::exchange(staged_level_, level) != level)
    weights_ = network_.at(stage_of(routes_, level));
  const auto room =
      static_cast<int>(std::min(free_slots_.size() * 4 / 5, awake_.size() * Brood::kMaxChildren));
  shortlist_.reset(std::clamp(room, 1, width_));
  origin_.reset();
  effort_ += 500 + 3 * std::ssize(living_);
}

void Beam::finish() {
  const auto best = std::min_element(living_.begin(), living_.end(), [&](const Living& a, const Living& b) {
    return floors_[a.slot].makespan() < floors_[b.slot].makespan();
  });
  best_legs_ = history_.legs_up_to(best->move);
  const double score =
      static_cast<double>(floors_[best->slot].makespan()) * routes_.beats_per_tick() * routes_.machines();
  tally_ = {level_, 1, score, score};
  living_.clear();
}

void Beam::expand(int parent) {
  if (parent + kPrefetchDistance < awake_.size()) floors_.prefetch(awake_[parent + kPrefetchDistance].slot);
  const Floor floor = floors_[awake_[parent].slot];
  brood_.list(floor);
  const int children = static_cast<int>(brood_.children.size());
  effort_ += 300 + 40 * routes_.machines() + 90 * brood_.outlook.job_count + 100 * children;
  const double least_end =
      floor.totals().now + static_cast<double>(brood_.outlook.least_left()) / routes_.beats_per_tick();
  if (least_end > ceiling_) return;

  brood_.score(network_, weights_);
  if (!origin_) origin_ = brood_.base;
  const auto base = static_cast<float>(brood_.base - *origin_);
  // Near the end there are few placements left, and the scores are too rough to tell close ones apart.
  std::uint64_t key = floor.totals().key;
  if (routes_.stays() - level_ <= routes_.machines())
    key += key_of(-static_cast<int>(std::min(least_end + 0.5, 2e9)));
  for (int child = 0; child < children; ++child) {
    const float score = base + brood_.scores[child];
    if (score >= shortlist_.cutoff()) continue;
    const int leg = brood_.children[child].leg;
    shortlist_.offer({score, static_cast<std::uint32_t>(key + key_of(leg)), parent, leg});
  }
}

void Beam::build(const Candidate& candidate) {
  const Living& parent = awake_[candidate.parent];
  const int slot = free_slots_.back();
  free_slots_.pop_back();
  floors_.copy(floors_[parent.slot], slot);
  floors_[slot].move(candidate.leg, log_);
  next_.push_back({slot, record(parent.move), floors_[slot].totals().started});
  effort_ += 100 + static_cast<Effort>(Floors::bytes_each(routes_) / 8);
}

void Beam::end_level() {
  if (next_.empty() && origin_) evict();
  for (const Living& floor : awake_) free_slots_.push_back(floor.slot);
  std::swap(living_, next_);
  awake_.clear();
  next_.clear();
  expanded_ = built_ = 0;
  survivors_ = nullptr;
}

// Every floor is deadlocked. The job that has come least far is taken out, and enters again later.
void Beam::evict() {
  ++evictions_;
  const Living saved = awake_.back();
  const Floor floor = floors_[saved.slot];
  std::optional<std::pair<int, int>> newest;
  for (int machine = 0; machine < routes_.machines(); ++machine) {
    const int next = floor[machine].next;
    if (next == kVacant) continue;
    const std::pair progress(next - routes_.first_leg(routes_.job_of(next)), machine);
    if (!newest || progress < *newest) newest = progress;
  }
  if (!newest) return;
  floor.evict(newest->second);
  // Work that is done twice could overflow the clock.
  Time latest = floor.makespan();
  for (int machine = 0; machine < routes_.machines(); ++machine) latest += floor[machine].load;
  if (latest > std::numeric_limits<Ticks>::max()) return;
  awake_.pop_back();
  next_.push_back({saved.slot, saved.move, floor.totals().started});
}

std::optional<Orders> Beam::orders() const {
  if (best_legs_.empty()) return std::nullopt;
  // Of a leg that was started again after an eviction, the last start counts.
  std::vector<int> legs;
  std::vector<bool> has_entered(routes_.jobs());
  for (auto leg = best_legs_.rbegin(); leg != best_legs_.rend(); ++leg) {
    if (has_entered[routes_.job_of(*leg)]) continue;
    has_entered[routes_.job_of(*leg)] = routes_.is_first(*leg);
    legs.push_back(*leg);
  }
  std::reverse(legs.begin(), legs.end());
  return routes_.orders_of(legs);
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

std::vector<Floor> Beam::front() const {
  int level = routes_.stays();
  for (const Living& floor : living_) level = std::min(level, floor.level);
  std::vector<Floor> floors;
  for (const Living& floor : living_)
    if (floor.level == level) floors.push_back(floors_[floor.slot]);
  return floors;
}

std::vector<std::pair<Floor, std::vector<int>>> Beam::trails() const {
  std::vector<std::pair<Floor, std::vector<int>>> trails;
  trails.reserve(living_.size());
  for (const Living& floor : living_)
    trails.emplace_back(floors_[floor.slot], history_.legs_up_to(floor.move));
  return trails;
}

void Beam::restart(Floor parent, int leg) {
  free_slots_.resize(kSlotsPerWidth * room_ + kSpareSlots - 1);
  std::iota(free_slots_.rbegin(), free_slots_.rend(), 1);
  floors_.copy(parent, 0);
  floors_[0].move(leg, log_);
  living_ = {{0, record(History::kRoot), floors_[0].totals().started}};
  evictions_ = 0;
}

}  // namespace blockshop::beam
