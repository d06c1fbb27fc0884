#include "gpu/audit.hpp"

#include <algorithm>
#include <array>
#include <random>

#include "gpu/listing.hpp"
#include "search/incremental_node.hpp"
#include "search/lanes/batch.hpp"
#include "search/node.hpp"

namespace blockshop::gpu {
namespace {

class Auditor {
 public:
  Auditor(DevicePool& pool, Time bound, AuditTally& tally)
      : pool_(pool),
        tally_(tally),
        graph_(pool.graph()),
        shop_(pool.tables().shop()),
        bound_(bound),
        lanes_(graph_, pool.highest_bound(), {.min_lane_bytes = lane_bytes_of(pool.variant())}),
        weights_(graph_),
        block_(lanes_.root().size()) {}

  /// Follows the search's own choices, to either side, until both sides are dead or a leaf is reached.
  Path dive(int max_depth, std::mt19937_64& random) {
    LaneBatch lanes(graph_, bound_, {});
    BranchWeights weights(graph_);
    std::array<LaneBlock, 2> blocks{lanes.root(), lanes.root()};
    Path path;
    Branching branching{};
    const auto lives = [&] {
      const LaneSource parent{blocks[0].front().bytes.data(), 0};
      lanes.load({&parent, 1}, blocks[1]);
      if (!path.empty()) lanes.select(0, path.back());
      LaneSweep outcome = lanes.settle(bound_, 0, kAllLanes, weights);
      while (outcome.moving != 0) outcome = lanes.settle(bound_, 0, kAllLanes, weights);
      return ((outcome.dead | lanes.choose(bound_, weights, {&branching, 1})) & 1U) == 0;
    };
    for (bool is_alive = lives(); is_alive && !branching.is_leaf && std::ssize(path) < max_depth;) {
      blocks[0].swap(blocks[1]);
      path.push_back(random() % 2 == 0 ? branching.decision : branching.decision.reversed());
      if (lives()) continue;
      path.back() = path.back().reversed();
      is_alive = lives();
    }
    return path;
  }

  /// Calls `check` for each path, with its node if that lived.
  template <typename Check>
  void inspect(const std::vector<Subtree>& subtrees, bool beyond_node, Check check) {
    for (std::vector<Subtree> left = subtrees; !left.empty();) {
      const std::size_t end = left.size();
      const std::vector<Inspected> lived = pool_.inspect(left, bound_, beyond_node);
      for (const Subtree& subtree : std::span(subtrees).first(end).subspan(left.size())) {
        const auto found = std::ranges::find(lived, subtree.path, &Inspected::path);
        check(subtree.path, found == lived.end() ? nullptr : &*found);
        ++(found == lived.end()                ? tally_.pruned
           : found->entry.stage == Stage::leaf ? tally_.leaves
                                               : tally_.branched);
      }
    }
  }

  void compare_with_lanes(const Path& path, const Inspected* found) {
    const LaneSource root{lanes_.root().front().bytes.data(), 0};
    lanes_.load({&root, 1}, block_);
    for (const Decision decision : path) lanes_.select(0, decision);
    const LaneSweep outcome = lanes_.settle(bound_, audit_stragglers(shop_), kAllLanes, weights_);
    Branching branching{};
    if (((outcome.dead | lanes_.choose(bound_, weights_, {&branching, 1})) & 1U) != 0)
      return expect_dead(found);
    expect(found != nullptr, "whether a node is pruned");
    expect(std::ranges::equal(found->rows, lanes_.rows_of(0)), "a head, a tail or a selection");
    expect(found->entry.bound == branching.value, "a bound");
    const Stage stage = outcome.moving != 0 ? Stage::doubtful
                        : branching.is_leaf ? Stage::leaf
                                            : Stage::decided;
    expect(found->entry.stage == stage, "whether a node is a leaf");
    // Conflicts are scored in floating point, which a GPU rounds in its own way.
    expect(stage != Stage::decided || shop_.has_conflicts || found->entry.decision == branching.decision,
           "the pair to branch on");
  }

  void compare_with_reference(const Path& path, const Inspected* found) {
    const std::optional<IncrementalNode> node = settled_node<IncrementalNode>(graph_, path, bound_);
    if (!node) return expect_dead(found);
    expect(found != nullptr, "whether a node is pruned");
    if (found->entry.stage == Stage::doubtful) return;
    expect(found->entry.bound == node->value(), "a bound");
    for (int event = 0; event < graph_.events(); ++event)
      expect(found->rows[shop_.events[event].head] == node->head(event) &&
                 found->rows[shop_.events[event].tail] == node->tail(event),
             "a head or a tail");
    const Selection is_selected = pool_.tables().selection_of(found->rows);
    bool has_open_pair = false;
    for (int a = 0; a < graph_.stays(); ++a) {
      for (const int b : graph_.stays_on(graph_.stay(a).machine)) {
        if (graph_.stay(a).job == graph_.stay(b).job) continue;
        expect(is_selected({a, b}) == node->is_selected({a, b}), "a selection");
        has_open_pair = has_open_pair || node->is_open(a, b);
      }
    }
    const Decision chosen = found->entry.decision;
    expect(found->entry.stage == (has_open_pair ? Stage::decided : Stage::leaf), "whether a node is a leaf");
    if (!has_open_pair) return;
    check_decision(graph_, chosen);
    expect(node->is_open(chosen.first, chosen.second), "the pair to branch on");
  }

 private:
  void expect(bool agrees, const char* subject) const {
    if (!agrees) pool_.fail(std::string("it disagrees with the reference on ") + subject);
  }

  /// A device leaves the exact test for cycles to the host, and need not have settled yet.
  void expect_dead(const Inspected* found) const {
    expect(
        found == nullptr || found->entry.stage == Stage::doubtful || pool_.has_forbidden_cycle(found->rows),
        "whether a node is pruned");
  }

  DevicePool& pool_;
  AuditTally& tally_;
  const Graph& graph_;
  const LaneShop& shop_;
  Time bound_;
  LaneBatch lanes_;
  BranchWeights weights_;
  LaneBlock block_;
};

}  // namespace

void audit(DevicePool& pool, const AuditPlan& plan, AuditTally& tally) {
  std::mt19937_64 random(plan.seed);
  Auditor auditor(pool, plan.bound, tally);
  const Path dive = auditor.dive(plan.max_depth, random);
  std::vector<Subtree> subtrees{{dive}};
  while (std::ssize(subtrees) < std::min<std::ptrdiff_t>(plan.paths, 2 * std::ssize(dive))) {
    Path path(dive.begin(), dive.begin() + 1 + static_cast<std::ptrdiff_t>(random() % dive.size()));
    // One reversed decision further up may contradict those below it.
    Decision& changed = random() % 2 == 0 ? path.back() : path[random() % path.size()];
    if (random() % 3 != 0) changed = changed.reversed();
    subtrees.push_back({std::move(path)});
  }
  if (!pool.graph().is_textbook() || pool.graph().arcs() <= plan.most_serial_arcs)
    auditor.inspect(subtrees, true, [&](const Path& path, const Inspected* found) {
      auditor.compare_with_lanes(path, found);
    });
  if (!pool.graph().is_textbook()) return;
  auditor.inspect(subtrees, false, [&](const Path& path, const Inspected* found) {
    auditor.compare_with_reference(path, found);
  });
}

}  // namespace blockshop::gpu
