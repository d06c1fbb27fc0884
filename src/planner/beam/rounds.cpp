#include "planner/beam/rounds.hpp"

#include <algorithm>
#include <random>

#include "planner/beam/beam.hpp"
#include "planner/driver/width_schedule.hpp"

namespace blockshop::beam {
namespace {

using planner::is_small;

/// The share by which each round varies the network's weights.
constexpr float kSpread = 0.01F;
/// In a small shop a plan this close to the best is worth finishing, since it may be polished.
constexpr double kNearEnough = 0.02;
/// A limit on stays times machines, since a beam follows a plan within one slice, which must stay short.
constexpr std::int64_t kMostFollowed = 10'000'000;

planner::WidthSchedule::Rules width_rules(const Graph& graph) {
  constexpr double kGrowth = 3;
  return {.first_width = 1,
          .growth = kGrowth,
          // Beyond this width, a small shop gains more from luck than from width.
          .ample_width = is_small(graph) ? 2000 : std::numeric_limits<double>::infinity(),
          .safe_share = 0.96,
          .least_useful_share = 1 / kGrowth,
          // One wide round is better than two narrower ones.
          .last_round_within = 1 + kGrowth,
          .last_round_room = 1.4};
}

class Rounds final : public planner::Method {
 public:
  Rounds(const Graph& graph, std::uint64_t seed, int index, std::size_t bytes)
      : graph_(graph),
        bytes_(bytes),
        random_(seed),
        schedule_(width_rules(graph), index),
        direction_(index % 2 == 0 ? Direction::backwards : Direction::forwards) {}

  PlanningSlice advance(const Schedule& incumbent, Effort budget, double effort_left) override {
    const Effort setup = beam_ ? 0 : begin_round(incumbent, effort_left);
    PlanningSlice slice{.effort = schedule_.advance(*beam_, budget, effort_left, setup),
                        .source = schedule_.is_replanning() ? "replan" : "beam"};
    if (!beam_->done()) return slice;
    if (auto orders = beam_->orders()) planner::add_plan(slice, graph_, std::move(*orders));
    if (slice.best) best_ = std::min(best_, slice.best->makespan);
    schedule_.end_round(beam_->effort_per_width());
    beam_.reset();
    return slice;
  }

 private:
  Effort begin_round(const Schedule& incumbent, double effort_left) {
    direction_ = opposite(direction_);
    std::optional<ShopView>& shop = shops_[direction_];
    if (!shop) shop.emplace(graph_, direction_);
    const int widest = Beam::max_width(*shop, bytes_);

    const bool can_follow = std::int64_t{graph_.stays()} * graph_.machines() <= kMostFollowed;
    if (can_follow && schedule_.prefers_replanning(effort_left)) {
      const double kept = std::uniform_real_distribution(is_small(graph_) ? 0.3 : 0.7, 0.97)(random_);
      const Effort effort = start_beam(*shop, schedule_.begin_replanning(effort_left, widest, kept));
      beam_->set_ceiling(incumbent.makespan - 1);
      return effort + beam_->follow(incumbent.orders, static_cast<int>(kept * graph_.stays()));
    }
    const Effort effort = start_beam(*shop, schedule_.begin_whole_round(effort_left, widest));
    // Only this method's own plans set the ceiling, so that its rounds do not depend on other threads.
    if (best_ != kNoBound)
      beam_->set_ceiling(planner::stretched(best_, is_small(graph_) ? kNearEnough : 0) - 1);
    return effort;
  }

  Effort start_beam(const ShopView& shop, int width) {
    network_ = trained_network(shop);
    vary(network_, kSpread, random_);
    beam_.emplace(shop, network_, width);
    return 20'000 + 20 * Effort{graph_.stays() + width};
  }

  const Graph& graph_;
  std::size_t bytes_;
  std::mt19937_64 random_;
  planner::WidthSchedule schedule_;
  BothWays<std::optional<ShopView>> shops_;
  Network network_{};
  std::optional<Beam> beam_;
  Direction direction_;
  Time best_ = kNoBound;
};

}  // namespace

std::unique_ptr<planner::Method> make_rounds(const Graph& graph, std::uint64_t seed, int index,
                                             std::size_t bytes) {
  return std::make_unique<Rounds>(graph, seed, index, bytes);
}

}  // namespace blockshop::beam
