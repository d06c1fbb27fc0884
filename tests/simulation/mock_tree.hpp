#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "search/lanes/lane_evaluator.hpp"

namespace blockshop::simulation {

/// A lopsided binary tree that stands in for a search. Its leaves are numbered, so a subtree is a range, and
/// an hour's work is skipped over in a few steps. One leaf holds the optimal plan of a small real shop.
class MockTree {
 public:
  struct Range {
    std::uint64_t first;
    std::uint64_t size;
  };

  /// Visits are counted only if `counts_visits`, which takes memory for each leaf.
  MockTree(std::uint64_t leaves, std::uint64_t seed, bool counts_visits);

  const Instance& instance() const { return instance_; }
  const Graph& graph() const { return graph_; }
  const Schedule& optimum() const { return optimum_; }
  std::uint64_t leaves() const { return leaves_; }
  /// By leaf: how often it was searched under a bound that could prove the optimum.
  const std::vector<int>& visits() const { return visits_; }

  std::pair<Range, Range> children(Range parent) const;
  Range range_of(const Path& path) const;
  Path path_to(Range range) const;

  /// Returns whether the range has a plan below the bound.
  bool search(Range range, Time bound);

 private:
  Instance instance_;
  Graph graph_;
  Schedule optimum_;
  Decision left_;
  std::uint64_t leaves_;
  std::uint64_t seed_;
  std::vector<int> visits_;
};

/// Searches a MockTree depth first, as the lanes do. Each explore() does the work of the time since the last.
class MockEvaluator final : public EstimatingEvaluator {
 public:
  /// With `wild_estimates`, some say that the tree is hopeless, so that the master sets the proof aside.
  MockEvaluator(MockTree& tree, const double& clock, double leaf_seconds, bool wild_estimates)
      : tree_(tree), clock_(clock), leaf_seconds_(leaf_seconds), wild_estimates_(wild_estimates) {}

  void add(const Subtree& subtree) override;
  Slice explore(Time bound, std::uint64_t max_nodes) override;
  SizeEstimate estimate(Time bound, std::mt19937_64& random) override;
  std::vector<Subtree> split() override;
  std::vector<Subtree> open() override;
  bool empty() const override { return stack_.empty(); }
  void clear() override { stack_.clear(); }

  /// When the pool will be empty, if it is left alone.
  double runs_dry_at() const { return worked_until_ + static_cast<double>(leaves_left()) * leaf_seconds_; }

 private:
  std::uint64_t leaves_left() const;

  MockTree& tree_;
  const double& clock_;
  double leaf_seconds_;
  bool wild_estimates_;
  std::vector<MockTree::Range> stack_;
  double worked_until_ = 0;
};

}  // namespace blockshop::simulation
