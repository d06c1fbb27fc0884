#include "beam/beam.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace blockshop::beam {
namespace {

constexpr std::size_t kFloorBytes = std::size_t{160} << 20;
constexpr int kMaxWidth = 100'000;
constexpr int kSlotsPerWidth = 4;
constexpr int kSpareSlots = 8;
constexpr std::size_t kPrefetchDistance = 3;

}  // namespace

Beam::Beam(const Routes& routes, const Weights& weights, int width)
    : routes_(routes),
      room_(width),
      width_(width),
      floors_(routes, kSlotsPerWidth * width + kSpareSlots),
      free_slots_(kSlotsPerWidth * width + kSpareSlots - 1),
      brood_(routes, weights),
      living_{{0, History::kRoot, 0}} {
  std::iota(free_slots_.rbegin(), free_slots_.rend(), 1);
  floors_[0].clear();
}

int Beam::max_width(const Routes& routes) {
  const std::size_t fitting = kFloorBytes / (kSlotsPerWidth * Floors::bytes_each(routes));
  return static_cast<int>(std::clamp<std::size_t>(fitting, 1, kMaxWidth));
}

void Beam::narrow(int width) { width_ = std::clamp(width, 1, room_); }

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
  only.level = floor.totals().started;
  return Effort{only.level} * (40 + 4 * routes_.machines());
}

Effort Beam::advance(Effort budget) {
  effort_ = 1;
  while (effort_ <= budget && !done()) {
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
  return effort_;
}

void Beam::begin_level() {
  history_.sweep(living_);
  level_ = routes_.stays();
  for (const Living& floor : living_) level_ = std::min(level_, floor.level);
  if (level_ == routes_.stays()) {
    const auto best = std::min_element(living_.begin(), living_.end(), [&](const Living& a, const Living& b) {
      return floors_[a.slot].makespan() < floors_[b.slot].makespan();
    });
    best_legs_ = history_.legs_up_to(best->move);
    living_.clear();
    return;
  }
  for (const Living& floor : living_) (floor.level == level_ ? awake_ : next_).push_back(floor);
  brood_.set_prices(floors_[awake_.front().slot]);
  const int room = static_cast<int>(free_slots_.size());
  shortlist_.reset(std::max(1, std::min(width_, room * 4 / 5)));
  effort_ += 150 + 10 * routes_.machines();
}

void Beam::expand(int parent) {
  if (parent + kPrefetchDistance < awake_.size()) floors_.prefetch(awake_[parent + kPrefetchDistance].slot);
  const Floor floor = floors_[awake_[parent].slot];
  brood_.list(floor);
  brood_.score_on_lanes();
  for (int child = 0; child < brood_.children; ++child) {
    if (brood_.score[child] >= shortlist_.cutoff()) continue;
    const int leg = brood_.leg[child];
    shortlist_.offer(
        {brood_.score[child], static_cast<std::uint32_t>(floor.totals().key + key_of(leg)), parent, leg});
  }
  effort_ += 200 + 20 * routes_.machines() + 30 * brood_.walker_count + 50 * brood_.children;
}

void Beam::build(const Candidate& candidate) {
  const Living& parent = awake_[candidate.parent];
  const int slot = free_slots_.back();
  free_slots_.pop_back();
  floors_.copy(parent.slot, slot);
  floors_[slot].move(candidate.leg, log_);
  next_.push_back({slot, record(parent.move), floors_[slot].totals().started});
  effort_ += 100 + static_cast<Effort>(Floors::bytes_each(routes_) / 8);
}

void Beam::end_level() {
  if (next_.empty()) evict();
  for (const Living& floor : awake_) free_slots_.push_back(floor.slot);
  std::swap(living_, next_);
  awake_.clear();
  next_.clear();
  expanded_ = built_ = 0;
  survivors_ = nullptr;
}

// Every floor is deadlocked. The job that has come least far is taken out, and enters again later.
void Beam::evict() {
  if (++evictions_ > 4 * routes_.jobs()) return;
  const Living saved = awake_.back();
  awake_.pop_back();
  const Floor floor = floors_[saved.slot];
  std::optional<std::pair<int, int>> newest;
  for (int machine = 0; machine < routes_.machines(); ++machine) {
    const int next = floor[machine].next;
    if (next == kVacant) continue;
    const std::pair progress(next - routes_.first_leg(routes_.job_of(next)), machine);
    if (!newest || progress < *newest) newest = progress;
  }
  floor.evict(newest.value().second);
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

}  // namespace blockshop::beam
