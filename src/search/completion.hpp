#pragma once

#include <optional>

#include "model/timing/timer.hpp"
#include "search/exact_heads.hpp"

namespace blockshop {

/// What became of a node in which its evaluator saw nothing left to decide.
struct Completed {
  std::optional<Schedule> plan;    ///< Only if it is below the bound.
  std::optional<Decision> branch;  ///< Set unless the node holds no plan below both that one and the bound.
};

/// Closes the tree's leaves. Evaluators follow the graph's parts only as far as that pays, and Completion is
/// exact: it makes the plan that a node's heads suggest, and where that may not be the node's best it names
/// an open decision. completion.cpp has the argument.
class Completion {
 public:
  /// The graph must outlive it.
  explicit Completion(const Graph& graph)
      : graph_(graph), gaps_(graph), exact_(graph, gaps_), timer_(graph) {}
  Completion(const Completion&) = delete;
  Completion& operator=(const Completion&) = delete;

  /// `floors` are as for ExactHeads. They need only hold for plans below the bound.
  Completed run(const Selection& is_selected, std::span<const Time> floors, Time bound);

  const LeastGaps& gaps() const { return gaps_; }
  ExactHeads& exact_heads() { return exact_; }

 private:
  /// Stays of one job that follow each other on a unit without a move.
  struct Run {
    int first;
    int last;
  };

  Time start(int stay) const { return exact_.heads()[graph_.start(stay)]; }
  Time leave(int stay) const { return exact_.heads()[graph_.leave(stay)]; }
  bool is_guessed(int stay) const { return guesses_[graph_.stay(stay).choice] == stay; }
  Decision succession(int before, int after) const;
  bool holds(Decision decision) const;
  bool is_open(Decision decision) const { return !holds(decision) && !holds(decision.reversed()); }

  void guess_options();
  void list_runs(int machine);
  void append(int unit, Run run, int before);
  bool fill_units(int machine);
  std::optional<Decision> open_option_on(int machine, std::span<const int> suspects) const;
  std::optional<Decision> open_option_around(int stay) const;
  std::optional<Decision> open_decision_of(int choice) const;
  std::optional<Decision> open_decision_between(int before, int after) const;
  std::optional<Decision> open_decision(std::span<const int> suspects) const;

  const Graph& graph_;
  LeastGaps gaps_;
  ExactHeads exact_;
  Timer timer_;
  const Selection* is_selected_ = nullptr;
  std::vector<int> guesses_;  // by choice: a stay
  std::vector<std::optional<Decision>>
      turn_decisions_;     // by choice: the decision that its stay's turn on its unit rests on
  std::vector<Run> runs_;  // of the machine in hand, in the order of time
  Orders orders_;
  std::optional<Decision> branch_;
  bool has_circle_ = false;  // the selection orders some runs in a circle, and branch_ is for those
};

}  // namespace blockshop
