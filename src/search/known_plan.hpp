#pragma once

#include <functional>
#include <vector>

#include "search/completion.hpp"

namespace blockshop {

/// A plan that a test knows in advance, with which an evaluator checks its own deductions. As long as a
/// node's path agrees with the plan and the plan is below the bound, nothing that is deduced in the node may
/// rule the plan out. The first deduction that does throws std::logic_error, which names it. The idea is that
/// of CaDiCaL's solution.cpp.
class KnownPlan {
 public:
  /// What an evaluator has deduced in a node.
  struct Deductions {
    bool is_alive;
    std::function<Time(int event)> head;
    std::function<Time(int event)> latest;
    Selection is_selected;
  };

  /// The graph must outlive it.
  KnownPlan(const Graph& graph, Schedule plan);

  /// Whether a search under this bound must keep the plan in the node at the end of the path.
  bool lies_below(const Path& path, Time bound) const;
  /// Both are for such a node.
  void check(const Deductions& deductions);
  void check(const Completed& completed);

  /// How many nodes have been checked.
  int checks() const { return checks_; }

 private:
  /// Steps of no length, and stays that the plan does not take, can leave it on both sides of a decision.
  enum class Side { agrees, disagrees, both };

  Side side_of(Decision decision) const;
  bool takes(int stay) const { return taken_[graph_.stay(stay).choice] == stay; }

  const Graph& graph_;
  Schedule plan_;
  std::vector<int> taken_;  // by choice
  std::vector<int> turns_;  // by stay: its index in its unit's order
  int checks_ = 0;
};

}  // namespace blockshop
