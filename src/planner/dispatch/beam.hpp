#pragma once

#include "planner/dispatch/expansion.hpp"
#include "planner/dispatch/network.hpp"
#include "planner/driver/beam_driver.hpp"

namespace blockshop::dispatch {

/// What a beam takes over from a plan: all that starts before `cut`.
struct Beginning {
  Orders orders;
  std::vector<Time> times;
  Time cut = 0;
};

/// The beginning that holds the graph's past. It is empty if there is none.
Beginning beginning_of(const Graph& graph);

/// A beam in order of time under every rule. A level is the states in which equally many steps have started.
///
/// The beam never closes a deadlock. A state that passes a limit stays in the beam at a high price, so the
/// orders that come out may be late or break a rule.
class Beam final : public planner::BeamDriver {
 public:
  /// A state's parent in the level before, and which of the parent's children it is.
  struct Origin {
    int parent;
    int child;  ///< kNone if the parent was ahead of its level, or had only actions that were passed over.
  };

  /// The shop and the network must outlive the beam.
  Beam(const Shop& shop, const beam::Network& network, Beginning beginning, int width);

  /// The greatest width that fits this much memory.
  static int max_width(const Shop& shop, std::size_t bytes);

  /// The orders of the best state. They lack some steps if the search has died.
  Orders orders() const;
  /// The time of the best state's last action.
  float now() const { return best().now; }

  // Training looks at a search between its levels, and tries out single actions.
  /// Goes on from this state alone. orders() then means nothing.
  void restart(const State& state, int levels_left);
  const Stages& stages() const { return stages_; }
  StateArray& states() { return states_; }
  const std::vector<Origin>& origins() const { return origins_; }
  /// The best score is infinite if all states are ahead of the level. At the end it is scaled_result().
  double best_score() const { return offset_ + best().score; }

 private:
  struct Offer {
    Action action;
    int child;
  };

  LevelBegun begin_level() override;
  Effort expand(int parent) override;
  int begin_building() override;
  Effort build(int index) override;
  LevelEnded end_level() override;

  bool offer_children(const State& state, int parent, bool passed_over, Effort& effort);
  const Totals& best() const { return *std::ranges::min_element(states_.totals(), {}, &Totals::score); }

  const Shop& shop_;
  const beam::Network& network_;
  Stages stages_;
  beam::StageWeights weights_{};
  Expansion expansion_;
  Effort effort_per_state_;
  Orders kept_;
  StateArray states_;
  StateArray next_states_;
  StateArray child_;
  double offset_ = 0;  // is taken off this level's scores, which keeps them exact as floats
  std::vector<Offer> offers_;
  std::vector<Move> moves_;  // of the offers' actions
  std::vector<Origin> origins_;
  std::vector<std::pair<int, int>> made_;
};

}  // namespace blockshop::dispatch
