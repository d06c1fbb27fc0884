// The rounds follow from the seed alone, so a longer run makes the plans of a shorter one and then more. Only
// the last is fitted to the time limit, and only where that gains more than luck could lose.
#include "planner/beam/rounds.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "planner/beam/beam.hpp"

namespace blockshop::beam {
namespace {

using planner::is_small;

constexpr double kGrowth = 3;
/// From this width on, a small shop gains little from more, so its widths grow slowly and are never fitted.
constexpr double kAmpleWidth = 2000;
constexpr double kSlowGrowth = 2;
constexpr float kSpread = 0.01F;
/// The last round may widen by this factor if time turns out to allow it.
constexpr double kLastRoundRoom = 1.4;
constexpr double kSafeShareOfTime = 0.96;
/// In a small shop a plan this close to the best is worth finishing, since it may be polished.
constexpr double kNearEnough = 0.02;
/// Stays times machines. A beam follows a plan in one slice, which must stay short.
constexpr std::int64_t kMostFollowed = 10'000'000;

class Rounds final : public planner::Method {
 public:
  Rounds(const Graph& graph, std::uint64_t seed, int index, std::size_t bytes)
      : graph_(graph),
        bytes_(bytes),
        random_(seed),
        direction_(index % 2 == 0 ? Direction::backwards : Direction::forwards),
        // The rounds of neighbouring planners end at different times.
        next_width_(index % 2 == 0 ? 1 : std::sqrt(kGrowth)) {}

  PlanningSlice advance(const Schedule& incumbent, Effort budget, double effort_left) override {
    effort_left *= kSafeShareOfTime;
    const Effort setup = beam_ ? 0 : begin(incumbent, effort_left / effort_per_width_);
    if (is_fitted_) {
      const double share_left = 1 - static_cast<double>(beam_->level() - 1) / graph_.stays();
      const double effort_per_width = share_left * std::max(effort_per_width_, beam_->effort_per_width());
      beam_->set_width(static_cast<int>(std::min(effort_left / effort_per_width, 1e9)));
    }
    PlanningSlice slice{setup + beam_->advance(budget), {}, is_whole_ ? "beam" : "replan"};
    if (!beam_->done()) return slice;
    if (auto orders = beam_->orders()) planner::add_plan(slice, graph_, std::move(*orders));
    if (slice.best) best_ = std::min(best_, slice.best->makespan);
    if (is_whole_) effort_per_width_ = std::max(1.0, beam_->effort_per_width());
    beam_.reset();
    return slice;
  }

 private:
  /// `affordable` is the width at which a round would take all the effort that is left.
  Effort begin(const Schedule& incumbent, double affordable) {
    const bool is_ample = is_small(graph_) && next_width_ >= kAmpleWidth;
    const bool can_follow = std::int64_t{graph_.stays()} * graph_.machines() <= kMostFollowed;
    const double growth = is_ample ? kSlowGrowth : kGrowth;
    const double least_useful = is_ample ? next_width_ : width_ / kGrowth;
    if (affordable < least_useful && can_follow && width_ > 0) return begin_replanning(incumbent, affordable);

    // Rather one wide round than two narrower ones.
    is_fitted_ = !is_ample && affordable < (1 + growth) * next_width_;
    is_whole_ = true;
    const Effort effort = start_beam(is_fitted_ ? affordable * kLastRoundRoom : next_width_);
    width_ = beam_->width();
    next_width_ = std::min<double>(growth * next_width_, Beam::max_width(*shops_[direction_], bytes_));
    // Only this method's own plans set the ceiling, so that its rounds do not depend on other threads.
    if (best_ != kNoBound)
      beam_->set_ceiling(planner::stretched(best_, is_small(graph_) ? kNearEnough : 0) - 1);
    return effort;
  }

  /// Too little time is left for a round that could compete, so it makes one end of the best plan anew.
  Effort begin_replanning(const Schedule& incumbent, double affordable) {
    is_fitted_ = true;
    is_whole_ = false;
    const double kept = std::uniform_real_distribution(is_small(graph_) ? 0.3 : 0.7, 0.97)(random_);
    const Effort effort = start_beam(std::min(width_, affordable / (1 - kept)));
    beam_->set_ceiling(incumbent.makespan - 1);
    return effort + beam_->follow(incumbent.orders, static_cast<int>(kept * graph_.stays()));
  }

  Effort start_beam(double width) {
    direction_ = opposite(direction_);
    std::optional<ShopView>& shop = shops_[direction_];
    if (!shop) shop.emplace(graph_, direction_);
    network_ = trained_network(*shop);
    vary(network_, kSpread, random_);
    const double widest = Beam::max_width(*shop, bytes_);
    beam_.emplace(*shop, network_, static_cast<int>(std::clamp(width, 1.0, widest)));
    return 20'000 + 20 * Effort{graph_.stays() + beam_->width()};
  }

  const Graph& graph_;
  std::size_t bytes_;
  std::mt19937_64 random_;
  BothWays<std::optional<ShopView>> shops_;
  Network network_{};
  std::optional<Beam> beam_;
  Direction direction_;
  bool is_whole_ = true;
  bool is_fitted_ = false;
  double width_ = 0;  // of the last whole round
  double next_width_;
  double effort_per_width_ = 1;
  Time best_ = kNoBound;
};

}  // namespace

std::unique_ptr<planner::Method> make_rounds(const Graph& graph, std::uint64_t seed, int index,
                                             std::size_t bytes) {
  return std::make_unique<Rounds>(graph, seed, index, bytes);
}

}  // namespace blockshop::beam
