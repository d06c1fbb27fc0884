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
    : BeamDriver(static_cast<int>(shop.steps.size() - shop.jobs.size()), width),
      shop_(shop),
      network_(network),
      stages_(shop),
      expansion_(shop),
      effort_per_state_(300 + 20 * std::ssize(shop.jobs) + 50 * std::ssize(shop.machines) +
                        10 * std::ssize(shop.machine_of)),
      kept_(std::move(beginning.orders)),
      states_(shop),
      next_states_(shop),
      child_(shop) {
  states_.resize(1);
  child_.resize(1);
  start_at(levels() - states_[0].start_from(kept_, beginning.times, beginning.cut));
}

void Beam::restart(const State& state, int levels_left) {
  states_.resize(1);
  states_.copy(state, 0);
  start_at(levels() - levels_left);
}

int Beam::max_width(const Shop& shop, std::size_t bytes) {
  return static_cast<int>(std::clamp<std::size_t>(
      bytes / (3 * StateArray(shop).bytes_each() + kBytesBesideState), 1, kMostWidth));
}

// Scores of different levels do not compare, so a state that is ahead survives until its own level.
Beam::LevelBegun Beam::begin_level() {
  const auto ahead = static_cast<int>(
      std::ranges::count_if(states_.totals(), [](const Totals& totals) { return totals.levels_ahead > 0; }));
  offers_.clear();
  moves_.clear();
  weights_ = network_.at(stages_.at(levels_left()));
  return {static_cast<int>(states_.size()), std::max(width() - ahead, (width() + 1) / 2)};
}

Effort Beam::expand(int parent) {
  const State state = states_[parent];
  Effort effort = 10;
  if (state.totals.levels_ahead == 0 && !offer_children(state, parent, false, effort))
    offer_children(state, parent, true, effort);
  return effort;
}

/// Returns false if every action is known to close a deadlock.
bool Beam::offer_children(const State& state, int parent, bool passed_over, Effort& effort) {
  expansion_.list(state, passed_over);
  expansion_.score(network_, weights_);
  effort += effort_per_state_ +
            kEffortPerChild * (std::ssize(expansion_.children) + std::ssize(expansion_.features.jobs()));
  const bool is_last = levels_left() == 1;
  if (offers_.empty()) offset_ = is_last ? 0 : expansion_.base;
  bool has_child = false;
  for (int index = 0; index < std::ssize(expansion_.children); ++index) {
    auto score = static_cast<float>(expansion_.base - offset_) + expansion_.scores[index];
    if (!is_last && score >= cutoff()) {
      has_child = true;
      continue;
    }
    Action action = expansion_.children[index];
    const auto own_moves = expansion_.actions.moves().subspan(action.first, action.count);
    const State child = child_.copy(state, 0);
    child.play(action, expansion_.actions.moves(), nullptr);
    effort += effort_per_state_ / 12;
    const auto is_deadlocked = [&](const Move& move) {
      return expansion_.actions.is_deadlocked(child, move.job);
    };
    if (shop_.may_deadlock && std::ranges::any_of(own_moves, is_deadlocked)) continue;
    has_child = true;
    if (is_last) score = static_cast<float>(scaled_result(shop_, child.totals));
    action.first = static_cast<int>(moves_.size());
    moves_.insert(moves_.end(), own_moves.begin(), own_moves.end());
    offer({score, child.totals.key, parent, static_cast<int>(offers_.size())});
    offers_.push_back({action, passed_over ? kNone : index});
  }
  return has_child;
}

int Beam::begin_building() {
  origins_.clear();
  for (const planner::Candidate& survivor : survivors())
    origins_.push_back({survivor.parent, offers_[survivor.action].child});
  for (int parent = 0; parent < std::ssize(states_); ++parent)
    if (states_[parent].totals.levels_ahead > 0) origins_.push_back({parent, kNone});
  next_states_.resize(origins_.size());
  return static_cast<int>(origins_.size());
}

// The history holds each move as one number, made of its stay and its unit. end_level() counts the effort.
Effort Beam::build(int index) {
  const State state = next_states_.copy(states_[origins_[index].parent], index);
  add_state(origins_[index].parent);
  state.totals.score = std::numeric_limits<float>::infinity();
  if (index < std::ssize(survivors())) {
    made_.clear();
    state.play(offers_[survivors()[index].action].action, moves_, &made_);
    for (const auto& [stay, unit] : made_) record(stay * shop_.graph.units() + unit);
    state.totals.score = survivors()[index].score;
  }
  if (levels_left() == 1) state.totals.score = static_cast<float>(scaled_result(shop_, state.totals));
  --state.totals.levels_ahead;
  return 0;
}

Beam::LevelEnded Beam::end_level() {
  if (origins_.empty()) return {level(), 1};
  if (levels_left() == 1) offset_ = 0;
  std::swap(states_, next_states_);
  return {level() + 1, 600 + std::ssize(states_) * effort_per_state_ / 8};
}

Orders Beam::orders() const {
  Orders orders = kept_;
  for (const int move : actions_of(static_cast<int>(&best() - states_.totals().data())))
    orders[move % shop_.graph.units()].push_back(move / shop_.graph.units());
  return orders;
}

}  // namespace blockshop::dispatch
