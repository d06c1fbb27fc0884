#include "planner/dispatch/beam.hpp"

#include "model/timing/plan_orders.hpp"

namespace blockshop::dispatch {
namespace {

constexpr int kMostWidth = 50'000;
constexpr std::size_t kBytesBesideState = 600;
constexpr Effort kEffortPerChild = 130;

}  // namespace

Beginning beginning_of(const Graph& graph) {
  if (!graph.has_past()) return {Orders(graph.units())};
  Beginning beginning{orders_of_past(graph)};
  for (int event = 0; event < graph.events(); ++event) beginning.times.push_back(graph.earliest(event));
  beginning.cut = graph.now();
  return beginning;
}

Beam::Beam(const Shop& shop, const beam::Network& network, Beginning beginning, int width)
    : shop_(shop),
      network_(network),
      stages_(shop),
      expansion_(shop),
      width_(width),
      effort_per_state_(300 + 20 * std::ssize(shop.jobs) + 50 * std::ssize(shop.machines) +
                        10 * std::ssize(shop.machine_of)),
      kept_(std::move(beginning.orders)),
      level_(shop),
      next_level_(shop),
      child_(shop) {
  level_.resize(1);
  child_.resize(1);
  levels_left_ = level_[0].start_from(kept_, beginning.times, beginning.cut);
  best_ = level_[0].totals;
  begin_level();
}

void Beam::restart(const Floor& floor, int levels_left) {
  level_.resize(1);
  level_.copy(floor, 0).totals.move = planner::History::kRoot;
  levels_left_ = levels_left;
  has_died_ = false;
  begin_level();
}

int Beam::max_width(const Shop& shop, std::size_t bytes) {
  return static_cast<int>(
      std::clamp<std::size_t>(bytes / (3 * Floors(shop).bytes_each() + kBytesBesideState), 1, kMostWidth));
}

Effort Beam::advance(Effort budget) {
  Effort effort = 1;
  while (effort <= budget && !done())
    effort += expanded_ < std::ssize(level_.totals()) ? expand(expanded_++) : finish_level();
  return effort;
}

void Beam::advance_level() {
  while (expanded_ < std::ssize(level_.totals())) expand(expanded_++);
  finish_level();
}

// Scores of different levels do not compare, so a state that is ahead survives until its own.
void Beam::begin_level() {
  const auto ahead = static_cast<int>(
      std::ranges::count_if(level_.totals(), [](const Totals& totals) { return totals.levels_ahead > 0; }));
  expanded_ = 0;
  offers_.clear();
  placements_.clear();
  shortlist_.reset(std::max(width_ - ahead, (width_ + 1) / 2));
  weights_ = network_.at(stages_.at(levels_left_));
}

Effort Beam::expand(int parent) {
  const Floor floor = level_[parent];
  Effort effort = 10;
  if (floor.totals.levels_ahead == 0 && !offer_children(floor, parent, false, effort))
    offer_children(floor, parent, true, effort);
  return effort;
}

/// Returns false if every move is known to close a deadlock.
bool Beam::offer_children(const Floor& floor, int parent, bool passed_over, Effort& effort) {
  expansion_.list(floor, passed_over);
  expansion_.score(network_, weights_);
  effort += effort_per_state_ +
            kEffortPerChild * (std::ssize(expansion_.children) + std::ssize(expansion_.features.jobs()));
  const bool is_last = levels_left_ == 1;
  if (offers_.empty()) offset_ = is_last ? 0 : expansion_.base;
  bool has_child = false;
  for (int index = 0; index < std::ssize(expansion_.children); ++index) {
    auto score = static_cast<float>(expansion_.base - offset_) + expansion_.scores[index];
    if (!is_last && score >= shortlist_.cutoff()) {
      has_child = true;
      continue;
    }
    Move move = expansion_.children[index];
    const auto placed = expansion_.moves.placements().subspan(move.first, move.count);
    const Floor child = child_.copy(floor, 0);
    child.play(move, expansion_.moves.placements(), nullptr);
    effort += effort_per_state_ / 12;
    const auto is_deadlocked = [&](const Placement& placement) {
      return expansion_.moves.is_deadlocked(child, placement.job);
    };
    if (shop_.may_deadlock && std::ranges::any_of(placed, is_deadlocked)) continue;
    has_child = true;
    if (is_last) score = static_cast<float>(scaled_result(shop_, child.totals));
    move.first = static_cast<int>(placements_.size());
    placements_.insert(placements_.end(), placed.begin(), placed.end());
    shortlist_.offer({score, child.totals.key, parent, static_cast<int>(offers_.size())});
    offers_.push_back({move, passed_over ? kNone : index});
  }
  return has_child;
}

Effort Beam::finish_level() {
  const std::vector<planner::Candidate>& survivors = shortlist_.close();
  origins_.clear();
  for (const planner::Candidate& candidate : survivors)
    origins_.push_back({candidate.parent, offers_[candidate.choice].child});
  for (int parent = 0; parent < std::ssize(level_.totals()); ++parent)
    if (level_[parent].totals.levels_ahead > 0) origins_.push_back({parent, kNone});
  has_died_ = origins_.empty();
  if (has_died_) return 1;
  --levels_left_;
  next_level_.resize(origins_.size());
  for (std::size_t index = 0; index < origins_.size(); ++index) {
    const Floor floor = next_level_.copy(level_[origins_[index].parent], index);
    made_.clear();
    if (index < survivors.size()) floor.play(offers_[survivors[index].choice].move, placements_, &made_);
    for (const auto& [stay, unit] : made_)
      floor.totals.move = history_.add(floor.totals.move, stay * shop_.graph.units() + unit);
    floor.totals.score =
        index < survivors.size() ? survivors[index].score : std::numeric_limits<float>::infinity();
    if (levels_left_ == 0) floor.totals.score = static_cast<float>(scaled_result(shop_, floor.totals));
    --floor.totals.levels_ahead;
  }
  if (levels_left_ == 0) offset_ = 0;
  std::swap(level_, next_level_);
  history_.sweep(level_.totals());
  best_ = std::ranges::min(level_.totals(), {}, &Totals::score);
  begin_level();
  return 600 + std::ssize(level_.totals()) * effort_per_state_ / 8;
}

Orders Beam::orders() const {
  Orders orders = kept_;
  for (const int choice : history_.choices_up_to(best_.move))
    orders[choice % shop_.graph.units()].push_back(choice / shop_.graph.units());
  return orders;
}

}  // namespace blockshop::dispatch
