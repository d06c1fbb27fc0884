#include "search/sequential.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "search/branch_weights.hpp"
#include "search/incremental_node.hpp"
#include "search/node.hpp"
#include "search/path_store.hpp"

namespace blockshop {
namespace {

constexpr Effort kScoreEffort = 6;

template <typename AnyNode>
class Sequential final : public Evaluator {
 public:
  Sequential(const Graph& graph, std::size_t pool_bytes, KnownPlan* known_plan)
      : graph_(graph),
        known_plan_(known_plan),
        root_(graph),
        weights_(graph),
        max_bounded_(2 + pool_bytes / root_.bytes()) {}

  void add(const Subtree& subtree) override { pool_.push_back({paths_.insert(subtree.path), subtree.bound}); }

  Slice explore(Time bound, std::uint64_t max_nodes) override {
    bound_ = bound;
    while (!pool_.empty() && slice_.nodes < max_nodes && slice_.effort < kSliceEffort) {
      Entry entry = std::move(pool_.back());
      pool_.pop_back();
      if (!entry.node) {
        bound_from_root(entry);
      } else if (entry.node->settle(bound_)) {
        expand(entry, max_nodes);
      }
      paths_.release(entry.path);
      // The budget holds the nodes near the top. The others are rebuilt from their paths.
      for (std::size_t index = pool_.size(); index > max_bounded_ && index + 2 > pool_.size(); --index)
        pool_[index - max_bounded_ - 1].node.reset();
    }
    return std::exchange(slice_, {});
  }

  std::vector<Subtree> split() override {
    if (pool_.size() < 2) return {};
    std::vector<Subtree> given{{paths_.path(pool_.front().path), pool_.front().bound}};
    paths_.release(pool_.front().path);
    pool_.erase(pool_.begin());
    return given;
  }

  std::vector<Subtree> open() override {
    std::vector<PathStore::Open> nodes;
    nodes.reserve(pool_.size());
    for (const Entry& entry : pool_) nodes.push_back({entry.path, entry.bound});
    return paths_.cover(nodes, kMaxListedDecisions);
  }

  bool empty() const override { return pool_.empty(); }

  void clear() override {
    pool_.clear();
    paths_.clear();
  }

 private:
  struct Entry {
    PathStore::Id path;
    Time bound;
    std::optional<AnyNode> node;  // empty until it is bounded
  };

  bool must_keep_known_plan(PathStore::Id path) const {
    return known_plan_ != nullptr && known_plan_->lies_below(paths_.path(path), bound_);
  }

  void bound_from_root(const Entry& entry) {
    AnyNode node = root_;
    const Path path = paths_.path(entry.path);
    const auto select = [&](Decision decision) { return node.select(decision, bound_); };
    paths_.keep(entry.path);
    const bool alive = std::all_of(path.begin(), path.end(), select);
    finish_bounding(entry.path, entry.bound, std::move(node), alive);
  }

  void expand(Entry& parent, std::uint64_t max_nodes) {
    std::optional<Decision> decision = choose(*parent.node);
    if (!decision) {
      Completed completed = parent.node->complete(bound_);
      if (must_keep_known_plan(parent.path)) known_plan_->check(completed);
      if (completed.plan) bound_ = slice_.best.emplace(std::move(*completed.plan)).value;
      decision = completed.branch;
    }
    if (!decision) return;
    const std::size_t siblings = pool_.size();
    push_child(parent, *decision, *parent.node, max_nodes);
    push_child(parent, decision->reversed(), std::move(*parent.node), max_nodes);
    if (pool_.size() == siblings + 2 && pool_[siblings].bound > pool_.back().bound)
      std::swap(pool_[siblings], pool_.back());
  }

  void push_child(const Entry& parent, Decision decision, AnyNode node, std::uint64_t max_nodes) {
    const PathStore::Id path = paths_.extend(parent.path, decision);
    if (slice_.nodes == max_nodes) {
      pool_.push_back({path, parent.bound});
      return;
    }
    const bool selected = node.select(decision, bound_);
    weights_.record_child(decision, !finish_bounding(path, parent.bound, std::move(node), selected));
  }

  /// Takes over the path, and returns whether the node went into the pool.
  bool finish_bounding(PathStore::Id path, Time known_bound, AnyNode node, bool alive) {
    alive = alive && node.settle(bound_);
    if (must_keep_known_plan(path))
      known_plan_->check({alive, [&](int event) { return node.head(event); },
                          [&](int event) { return alive ? node.latest(event) : kNoBound; },
                          [&](Decision decision) { return node.is_selected(decision); }});
    ++slice_.nodes;
    slice_.effort += node.take_effort() + static_cast<Effort>(node.bytes() / 8);
    weights_.count_nodes(1);
    if (alive) {
      pool_.push_back({path, std::max(known_bound, node.value()), std::move(node)});
      return true;
    }
    for (int event = 0; event < graph_.events(); ++event)
      if (node.head(event) + node.tail(event) >= bound_) ++weights_.blame()[event];
    paths_.release(path);
    return false;
  }

  /// The open pair of least weighted slack. Slacks say little of a sum, so under one Completion names every
  /// decision.
  std::optional<Decision> choose(const AnyNode& node) {
    if (graph_.is_sum()) return std::nullopt;
    std::optional<Decision> branching;
    double least = std::numeric_limits<double>::infinity();
    for (int machine = 0; machine < graph_.machines(); ++machine) {
      node.visit_open_pairs(machine, [&](int a, int b) {
        const Time slack = bound_ - node.head(graph_.leave(a)) - node.tail(graph_.start(b));
        const Time other_slack = bound_ - node.head(graph_.leave(b)) - node.tail(graph_.start(a));
        const double score = static_cast<double>(slack + other_slack) * weights_.weight({a, b});
        slice_.effort += kScoreEffort;
        if (score < least) {
          least = score;
          branching = {a, b};
        }
        return true;
      });
    }
    return branching;
  }

  const Graph& graph_;
  KnownPlan* known_plan_;
  const AnyNode root_;
  BranchWeights weights_;
  std::size_t max_bounded_;
  PathStore paths_;
  std::vector<Entry> pool_;
  Time bound_ = 0;
  Slice slice_;
};

}  // namespace

std::unique_ptr<Evaluator> make_sequential_evaluator(const Graph& graph, std::size_t pool_bytes,
                                                     KnownPlan* known_plan) {
  if (graph.is_textbook())
    return std::make_unique<Sequential<IncrementalNode>>(graph, pool_bytes, known_plan);
  return std::make_unique<Sequential<Node>>(graph, pool_bytes, known_plan);
}

}  // namespace blockshop
