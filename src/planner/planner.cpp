// A planner works in rounds. Each runs a beam over the whole shop, wider than the last. In a small shop it
// then polishes a plan, and in a large one it tries insertion for as long as that keeps up with the beam.
#include "planner/planner.hpp"

#include <algorithm>
#include <array>
#include <random>

#include "planner/beam/beam.hpp"
#include "planner/insertion.hpp"
#include "planner/polisher.hpp"
#include "planner/work_rate.hpp"

namespace blockshop {
namespace {

using beam::Beam;
using beam::Direction;
using beam::Shop;

constexpr double kGrowth = 4;
constexpr float kSpread = 0.01F;
/// The last round may widen by this factor if time turns out to allow it.
constexpr double kLastRoundRoom = 1.4;
constexpr double kSafeShareOfTime = 0.96;

constexpr std::int64_t kMaxSmallArcs = 20'000;
/// A round's plan is polished if it is this close to the incumbent. Otherwise the incumbent is.
constexpr double kNearEnough = 0.02;
constexpr double kPolishingPerRound = 0.35;
/// The effort for one part of a plan, as a share of all effort so far.
constexpr double kPartPerSpent = 0.008;

/// Stays times machines. A beam follows a plan in one slice, which must stay short.
constexpr std::int64_t kMostFollowed = 10'000'000;

constexpr int kFirstChoices = 16;
constexpr int kMostChoices = 1024;
/// Insertion is given up once its plan is this much longer than the incumbent.
constexpr double kFarBehind = 0.06;

Time stretched(Time makespan, double share) {
  return makespan + static_cast<Time>(share * static_cast<double>(makespan));
}

class Portfolio final : public Planner {
 public:
  Portfolio(const Graph& graph, std::uint64_t seed, int index, std::size_t beam_bytes)
      : graph_(graph),
        beam_bytes_(beam_bytes),
        is_small_(graph.arcs() <= kMaxSmallArcs),
        random_(seed * 1'000'003 + index),
        rounds_(index),
        choices_(is_small_ ? 0 : kFirstChoices) {}

  PlanningSlice advance(const Schedule& incumbent, double seconds_left) override {
    rate_.observe(spent_, seconds_left);
    const bool is_busy = beam_ || insertion_ || (polisher_ && !polisher_->is_idle());
    const Effort setup = is_busy ? 0 : begin_task(incumbent);
    PlanningSlice slice = beam_        ? advance_beam()
                          : insertion_ ? advance_insertion(incumbent)
                                       : advance_polisher();
    slice.effort += setup;
    account_for(slice.effort);
    if (slice.best && is_small_) subject_ = *slice.best;
    if (slice.best && slice.best->makespan >= incumbent.makespan) slice.best.reset();
    return slice;
  }

 private:
  enum Activity { kRound, kPolishing, kReplanning, kInserting };

  Time near(const Schedule& plan) const { return stretched(plan.makespan, is_small_ ? kNearEnough : 0); }
  Effort slice_budget() const { return std::clamp(spent_ / 8, kMillisecond / 4, 3 * kMillisecond); }

  void account_for(Effort effort) {
    spent_ += effort;
    if (task_ == kRound && is_small_) polishing_owed_ += kPolishingPerRound * static_cast<double>(effort);
    if (task_ == kPolishing) polishing_owed_ -= static_cast<double>(effort);
  }

  /// The width at which a beam over the whole shop would take the time that is left.
  double affordable_width(double effort_per_width) const {
    return kSafeShareOfTime * rate_.effort_left() / effort_per_width;
  }

  Effort begin_task(const Schedule& incumbent) {
    if (task_ == kRound && width_ > 0 && choices_ > 0) return begin_inserting();
    if (polishing_owed_ > 0) return begin_polishing(incumbent);
    const double affordable = affordable_width(effort_per_width_) / (is_small_ ? 1 + kPolishingPerRound : 1);
    if (affordable >= width_ / kGrowth) return begin_round(incumbent, affordable);
    // Too little time is left for a beam that could compete.
    if (is_small_) {
      subject_ = incumbent;
      return begin_polishing(incumbent);
    }
    const bool can_follow = std::int64_t{graph_.stays()} * graph_.machines() <= kMostFollowed;
    return can_follow ? begin_replanning(incumbent, affordable) : begin_round(incumbent, affordable);
  }

  Effort begin_round(const Schedule& incumbent, double affordable) {
    task_ = kRound;
    width_ = std::max(1.0, width_ * kGrowth);
    // Rather one wide round than two narrower ones.
    const bool is_last = affordable < width_ * (1 + kGrowth / 2);
    if (is_last) width_ = std::min(affordable, width_ * kGrowth) * kLastRoundRoom;
    const Effort effort = start_beam(rounds_++ % 2, width_);
    width_ = beam_->width();
    beam_->set_ceiling(near(incumbent) - 1);
    subject_ = {};
    return effort;
  }

  Effort begin_replanning(const Schedule& incumbent, double affordable) {
    task_ = kReplanning;
    const double kept = std::uniform_real_distribution(0.7, 0.97)(random_);
    const Effort effort =
        start_beam(static_cast<int>(random_() % 2), std::min(width_, affordable / (1 - kept)));
    beam_->set_ceiling(incumbent.makespan - 1);
    return effort + beam_->follow(incumbent.orders, static_cast<int>(kept * graph_.stays()));
  }

  Effort begin_polishing(const Schedule& incumbent) {
    task_ = kPolishing;
    if (subject_.orders.empty() || subject_.makespan > near(incumbent)) subject_ = incumbent;
    if (!polisher_) polisher_.emplace(graph_, near(incumbent));
    polisher_->begin(subject_, static_cast<Effort>(kPartPerSpent * static_cast<double>(spent_)), random_);
    return 0;
  }

  Effort begin_inserting() {
    task_ = kInserting;
    insertion_.emplace(graph_, choices_, std::uniform_real_distribution(0.7, 2.5)(random_));
    return 10 * Effort{graph_.stays()};
  }

  Effort start_beam(int side, double width) {
    auto& shop = shop_[side];
    if (!shop) shop.emplace(graph_, side == 0 ? Direction::forwards : Direction::backwards);
    network_ = beam::trained_network(graph_.swaps());
    vary(network_, kSpread, random_);
    const double widest = Beam::max_width(*shop, beam_bytes_);
    beam_.emplace(*shop, network_, static_cast<int>(std::clamp(width, 1.0, widest)));
    return 20'000 + 20 * Effort{graph_.stays() + beam_->width()};
  }

  PlanningSlice advance_beam() {
    const double share_left = 1 - static_cast<double>(beam_->level() - 1) / graph_.stays();
    const double effort_per_width = std::max(effort_per_width_, beam_->effort_per_width());
    beam_->set_width(static_cast<int>(std::min(affordable_width(share_left * effort_per_width), 1e9)));

    PlanningSlice slice{beam_->advance(slice_budget()), {}, task_ == kRound ? "beam" : "replan"};
    if (!beam_->done()) return slice;
    if (auto orders = beam_->orders()) add_plan(slice, std::move(*orders));
    if (task_ == kRound) effort_per_width_ = std::max(1.0, beam_->effort_per_width());
    beam_.reset();
    return slice;
  }

  PlanningSlice advance_insertion(const Schedule& incumbent) {
    PlanningSlice slice{insertion_->advance(slice_budget()), {}, "insert"};
    if (!insertion_->done()) return slice;
    add_plan(slice, insertion_->orders());
    insertion_.reset();
    const bool keeps_up = slice.best && slice.best->makespan < stretched(incumbent.makespan, kFarBehind);
    choices_ = keeps_up ? std::min(4 * choices_, kMostChoices) : 0;
    return slice;
  }

  PlanningSlice advance_polisher() {
    Slice slice = polisher_->advance(subject_.makespan);
    return {slice.effort, std::move(slice.best), "polish"};
  }

  void add_plan(PlanningSlice& slice, Orders orders) const {
    slice.best = make_schedule(graph_, std::move(orders));
    slice.effort += 100 * Effort{graph_.stays()};
  }

  const Graph& graph_;
  std::size_t beam_bytes_;
  bool is_small_;
  std::mt19937_64 random_;
  beam::WorkRate rate_;
  Effort spent_ = 0;
  Activity task_ = kRound;

  std::array<std::optional<Shop>, 2> shop_;
  beam::Network network_{};
  std::optional<Beam> beam_;
  int rounds_;
  double width_ = 0;  // of the last round
  double effort_per_width_ = 1;

  Schedule subject_;  // the plan that is being polished
  std::optional<beam::Polisher> polisher_;
  double polishing_owed_ = 0;

  std::optional<beam::Insertion> insertion_;
  int choices_;  // for the next insertion, if any
};

}  // namespace

Schedule first_plan(const Graph& graph) {
  beam::Insertion insertion(graph, 1, 0);
  while (!insertion.done()) insertion.advance(kSecond);
  return make_schedule(graph, insertion.orders()).value();
}

std::unique_ptr<Planner> make_planner(const Graph& graph, std::uint64_t seed, int index,
                                      std::size_t beam_bytes) {
  return std::make_unique<Portfolio>(graph, seed, index, beam_bytes);
}

}  // namespace blockshop
