#include "beam/planner.hpp"

#include <algorithm>
#include <array>
#include <random>

#include "beam/beam.hpp"

namespace blockshop {
namespace {

using beam::Beam;
using beam::Direction;
using beam::Routes;

class Portfolio final : public Planner {
 public:
  Portfolio(const Graph& graph, std::uint64_t seed, int index)
      : graph_(graph), random_(seed * 1'000'003 + index), runs_(index) {}

  PlanningSlice advance(const Schedule& incumbent, double seconds_left) override {
    if (!beam_) begin(seconds_left);
    PlanningSlice slice{
        beam_->advance(std::clamp(spent_ / 8, kMillisecond / 4, 3 * kMillisecond)), {}, "beam"};
    spent_ += slice.effort;
    run_effort_ += slice.effort;
    if (!beam_->done()) return slice;
    if (auto orders = beam_->orders()) slice.best = make_schedule(graph_, std::move(*orders));
    if (slice.best && slice.best->makespan >= incumbent.makespan) slice.best.reset();
    beam_.reset();
    return slice;
  }

 private:
  void begin(double seconds_left) {
    const int side = runs_++ % 2;
    auto& routes = routes_[side];
    if (!routes) routes.emplace(graph_, side == 0 ? Direction::forwards : Direction::backwards);
    const double affordable = 0.5e9 * seconds_left * width_ / static_cast<double>(run_effort_ + 1);
    width_ =
        static_cast<int>(std::clamp<double>(std::min(3.0 * width_, affordable), 1, Beam::max_width(*routes)));
    run_effort_ = 0;
    beam_.emplace(*routes, beam::varied(beam::weights_for(graph_), 0.05F, random_), width_);
  }

  const Graph& graph_;
  std::mt19937_64 random_;
  int runs_;
  std::array<std::optional<Routes>, 2> routes_;
  std::optional<Beam> beam_;
  int width_ = 1;
  Effort spent_ = 0;
  Effort run_effort_ = 0;
};

}  // namespace

std::unique_ptr<Planner> make_planner(const Graph& graph, std::uint64_t seed, int index, int /*planners*/) {
  return std::make_unique<Portfolio>(graph, seed, index);
}

}  // namespace blockshop
