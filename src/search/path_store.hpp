#pragma once

#include <span>
#include <vector>

#include "model/graph/subtree.hpp"

namespace blockshop {

/// The paths of a pool's open nodes, as a tree, so that a child costs one entry however deep it is.
class PathStore {
 public:
  using Id = int;
  static constexpr Id kRoot = 0;

  PathStore() { clear(); }

  /// Each id that these return or keep must be released once.
  Id extend(Id parent, Decision decision) {
    keep(parent);
    const Entry entry{decision, parent, depth(parent) + 1, 1};
    if (free_ == kRoot) {
      entries_.push_back(entry);
      return static_cast<Id>(entries_.size()) - 1;
    }
    const Id id = free_;
    free_ = entries_[id].parent;
    entries_[id] = entry;
    return id;
  }
  Id insert(const Path& path);
  void keep(Id id) { entries_[id].users += id == kRoot ? 0 : 1; }

  void release(Id id) {
    while (id != kRoot && --entries_[id].users == 0) {
      const Id parent = entries_[id].parent;
      entries_[id].parent = free_;
      free_ = id;
      id = parent;
    }
  }

  int depth(Id id) const { return entries_[id].depth; }
  Id parent(Id id) const { return entries_[id].parent; }
  Decision last(Id id) const { return entries_[id].decision; }
  Path path(Id id) const;
  void clear();

  struct Open {
    Id id;
    Time bound;
  };
  /// The nodes as subtrees. Ancestors stand in for the deepest if they would hold more than `max_decisions`.
  std::vector<Subtree> cover(std::span<const Open> nodes, std::size_t max_decisions) const;

 private:
  struct Entry {
    Decision decision;
    Id parent;  // or the next free entry
    int depth;
    int users;
  };

  std::vector<Entry> entries_;
  Id free_ = kRoot;
};

}  // namespace blockshop
