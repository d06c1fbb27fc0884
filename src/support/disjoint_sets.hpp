#pragma once

#include <numeric>
#include <vector>

namespace blockshop {

/// A union-find structure over the numbers from 0 to `size` - 1.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

  /// The item that represents the set of `item`.
  int root(int item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }

  /// Merges the sets of `a` and `b`. Returns false if both were in one set already.
  bool join(int a, int b) {
    a = root(a);
    b = root(b);
    parents_[a] = b;
    return a != b;
  }

 private:
  std::vector<int> parents_;
};

}  // namespace blockshop
