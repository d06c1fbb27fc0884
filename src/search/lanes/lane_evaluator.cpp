#include "search/lanes/lane_evaluator.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "search/lanes/pool.hpp"
#include "search/sampling.hpp"

namespace blockshop {
namespace {

constexpr std::size_t kMostGivenAtOnce = 16;
// The search fits its weights to each subtree as it goes, which a dive has no time for.
constexpr double kSearchedPerDived = 0.62;
constexpr double kHopelessNodes = 1e18;
constexpr Effort kMostEstimateEffort = 100 * kMillisecond;

class Lanes final : public EstimatingEvaluator {
 public:
  Lanes(const Graph& graph, Time highest_bound, const LaneOptions& options)
      : known_plan_(options.known_plan),
        leaves_may_branch_(!graph.is_textbook()),
        batch_(graph, highest_bound, options),
        width_(std::min(batch_.lanes(), options.max_batch)),
        weights_(graph, options.rule),
        pool_(batch_.root(), options.pool_bytes) {}

  void add(const Subtree& subtree) override {
    stack_.push_back({.path = pool_.paths().insert(subtree.path), .bound = subtree.bound});
  }

  Slice explore(Time bound, std::uint64_t max_nodes) override {
    Slice slice;
    while (!stack_.empty() && slice.nodes < max_nodes && slice.effort < kSliceEffort) {
      const auto count = std::min<std::uint64_t>({stack_.size(), width_, max_nodes - slice.nodes});
      taken_.assign(stack_.end() - static_cast<std::ptrdiff_t>(count), stack_.end());
      stack_.resize(stack_.size() - count);
      stateless_ = std::min(stateless_, stack_.size());
      for (const OpenNode& node : taken_) slice.nodes += node.resumed ? 0 : 1;
      expand_taken(
          bound, weights_, [&](int /*lane*/, const OpenNode& child) { stack_.push_back(child); },
          [&](int lane) {
            Completed completed = batch_.complete(lane, bound);
            if (must_keep_known_plan(lane, bound)) known_plan_->check(completed);
            if (completed.plan) bound = slice.best.emplace(std::move(*completed.plan)).value;
            return completed.branch;
          });
      while (pool_.over_budget() && stateless_ < stack_.size()) pool_.forget_state(stack_[stateless_++]);
      slice.effort += batch_.take_effort();
    }
    return slice;
  }

  // Stochastic enumeration (Rubinstein 2013), level by level: a batch of nodes stands for all of its depth.
  SizeEstimate estimate(Time bound, std::mt19937_64& random) override {
    SizeEstimate estimate;
    if (!dive_weights_) dive_weights_.emplace(weights_);
    Level level;
    int depth = 0;
    for (std::size_t next = 0; next < stack_.size() || !level.nodes.empty(); ++depth) {
      for (; next < stack_.size() && pool_.paths().depth(stack_[next].path) <= depth; ++next) {
        pool_.keep(stack_[next]);
        level.add(stack_[next], {});
      }
      const std::vector<double> stands_for = take_sample(std::exchange(level, {}), random);
      if (taken_.empty()) continue;
      for (std::size_t lane = 0; lane < taken_.size(); ++lane)
        estimate.nodes += taken_[lane].resumed ? 0 : stands_for[lane];
      std::array<std::optional<double>, kMaxLanes> rooms;
      expand_taken(
          bound, *dive_weights_,
          [&](int lane, const OpenNode& child) {
            if (!rooms[lane]) rooms[lane] = batch_.room(lane, bound);
            level.add(child, {stands_for[lane], rooms[lane]});
          },
          [&](int lane) { return leaves_may_branch_ ? batch_.complete(lane, bound).branch : std::nullopt; });
      estimate.effort += batch_.take_effort();
      if (estimate.nodes > kHopelessNodes || estimate.effort > kMostEstimateEffort) {
        for (const OpenNode& node : level.nodes) pool_.release(node);
        return {std::numeric_limits<double>::infinity(), estimate.effort};
      }
    }
    return {kSearchedPerDived * estimate.nodes, estimate.effort};
  }

  // Every second node, so that both sides keep work of the same depth.
  std::vector<Subtree> split() override {
    std::vector<Subtree> given;
    const std::size_t shared = std::min(stack_.size() / 2, kMostGivenAtOnce);
    for (std::size_t index = 0; index < shared; ++index) {
      const OpenNode& node = stack_[2 * index];
      given.push_back({pool_.paths().path(node.path), node.bound});
      pool_.release(node);
      stack_[index] = stack_[2 * index + 1];
    }
    const auto gap = stack_.begin() + static_cast<std::ptrdiff_t>(shared);
    stack_.erase(gap, gap + static_cast<std::ptrdiff_t>(shared));
    stateless_ = 0;
    return given;
  }

  std::vector<Subtree> open() override {
    std::vector<PathStore::Open> nodes;
    nodes.reserve(stack_.size());
    for (const OpenNode& node : stack_) nodes.push_back({node.path, node.bound});
    return pool_.paths().cover(nodes, kMaxListedDecisions);
  }

  bool empty() const override { return stack_.empty(); }

  void clear() override {
    for (const OpenNode& node : stack_) pool_.release(node);
    stack_.clear();
    stateless_ = 0;
  }

 private:
  struct Level {
    std::vector<OpenNode> nodes;
    std::vector<SampledNode> samples;

    void add(const OpenNode& node, const SampledNode& sample) {
      nodes.push_back(node);
      samples.push_back(sample);
    }
  };

  /// Fills taken_ from the level, releases the other nodes, and returns what each lane stands for.
  std::vector<double> take_sample(Level level, std::mt19937_64& random) {
    thin_out(level.samples, width_, random);
    std::vector<double> stands_for;
    taken_.clear();
    for (std::size_t index = 0; index < level.nodes.size(); ++index) {
      if (level.samples[index].stands_for > 0 && taken_.size() < width_) {
        taken_.push_back(level.nodes[index]);
        stands_for.push_back(level.samples[index].stands_for);
      } else {
        pool_.release(level.nodes[index]);
      }
    }
    return stands_for;
  }

  bool must_keep_known_plan(int lane, Time bound) {
    return known_plan_ != nullptr && known_plan_->lies_below(pool_.paths().path(taken_[lane].path), bound);
  }

  int load_taken() {
    const int block = pool_.new_block();
    std::array<LaneSource, kMaxLanes> sources{};
    for (std::size_t lane = 0; lane < taken_.size(); ++lane) sources[lane] = pool_.source(taken_[lane]);
    batch_.load({sources.data(), taken_.size()}, pool_.block(block));
    const PathStore& paths = pool_.paths();
    for (int lane = 0; lane < std::ssize(taken_); ++lane) {
      const OpenNode& node = taken_[lane];
      for (PathStore::Id id = node.path; id != PathStore::kRoot; id = paths.parent(id)) {
        batch_.select(lane, paths.last(id));
        if (node.block != OpenNode::kFromRoot) break;
      }
    }
    return block;
  }

  /// Bounds and releases taken_. What is left of each node goes to `on_child`, or its lane to `on_leaf`,
  /// which may name a decision to branch on.
  template <typename OnChild, typename OnLeaf>
  void expand_taken(Time bound, BranchWeights& weights, OnChild on_child, OnLeaf on_leaf) {
    const int count = static_cast<int>(taken_.size());
    const int block = load_taken();
    LaneMask strict = 0;
    for (int lane = 0; lane < count; ++lane)
      strict |= LaneMask{is_strict_level(pool_.paths().depth(taken_[lane].path))} << lane;
    const LaneSweep outcome = batch_.settle(bound, stragglers_among(count, false), strict, weights);
    std::array<Branching, kMaxLanes> branchings{};
    const LaneMask died = outcome.dead | batch_.choose(bound, weights, {branchings.data(), taken_.size()});
    for (int lane = 0; lane < count; ++lane) {
      const OpenNode& node = taken_[lane];
      const bool dead = (died >> lane & 1U) != 0;
      const bool moving = (outcome.moving >> lane & 1U) != 0;
      const Branching& branching = branchings[lane];
      if (must_keep_known_plan(lane, bound))
        known_plan_->check({!dead, [&](int event) { return batch_.head(lane, event); },
                            [&](int event) { return batch_.latest(lane, event, bound); },
                            [&](Decision decision) { return batch_.is_selected(lane, decision); }});
      const auto emit = [&](PathStore::Id path) {
        pool_.keep_block(block);
        on_child(lane, OpenNode{path, block, static_cast<std::int16_t>(lane), moving,
                                std::max(node.bound, branching.value)});
      };
      if (node.path != PathStore::kRoot && !moving) weights.record_child(pool_.paths().last(node.path), dead);
      if (moving) {
        pool_.paths().keep(node.path);
        emit(node.path);
      } else if (!dead) {
        if (const std::optional<Decision> decision = branching.is_leaf ? on_leaf(lane) : branching.decision) {
          emit(pool_.paths().extend(node.path, *decision));
          emit(pool_.paths().extend(node.path, decision->reversed()));
        }
      }
      pool_.release(node);
    }
    pool_.release_block(block);
    weights.count_nodes(count);
  }

  KnownPlan* known_plan_;
  bool leaves_may_branch_;
  LaneBatch batch_;
  std::size_t width_;
  BranchWeights weights_;
  // The search's weights suit the subtree that it is in, and would make all others look too large.
  std::optional<BranchWeights> dive_weights_;
  LanePool pool_;
  std::vector<OpenNode> stack_;
  std::size_t stateless_ = 0;  // so many nodes at the bottom of the stack use no block
  std::vector<OpenNode> taken_;
};

}  // namespace

std::unique_ptr<EstimatingEvaluator> make_lane_evaluator(const Graph& graph, Time highest_bound,
                                                         const LaneOptions& options) {
  return std::make_unique<Lanes>(graph, highest_bound, options);
}

}  // namespace blockshop
