#include "gpu/audit.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <random>

#include "search/node.hpp"

namespace blockshop::gpu {
namespace {

constexpr std::size_t kEveryDecision = std::numeric_limits<std::size_t>::max();

/// Orders random pairs as they would come if each job began at a random time and never waited. That is nearly
/// a plan, so paths get deep before they meet a deadlock or the bound.
Path random_path(const Tables& tables, const AuditPlan& plan, std::mt19937_64& random) {
  const Graph& graph = *tables.graph;
  std::vector<Time> release(graph.jobs());
  for (Time& time : release)
    time = static_cast<Time>(random() % (std::max<Time>(plan.bound - tables.longest_job, 0) + 1));
  const auto start = [&](int stay) {
    return release[graph.stay(stay).job] + tables.root_heads[graph.start(stay)];
  };
  const auto most = static_cast<unsigned>(std::min(plan.max_depth, tables.pairs));
  const auto depth = (random() % (most + 1)) >> (random() % (std::bit_width(most) / 2 + 1));
  Path path;
  for (std::uint64_t draw = 0; draw < depth; ++draw) {
    const int a = static_cast<int>(random() % graph.stays());
    const std::vector<int>& peers = graph.stays_on(graph.stay(a).machine);
    const int b = peers[random() % peers.size()];
    if (graph.stay(a).job != graph.stay(b).job)
      path.push_back(start(a) <= start(b) ? Decision{a, b} : Decision{b, a});
  }
  return path;
}

class Auditor {
 public:
  Auditor(DevicePool& pool, AuditTally& tally) : pool_(pool), graph_(*pool.tables().graph), tally_(tally) {}

  void check_round(Time bound, int max_batch) {
    const std::vector<Subtree> before = pool_.list(kEveryDecision);
    const Slice slice = pool_.run(1, bound, max_batch);
    const std::vector<Subtree> after = pool_.list(kEveryDecision);
    expect(slice.nodes > 0 && slice.nodes <= before.size(), "the number of nodes");
    auto parent = before.end() - static_cast<std::ptrdiff_t>(slice.nodes);
    auto [unmatched, child] = std::mismatch(before.begin(), parent, after.begin(), after.end());
    expect(unmatched == parent, "the nodes that wait");

    Time shortest = bound;
    for (const Inspected& found : pool_.inspect(static_cast<int>(slice.nodes))) {
      const std::optional<Node> node = settled_node(graph_, parent->path, bound);
      expect(node.has_value() == (found.fate != Fate::pruned), "whether a node is pruned");
      if (!node) {
        ++tally_.pruned;
      } else if (check_state(*node, found)) {
        expect(found.fate == Fate::branched && after.end() - child >= 2, "whether a node has children");
        check_children(*node, parent->path, child[0], child[1]);
        child += 2;
        ++tally_.branched;
      } else {
        expect(found.fate == Fate::leaf, "whether a node is a leaf");
        shortest = std::min(shortest, node->longest_path());
        ++tally_.leaves;
      }
      ++parent;
    }
    expect(child == after.end(), "the number of children");
    expect(slice.best ? slice.best->makespan <= shortest && shortest < bound : shortest == bound,
           "the best plan");
  }

  void expect(bool agrees, const char* subject) const {
    if (!agrees) pool_.fail(std::string("it disagrees with the reference on ") + subject);
  }

 private:
  /// Returns whether a pair is open.
  bool check_state(const Node& node, const Inspected& found) const {
    expect(found.longest_path == node.longest_path(), "a longest path");
    for (int event = 0; event < graph_.events(); ++event)
      expect(found.heads[event] == node.head(event) && found.tails[event] == node.tail(event),
             "a head or a tail");
    bool has_open_pair = false;
    for (int a = 0; a < graph_.stays(); ++a) {
      for (const int b : graph_.stays_on(graph_.stay(a).machine)) {
        const bool selected = node.is_selected({a, b});
        expect(pool_.tables().has_bit(found.after.data(), a, b) == selected &&
                   pool_.tables().has_bit(found.before.data(), b, a) == selected,
               "a selection");
        has_open_pair = has_open_pair || node.is_open(a, b);
      }
    }
    return has_open_pair;
  }

  void check_children(const Node& node, const Path& path, const Subtree& lower, const Subtree& upper) const {
    for (const Subtree* child : {&lower, &upper}) {
      expect(
          child->path.size() == path.size() + 1 && std::equal(path.begin(), path.end(), child->path.begin()),
          "a child's path");
      const auto [first, second, kind] = child->path.back();
      expect(node.is_open(first, second), "the pair to branch on");
      const Time through = node.head(graph_.leave(first)) + node.tail(graph_.start(second));
      expect(child->bound == std::max(node.longest_path(), through), "a child's bound");
    }
    expect(lower.path.back() == upper.path.back().reversed(), "the two orders of a pair");
  }

  DevicePool& pool_;
  const Graph& graph_;
  AuditTally& tally_;
};

}  // namespace

void audit(DevicePool& pool, const AuditPlan& plan, AuditTally& tally) {
  std::mt19937_64 random(plan.seed);
  std::vector<Subtree> paths(plan.paths);
  for (Subtree& subtree : paths) subtree.path = random_path(pool.tables(), plan, random);
  std::vector<Subtree> waiting = paths;
  pool.push(waiting);
  paths.erase(paths.begin(), paths.begin() + std::ssize(waiting));

  Auditor auditor(pool, tally);
  auditor.expect(pool.list(kEveryDecision) == paths, "the paths that it was given");
  for (int round = 0; round < plan.rounds && pool.size() > 0; ++round)
    auditor.check_round(std::max<Time>(plan.bound - round * plan.bound_step, 0), plan.max_batch);
  if (pool.size() > 0) {
    const Subtree bottom = pool.list(kEveryDecision).front();
    auditor.expect(pool.take_bottom(1).front() == bottom, "the subtree that it gives away");
  }
  pool.clear();
}

}  // namespace blockshop::gpu
