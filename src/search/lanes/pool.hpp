#pragma once

#include <vector>

#include "search/lanes/batch.hpp"
#include "search/path_store.hpp"

namespace blockshop {

/// A node that waits for its lane: its path, and where its parent's heads, tails and selection are.
struct OpenNode {
  static constexpr int kFromRoot = -1;

  PathStore::Id path = PathStore::kRoot;
  int block = kFromRoot;
  std::int16_t lane = 0;
  bool resumed = false;  ///< The block holds the node itself, which was not settled when its batch ended.
  Time bound = 0;
};

/// The paths and blocks behind open nodes, each freed with its last user.
class LanePool {
 public:
  LanePool(const LaneBlock& root, std::size_t bytes)
      : root_(root), max_blocks_(std::max<std::size_t>(bytes / (root.size() * sizeof(CacheLine)), 2)) {}

  PathStore& paths() { return paths_; }
  LaneBlock& block(int id) { return blocks_[id]; }

  LaneSource source(const OpenNode& node) const {
    if (node.block == OpenNode::kFromRoot) return {root_.front().bytes.data(), 0};
    return {blocks_[node.block].front().bytes.data(), node.lane};
  }

  bool over_budget() const { return blocks_.size() - free_.size() > max_blocks_; }

  /// The caller is its one user.
  int new_block() {
    if (free_.empty()) {
      free_.push_back(static_cast<int>(blocks_.size()));
      blocks_.emplace_back(root_.size());
      users_.push_back(0);
    }
    const int id = free_.back();
    free_.pop_back();
    users_[id] = 1;
    return id;
  }

  void keep_block(int id) {
    if (id != OpenNode::kFromRoot) ++users_[id];
  }

  void release_block(int id) {
    if (id != OpenNode::kFromRoot && --users_[id] == 0) free_.push_back(id);
  }

  void keep(const OpenNode& node) {
    paths_.keep(node.path);
    keep_block(node.block);
  }

  void release(const OpenNode& node) {
    paths_.release(node.path);
    release_block(node.block);
  }

  /// Frees the node's share of a block. It will be rebuilt from its path.
  void forget_state(OpenNode& node) {
    release_block(node.block);
    node.block = OpenNode::kFromRoot;
  }

 private:
  const LaneBlock& root_;
  std::size_t max_blocks_;
  PathStore paths_;
  std::vector<LaneBlock> blocks_;
  std::vector<int> users_;
  std::vector<int> free_;
};

}  // namespace blockshop
