#include "simulation/mock_tree.hpp"

#include <algorithm>
#include <limits>

#include "helpers/enumerate.hpp"
#include "helpers/shops.hpp"

namespace blockshop::simulation {
namespace {

constexpr Effort kDiveEffort = 2 * kMillisecond;

// SplitMix64's finaliser.
std::uint64_t scramble(std::uint64_t value) {
  value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9;
  value = (value ^ value >> 27) * 0x94d049bb133111eb;
  return value ^ value >> 31;
}

}  // namespace

MockTree::MockTree(std::uint64_t leaves, std::uint64_t seed, bool counts_visits)
    : instance_(testing::shop("0:31 1:30 / 1:29 0:30")),
      graph_(instance_, Swaps::allowed),
      optimum_(testing::to_schedule(graph_, testing::enumerate_best(instance_, Swaps::allowed))),
      left_{graph_.stays_on(0)[0], graph_.stays_on(0)[1]},
      leaves_(leaves),
      seed_(scramble(seed + 1)),
      visits_(counts_visits ? leaves : 0) {}

// The smaller child has a sixteenth of the leaves in the median, and is on either side.
std::pair<MockTree::Range, MockTree::Range> MockTree::children(Range parent) const {
  const std::uint64_t hash = scramble(scramble(seed_ + parent.first) + parent.size);
  const double draw = static_cast<double>(hash >> 11) * 0x1p-53;
  const auto smaller = std::max<std::uint64_t>(1, static_cast<double>(parent.size) * draw * draw * draw / 2);
  const std::uint64_t left = hash % 2 == 0 ? smaller : parent.size - smaller;
  return {{parent.first, left}, {parent.first + left, parent.size - left}};
}

MockTree::Range MockTree::range_of(const Path& path) const {
  Range range{0, leaves_};
  for (const Decision decision : path) {
    const auto [left, right] = children(range);
    range = decision == left_ ? left : right;
  }
  return range;
}

Path MockTree::path_to(Range range) const {
  Path path;
  for (Range at{0, leaves_}; at.size != range.size;) {
    const auto [left, right] = children(at);
    path.push_back(range.first < right.first ? left_ : left_.reversed());
    at = range.first < right.first ? left : right;
  }
  return path;
}

bool MockTree::search(Range range, Time bound) {
  if (!visits_.empty() && bound >= optimum_.makespan)
    for (std::uint64_t leaf = range.first; leaf < range.first + range.size; ++leaf) ++visits_[leaf];
  return bound > optimum_.makespan && seed_ % leaves_ - range.first < range.size;
}

void MockEvaluator::add(const Subtree& subtree) {
  if (stack_.empty()) worked_until_ = clock_;
  stack_.push_back(tree_.range_of(subtree.path));
}

Slice MockEvaluator::explore(Time bound, std::uint64_t max_nodes) {
  const auto due = static_cast<std::uint64_t>(std::max(0.0, clock_ - worked_until_) / leaf_seconds_);
  const std::uint64_t budget = std::min(due, max_nodes);
  Slice slice;
  while (!stack_.empty() && slice.nodes < budget) {
    const MockTree::Range range = stack_.back();
    stack_.pop_back();
    if (range.size > budget - slice.nodes) {
      const auto [left, right] = tree_.children(range);
      stack_.insert(stack_.end(), {right, left});
      continue;
    }
    slice.nodes += range.size;
    if (tree_.search(range, bound)) slice.best = tree_.optimum();
  }
  const double seconds = static_cast<double>(slice.nodes) * leaf_seconds_;
  worked_until_ += seconds;
  slice.effort = static_cast<Effort>(seconds * kSecond);
  return slice;
}

SizeEstimate MockEvaluator::estimate(Time /*bound*/, std::mt19937_64& random) {
  worked_until_ += static_cast<double>(kDiveEffort) / kSecond;
  const bool is_hopeless = wild_estimates_ && random() % 8 == 0;
  return {is_hopeless ? std::numeric_limits<double>::infinity() : static_cast<double>(leaves_left()),
          kDiveEffort};
}

std::vector<Subtree> MockEvaluator::split() {
  std::vector<Subtree> given;
  for (std::size_t index = 0, most = std::min<std::size_t>(stack_.size() / 2, 16); index < most; ++index) {
    given.push_back({tree_.path_to(stack_[index])});
    stack_.erase(stack_.begin() + static_cast<std::ptrdiff_t>(index));
  }
  return given;
}

std::vector<Subtree> MockEvaluator::open() {
  std::vector<Subtree> subtrees;
  subtrees.reserve(stack_.size());
  for (const MockTree::Range range : stack_) subtrees.push_back({tree_.path_to(range)});
  return subtrees;
}

std::uint64_t MockEvaluator::leaves_left() const {
  std::uint64_t leaves = 0;
  for (const MockTree::Range range : stack_) leaves += range.size;
  return leaves;
}

}  // namespace blockshop::simulation
