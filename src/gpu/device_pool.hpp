#pragma once

#include <cstdint>
#include <vector>

#include "gpu/sizing.hpp"
#include "search/evaluator.hpp"

namespace blockshop::gpu {

/// A node of the last round, read back in full to be compared with the reference.
struct Inspected {
  Fate fate = Fate::pruned;
  Time longest_path = 0;
  std::vector<Time> heads;
  std::vector<Time> tails;
  std::vector<Word> before;
  std::vector<Word> after;
};

/// A stack of open nodes in a GPU's memory. Every method may throw MachineError, which leaves it unusable.
class DevicePool {
 public:
  DevicePool(const Graph& graph, Time horizon, const Gpu& gpu, const PoolLimits& limits);

  /// Moves subtrees from the back of `waiting` to the top of the stack, as many as fit well. An empty pool
  /// takes at least one.
  void push(std::vector<Subtree>& waiting);

  /// Runs rounds of bounding and branching, with no word between host and device. Leaves Slice::effort zero.
  Slice run(int rounds, Time bound, std::uint64_t max_nodes);

  /// Removes at least one and at most `count` subtrees from the bottom of the stack, which is not empty.
  std::vector<Subtree> take_bottom(int count);

  /// From the bottom to the top.
  std::vector<Subtree> list(std::size_t max_decisions);

  /// The nodes that a run of one round has just bounded, from the lowest to the top.
  std::vector<Inspected> inspect(int nodes);

  void clear();
  int size() const { return counters_.open; }
  const Sizing& sizing() const { return sizing_; }
  const Tables& tables() const { return tables_; }
  [[noreturn]] void fail(const std::string& cause) const { stream_.fail(cause); }

 private:
  void send_counters();
  void fetch_counters();
  std::vector<Entry> fetch_bottom(int count);
  void launch_on_parcels(Kernel kernel, const std::vector<Parcel>& parcels);
  Schedule fetch_best();

  Stream stream_;
  Tables tables_;
  Sizing sizing_;
  Pool pool_{};
  Counters counters_{};
};

}  // namespace blockshop::gpu
