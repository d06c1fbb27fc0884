#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "model/graph/subtree.hpp"
#include "search/completion.hpp"
#include "support/effort.hpp"

namespace blockshop {

/// The reference node: a node of the search tree, bounded the plain way under every part of the graph. All
/// other bounding is tested against it.
///
/// Each event has a window, from its head to its latest time. So have the two events of each stay, for the
/// plans that take the stay. settle() narrows the windows, drops the stays that no longer fit, and selects
/// the decisions whose reverse cannot hold, until nothing changes.
class Node {
 public:
  /// The root, with nothing selected. The graph must outlive the node.
  explicit Node(const Graph& graph);

  /// Records a decision for the next settle(). It returns true only to match IncrementalNode, which can fail.
  bool select(Decision decision, Time bound);
  /// Returns false if no plan below `bound` is left. The node is then of no further use.
  bool settle(Time bound);

  Time head(int event) const { return events_[event].head; }
  Time latest(int event) const { return events_[event].latest; }
  /// Under the makespan: the least time from the event to the end.
  Time tail(int event) const { return bound_ - 1 - latest(event); }
  /// No plan of a settled node is better.
  Time value() const;
  bool is_selected(Decision decision) const;

  /// Calls `visit(a, b)` for each pair of a machine's fixed stays that has no order yet.
  template <typename Visitor>
  void visit_open_pairs(int machine, Visitor visit) const {
    for (const int a : graph_->stays_on(machine))
      for (const int b : graph_->stays_on(machine))
        if (b < a && graph_->is_fixed(a) && graph_->is_fixed(b) && !is_before(a, b) && !is_before(b, a))
          visit(a, b);
  }

  /// Closes a settled node, or names a decision to branch on.
  Completed complete(Time bound);

  /// The work done since the last call.
  Effort take_effort() { return std::exchange(effort_, 0); }
  std::size_t bytes() const;

 private:
  struct Window {
    Time head = 0;
    Time latest = 0;
  };
  struct StayWindows {
    Window start;
    Window leave;
  };
  /// Memory that all copies of a root share. They must therefore be used on one thread.
  struct Shared {
    explicit Shared(const Graph& graph);

    Completion completion;
    std::vector<std::size_t> first_pairs;  // by stay, and one more: where its row of pairs begins
  };

  std::size_t pair_of(int first, int second) const {
    return shared_->first_pairs[first] + graph_->stay(second).position;
  }
  bool is_before(int first, int second) const;
  bool is_taken(int stay) const { return shared_->completion.exact_heads().is_taken(stay); }
  Selection selection() const {
    return [this](Decision decision) { return is_selected(decision); };
  }
  /// The event's window in the plans that take the stay.
  Window& window_with(int stay, int event);

  void raise(Window& window, Time head);
  void lower(Window& window, Time latest);
  void follow(const Lag& lag, Window& from, Window& to);
  void deduce(Decision decision);

  bool raise_heads_exactly();
  void limit_penalties();
  bool narrow_choice(const Choice& choice);
  void narrow_stay(int stay);
  void follow_rival(int stay, int rival);
  void narrow_far_events(const Choice& choice, const Lag& lag);
  void select_forced(int machine);

  const Graph* graph_;
  std::shared_ptr<Shared> shared_;
  std::vector<Window> events_;
  std::vector<StayWindows> stays_;
  std::vector<bool> is_dropped_;  // by stay
  std::vector<bool> is_ordered_;  // by pair: kOrder or kHandover
  std::vector<bool> is_refused_;  // by pair: kNoHandover
  Time bound_ = 0;
  bool has_changed_ = false;
  Effort effort_ = 0;
};

/// The settled node at the end of a path, or nothing if it is pruned.
template <typename AnyNode = Node>
std::optional<AnyNode> settled_node(const Graph& graph, const Path& path, Time bound) {
  AnyNode node(graph);
  for (const Decision decision : path)
    if (!node.select(decision, bound)) return std::nullopt;
  if (!node.settle(bound)) return std::nullopt;
  return node;
}

}  // namespace blockshop
