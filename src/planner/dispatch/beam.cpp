#include "planner/dispatch/beam.hpp"

#include "model/timing/plan_orders.hpp"

namespace blockshop::dispatch {
namespace {

/// The choice of a state that is ahead of its level.
constexpr int kNoMove = -1;
constexpr int kMostWidth = 50'000;
constexpr std::size_t kBytesBesideState = 600;

double result_of(const Shop& shop, const Totals& totals) {
  const double scale = shop.graph.objective() == Objective::makespan ? 1 : static_cast<double>(shop.machines.size());
  return totals.cost + scale * totals.excess;
}

}  // namespace

Beginning beginning_of(const Graph& graph) {
  if (!graph.has_past()) return {Orders(graph.units())};
  Beginning beginning{orders_of_past(graph)};
  for (int event = 0; event < graph.events(); ++event) beginning.times.push_back(graph.earliest(event));
  beginning.cut = graph.now();
  return beginning;
}

Beam::Beam(const Shop& shop, const Weights& weights, Beginning beginning, int width)
    : shop_(shop),
      scorer_(shop, weights),
      moves_(shop, scorer_.entry_order()),
      window_(weights[kWindow] * shop.mean_duration),
      width_(width),
      effort_per_child_(100 + 6 * std::ssize(shop.jobs) + 30 * std::ssize(shop.machine_of)),
      kept_(std::move(beginning.orders)),
      level_(shop),
      next_level_(shop),
      child_(shop) {
  level_.resize(1);
  child_.resize(1);
  levels_left_ = level_[0].start_from(kept_, beginning.times, beginning.cut);
  best_ = level_[0].totals;
  shortlist_.reset(width_);
}

int Beam::max_width(const Shop& shop, std::size_t bytes) {
  return static_cast<int>(std::clamp<std::size_t>(bytes / (3 * Floors(shop).bytes_each() + kBytesBesideState), 1, kMostWidth));
}

Effort Beam::advance(Effort budget) {
  Effort effort = 1;
  while (effort <= budget && !done())
    effort += expanded_ < std::ssize(level_.totals()) ? expand(expanded_++) : finish_level();
  return effort;
}

Effort Beam::expand(int parent) {
  const Floor floor = level_[parent];
  if (floor.totals.levels_ahead > 0) {
    shortlist_.offer({floor.totals.score, floor.totals.key, parent, kNoMove});
    return 10;
  }
  Effort children = 0;
  bool has_child = false;
  for (const bool passed_over : {false, true}) {
    moves_.placements().clear();
    ++children;
    for (Move move : moves_.list(floor, window_, passed_over)) {
      const Floor child = child_.copy(floor, 0);
      child.play(move, moves_.placements(), nullptr);
      const auto placed = std::span(moves_.placements()).subspan(move.first, move.count);
      const auto is_deadlocked = [&](const Placement& placement) { return moves_.is_deadlocked(child, placement.job); };
      if (shop_.may_deadlock && std::ranges::any_of(placed, is_deadlocked)) continue;
      has_child = true;
      ++children;
      const float score = levels_left_ == 1 ? static_cast<float>(result_of(shop_, child.totals)) : scorer_.score(child);
      if (score >= shortlist_.cutoff()) continue;
      move.first = static_cast<int>(placements_.size());
      placements_.insert(placements_.end(), placed.begin(), placed.end());
      shortlist_.offer({score, child.totals.key, parent, static_cast<int>(offered_.size())});
      offered_.push_back(move);
    }
    if (has_child) break;
  }
  return children * effort_per_child_;
}

Effort Beam::finish_level() {
  const std::vector<planner::Candidate>& survivors = shortlist_.close();
  has_died_ = survivors.empty();
  if (has_died_) return 1;
  next_level_.resize(survivors.size());
  for (std::size_t index = 0; index < survivors.size(); ++index) {
    const planner::Candidate& candidate = survivors[index];
    const Floor floor = next_level_.copy(level_[candidate.parent], index);
    made_.clear();
    if (candidate.choice != kNoMove) floor.play(offered_[candidate.choice], placements_, &made_);
    for (const auto& [stay, unit] : made_) floor.totals.move = history_.add(floor.totals.move, stay * shop_.graph.units() + unit);
    floor.totals.score = levels_left_ == 1 ? static_cast<float>(result_of(shop_, floor.totals)) : candidate.score;
    --floor.totals.levels_ahead;
  }
  std::swap(level_, next_level_);
  history_.sweep(level_.totals());
  best_ = std::ranges::min(level_.totals(), {}, &Totals::score);
  --levels_left_;
  expanded_ = 0;
  offered_.clear();
  placements_.clear();
  shortlist_.reset(width_);
  return 200 + std::ssize(level_.totals()) * effort_per_child_ / 4;
}

Orders Beam::orders() const {
  Orders orders = kept_;
  for (const int choice : history_.choices_up_to(best_.move))
    orders[choice % shop_.graph.units()].push_back(choice / shop_.graph.units());
  return orders;
}

double Beam::result() const {
  return has_died_ ? static_cast<double>(kNever) * levels_left_ : result_of(shop_, best_);
}

}  // namespace blockshop::dispatch
