#pragma once

#include <numeric>
#include <vector>

namespace blockshop {

/// Union and find.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

  /// The same item for all of one set.
  int root(int item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }

  /// False if they were in one set already.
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
