#include "planner/dispatch/rounds.hpp"

#include <random>

#include "model/timing/timer.hpp"
#include "planner/dispatch/beam.hpp"
#include "planner/driver/width_schedule.hpp"
#include "planner/routing/repair.hpp"

namespace blockshop::dispatch {
namespace {

constexpr planner::WidthSchedule::Rules kWidthRules{.first_width = 2,
                                                    .growth = 2,
                                                    .safe_share = 0.9,
                                                    .least_useful_share = 1,
                                                    .replanning_effort = 0.4,
                                                    .replanning_width = 0.25};
/// The shares by which a round and a retreat vary the network's weights.
constexpr float kRoundSpread = 0.01F;
constexpr float kRetreatSpread = 0.05F;
constexpr int kMostRetreats = 30;

class Rounds final : public planner::Method {
 public:
  Rounds(const Graph& graph, std::uint64_t seed, int index, std::size_t bytes)
      : graph_(graph),
        shop_(graph),
        timer_(graph),
        widest_(Beam::max_width(shop_, bytes)),
        random_(seed),
        schedule_(kWidthRules, index) {}

  PlanningSlice advance(const Schedule& incumbent, Effort budget, double effort_left) override {
    const Effort setup = beam_ ? 0 : begin_round(incumbent, effort_left);
    PlanningSlice slice{.effort = schedule_.advance(*beam_, budget, effort_left, setup),
                        .source = schedule_.is_replanning() ? "replan" : "beam"};
    if (!beam_->done()) return slice;
    if (beam_->has_died() && retreat()) return slice;
    schedule_.end_round(schedule_.round_effort() / beam_->mean_width());
    if (!beam_->has_died()) planner::add_repaired_plan(slice, graph_, beam_->orders());
    beam_.reset();
    return slice;
  }

 private:
  Effort begin_round(const Schedule& incumbent, double effort_left) {
    retreats_ = 0;
    Beginning beginning = beginning_of(graph_);
    if (incumbent.exists() && schedule_.prefers_replanning(effort_left)) {
      const double kept = std::uniform_real_distribution(0.0, 0.9)(random_);
      const auto span = static_cast<double>(incumbent.makespan - beginning.cut);
      beginning = {incumbent.orders, incumbent.times, beginning.cut + static_cast<Time>(kept * span)};
      width_ = schedule_.begin_replanning(effort_left, widest_, kept);
    } else {
      width_ = schedule_.begin_whole_round(effort_left, widest_);
    }
    start_beam(std::move(beginning), kRoundSpread);
    return 5000 + 30 * Effort{graph_.stays()};
  }

  /// After every state has run into a deadlock, starts a new beam from a little earlier, with varied weights.
  /// Returns false if the round gives up.
  bool retreat() {
    Orders orders = beam_->orders();
    if (++retreats_ > kMostRetreats || !timer_.run(orders)) return false;
    const double back = std::uniform_real_distribution(2.0, 4.0 + retreats_)(random_) * shop_.mean_duration;
    const Time cut = std::max(graph_.now(), static_cast<Time>(beam_->now() - back));
    start_beam({std::move(orders), timer_.times(), cut}, kRetreatSpread);
    return true;
  }

  void start_beam(Beginning beginning, float spread) {
    network_ = trained_network(shop_);
    vary(network_, spread, random_);
    beam_.emplace(shop_, network_, std::move(beginning), width_);
  }

  const Graph& graph_;
  Shop shop_;
  Timer timer_;
  int widest_;
  std::mt19937_64 random_;
  planner::WidthSchedule schedule_;
  // The current round.
  beam::Network network_{};
  std::optional<Beam> beam_;
  int width_ = 0;
  int retreats_ = 0;
};

}  // namespace

std::unique_ptr<planner::Method> make_rounds(const Graph& graph, std::uint64_t seed, int index,
                                             std::size_t bytes) {
  return std::make_unique<Rounds>(graph, seed, index, bytes);
}

}  // namespace blockshop::dispatch
