#pragma once

#include <optional>
#include <span>
#include <vector>

#include "search/lanes/kernel.hpp"
#include "support/effort.hpp"

namespace blockshop {

/// Picks a node's next decision on the machines whose pairs are not all ordered.
///
/// It looks at the plan in which all is at its head and takes its quickest option. A conflict is one more
/// stay at a time than a machine has units. Like a pair in BranchWeights, it scores the slacks of all the
/// ways out of it.
class ConflictChooser {
 public:
  /// Both must outlive it.
  ConflictChooser(const LaneLayout& layout, const LaneRules& rules);

  bool has_work() const { return !machines_.empty() || !optional_.empty(); }
  /// Of one call of improve().
  Effort effort() const { return effort_; }

  /// `node` has the lane's value in each row. Replaces the choice if a conflict scores less, and returns
  /// false if one has no way out.
  bool improve(std::span<const Time> node, const BranchWeights& weights, LaneChoice& choice);

 private:
  /// A stay of the plan.
  struct Use {
    int stay;
    Time start;
    Time leave;
    Time start_tail;
    float other_options;  // the sum of their slacks, or negative if it is taken
  };

  bool holds(Decision decision) const {
    return (node_[layout_.row_of(decision)] & layout_.bit_of(decision)) != 0;
  }
  Time slack_of(int stay) const;
  Time gap(int before, int after) const;
  bool meets(const Use& before, const Use& after) const;
  void guess_option(int operation);
  bool search(int machine);
  bool weigh_set();
  void offer(float score, Decision decision);

  const LaneLayout& layout_;
  const Graph& graph_;
  const LaneRules& rules_;
  std::vector<int> machines_;
  std::vector<int> optional_;  // operations
  Effort effort_ = 0;
  std::span<const Time> node_;
  const BranchWeights* weights_ = nullptr;
  LaneChoice* choice_ = nullptr;
  std::vector<float> other_options_;  // by stay, as in Use, or kNotGuessed
  std::vector<Use> uses_;
  std::vector<const Use*> set_;
};

}  // namespace blockshop
