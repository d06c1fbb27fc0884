#include "planner/dispatch/rounds.hpp"

#include <cmath>

#include "model/timing/timer.hpp"
#include "planner/dispatch/beam.hpp"
#include "planner/routing/repair.hpp"

namespace blockshop::dispatch {
namespace {

constexpr double kGrowth = 2;
/// Effort, and width, beside those of whole rounds.
constexpr double kReplanningPerRound = 0.4;
constexpr double kReplanWidth = 0.25;
constexpr float kRoundSpread = 0.01F;
constexpr float kRetreatSpread = 0.05F;
constexpr int kMostRetreats = 30;
constexpr double kSafeShareOfTime = 0.9;

class Rounds final : public planner::Method {
 public:
  Rounds(const Graph& graph, std::uint64_t seed, int index, std::size_t bytes)
      : graph_(graph),
        shop_(graph),
        timer_(graph),
        widest_(Beam::max_width(shop_, bytes)),
        random_(seed),
        // The rounds of neighbouring planners end at different times.
        next_width_(index % 2 == 0 ? 2 : 2 * std::sqrt(kGrowth)) {}

  PlanningSlice advance(const Schedule& incumbent, Effort budget, double effort_left) override {
    PlanningSlice slice{.effort = beam_ ? 0 : begin(incumbent, kSafeShareOfTime * effort_left),
                        .source = kind_ == kReplanning ? "replan" : "beam"};
    slice.effort += beam_->advance(budget);
    spent_[kind_] += static_cast<double>(slice.effort);
    round_effort_ += static_cast<double>(slice.effort);
    if (!beam_->done()) return slice;
    if (beam_->has_died() && retreat()) return slice;
    if (kind_ == kWhole) effort_per_width_ = round_effort_ / width_;
    if (!beam_->has_died()) planner::add_repaired_plan(slice, graph_, beam_->orders());
    beam_.reset();
    return slice;
  }

 private:
  enum Kind { kWhole, kReplanning, kKinds };

  Effort begin(const Schedule& incumbent, double effort_left) {
    const double affordable = effort_left / effort_per_width_;
    // A whole round must be wide to compete.
    const bool has_time = affordable > whole_width_ || spent_[kWhole] == 0;
    kind_ = incumbent.exists() && (!has_time || spent_[kReplanning] < kReplanningPerRound * spent_[kWhole])
                ? kReplanning
                : kWhole;
    retreats_ = 0;
    round_effort_ = 0;
    Beginning beginning = beginning_of(graph_);
    if (kind_ == kWhole) {
      whole_width_ = spent_[kWhole] == 0 ? next_width_ : std::min(next_width_, affordable);
      width_ = static_cast<int>(std::clamp<double>(whole_width_, 1, widest_));
      next_width_ = std::min<double>(kGrowth * next_width_, widest_);
    } else {
      const double kept = std::uniform_real_distribution(0.0, 0.9)(random_);
      const auto span = static_cast<double>(incumbent.makespan - beginning.cut);
      beginning = {incumbent.orders, incumbent.times, beginning.cut + static_cast<Time>(kept * span)};
      width_ = static_cast<int>(
          std::clamp<double>(std::min(kReplanWidth * whole_width_, affordable / (1 - kept)), 1, widest_));
    }
    start_beam(std::move(beginning), kRoundSpread);
    return 5000 + 30 * Effort{graph_.stays()};
  }

  /// Every state ran into a deadlock that closed later. Goes back a little, and on with another score.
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
  std::array<double, kKinds> spent_{};
  double whole_width_ = 0;  // of the last whole round
  double next_width_;
  double effort_per_width_ = 1;
  // The round in hand.
  beam::Network network_{};
  std::optional<Beam> beam_;
  Kind kind_ = kWhole;
  int width_ = 0;
  int retreats_ = 0;
  double round_effort_ = 0;
};

}  // namespace

std::unique_ptr<planner::Method> make_rounds(const Graph& graph, std::uint64_t seed, int index,
                                             std::size_t bytes) {
  return std::make_unique<Rounds>(graph, seed, index, bytes);
}

}  // namespace blockshop::dispatch
