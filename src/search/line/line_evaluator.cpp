#include "search/line/line_evaluator.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "model/timing/job_order.hpp"
#include "search/sampling.hpp"

namespace blockshop {
namespace {

constexpr std::size_t kDiveWidth = 32;
constexpr Effort kChildEffort = 8;

/// By job: those that a subtree's decisions put before it.
using Predecessors = std::array<JobSet, TailTable::kMaxJobs>;

struct Prefix {
  std::array<std::uint8_t, TailTable::kMaxJobs> jobs;
  int length;
  JobSet rest;
  int subtree;  // the index of its Predecessors
  Time bound;
};

/// Open nodes, each with the times at which its jobs have left the machines.
class Stack {
 public:
  explicit Stack(int machines) : machines_(machines) {}

  std::size_t size() const { return nodes_.size(); }
  const Prefix& operator[](std::size_t index) const { return nodes_[index]; }
  std::span<const Time> profile(std::size_t index) const {
    return {&profiles_[index * machines_], machines_};
  }

  void push(const Prefix& node, std::span<const Time> profile) {
    nodes_.push_back(node);
    profiles_.insert(profiles_.end(), profile.begin(), profile.end());
  }
  void shrink_to(std::size_t size) {
    nodes_.resize(size);
    profiles_.resize(size * machines_);
  }

 private:
  std::size_t machines_;
  std::vector<Prefix> nodes_;
  std::vector<Time> profiles_;
};

class LineEvaluator final : public EstimatingEvaluator {
 public:
  explicit LineEvaluator(std::shared_ptr<TailTable> table)
      : table_(std::move(table)),
        graph_(table_->graph()),
        machines_(graph_.machines()),
        stack_(machines_),
        parent_(machines_ + 1),
        child_(machines_) {
    for (int stay = 0; stay < graph_.stays(); ++stay) durations_.push_back(graph_.stay(stay).duration);
  }

  void add(const Subtree& subtree) override {
    if (empty()) subtrees_.clear();
    Predecessors& before = subtrees_.emplace_back();
    for (const Decision decision : subtree.path)
      before[graph_.stay(decision.second).job] |= JobSet{1} << graph_.stay(decision.first).job;
    const JobSet all = (JobSet{1} << graph_.jobs()) - 1;
    stack_.push({{}, 0, all, static_cast<int>(subtrees_.size()) - 1, subtree.bound},
                std::vector<Time>(machines_));
  }

  Slice explore(Time bound, std::uint64_t max_nodes) override {
    if (!table_->is_full()) return {.effort = 1 + table_->fill(kSliceEffort)};
    Slice slice;
    for (; !empty() && slice.nodes < max_nodes && slice.effort < kSliceEffort; ++slice.nodes) {
      const Prefix node = take(stack_, stack_.size() - 1);
      stack_.shrink_to(stack_.size() - 1);
      slice.effort += expand(node, bound, stack_);
      if (node.rest != 0 || parent_[machines_ - 1] >= bound) continue;
      const JobOrder order(node.jobs.begin(), node.jobs.begin() + node.length);
      slice.best = make_schedule(graph_, orders_of(graph_, order)).value();
      bound = slice.best->makespan;
    }
    return slice;
  }

  // Stochastic enumeration, level by level, as on lanes.
  SizeEstimate estimate(Time bound, std::mt19937_64& random) override {
    // Until the table is full, the work on it is all that is known.
    if (!table_->is_full())
      return {static_cast<double>(table_->effort_left()) / effort_of(graph_.jobs() / 2), kSliceEffort};
    SizeEstimate estimate{.effort = 1};
    Stack level(machines_);
    std::vector<SampledNode> samples;
    for (int length = 0; length <= graph_.jobs(); ++length) {
      for (std::size_t index = 0; index < stack_.size(); ++index) {
        if (stack_[index].length != length) continue;
        level.push(stack_[index], stack_.profile(index));
        samples.emplace_back();
      }
      thin_out(samples, kDiveWidth, random);
      Stack children(machines_);
      std::vector<SampledNode> child_samples;
      for (std::size_t index = 0; index < level.size(); ++index) {
        if (samples[index].stands_for == 0) continue;
        estimate.nodes += samples[index].stands_for;
        estimate.effort += 4 * expand(take(level, index), bound, children);
        while (child_samples.size() < children.size())
          child_samples.push_back({samples[index].stands_for, bound - children[child_samples.size()].bound});
      }
      level = std::move(children);
      samples = std::move(child_samples);
    }
    return estimate;
  }

  // Every second of the shallowest nodes.
  std::vector<Subtree> split() override {
    std::vector<Subtree> given;
    Stack kept(machines_);
    for (std::size_t index = 0; index < stack_.size(); ++index) {
      if (index % 2 == 0 && index + 1 < stack_.size() && stack_[index].length == stack_[0].length) {
        given.push_back(subtree_of(stack_[index]));
      } else {
        kept.push(stack_[index], stack_.profile(index));
      }
    }
    stack_ = std::move(kept);
    return given;
  }

  std::vector<Subtree> open() override {
    std::vector<Subtree> subtrees;
    subtrees.reserve(stack_.size());
    for (std::size_t index = 0; index < stack_.size(); ++index) subtrees.push_back(subtree_of(stack_[index]));
    return subtrees;
  }

  bool empty() const override { return stack_.size() == 0; }
  void clear() override { stack_.shrink_to(0); }

 private:
  Effort effort_of(int children) const { return (1 + children) * (kChildEffort + machines_); }

  /// Puts the node's profile into parent_.
  Prefix take(const Stack& stack, std::size_t index) {
    std::ranges::copy(stack.profile(index), parent_.begin());
    return stack[index];
  }

  Effort expand(const Prefix& node, Time bound, Stack& children) {
    if (node.bound >= bound) return effort_of(0);
    for (JobSet jobs = node.rest; jobs != 0; jobs &= jobs - 1)
      __builtin_prefetch(table_->tails(node.rest ^ (jobs & -jobs)));
    const Predecessors& before = subtrees_[node.subtree];
    const Time resolution = table_->resolution();
    for (JobSet jobs = node.rest; jobs != 0; jobs &= jobs - 1) {
      const int job = std::countr_zero(jobs);
      if ((before[job] & node.rest) != 0) continue;
      const JobSet rest = node.rest ^ JobSet { 1 } << job;
      const std::uint16_t* tails = table_->tails(rest);
      const Time* durations = &durations_[job * machines_];
      Time time = parent_[0];
      Time least = node.bound;
      for (int machine = 0; machine < machines_; ++machine) {
        child_[machine] = time = std::max(time + durations[machine], parent_[machine + 1]);
        least = std::max(least, time + tails[machine] * resolution);
      }
      if (least >= bound) continue;
      Prefix child{node.jobs, node.length + 1, rest, node.subtree, least};
      child.jobs[node.length] = static_cast<std::uint8_t>(job);
      children.push(child, child_);
    }
    return effort_of(std::popcount(node.rest));
  }

  /// The decisions are those of the first machine.
  Subtree subtree_of(const Prefix& node) const {
    Subtree subtree{.bound = node.bound};
    const auto put_before = [&](int first, int second) {
      subtree.path.push_back({graph_.first_stay(first), graph_.first_stay(second)});
    };
    for (int position = 1; position < node.length; ++position)
      put_before(node.jobs[position - 1], node.jobs[position]);
    for (JobSet jobs = node.rest; jobs != 0; jobs &= jobs - 1) {
      const int job = std::countr_zero(jobs);
      if (node.length > 0) put_before(node.jobs[node.length - 1], job);
      for (JobSet earlier = subtrees_[node.subtree][job] & node.rest; earlier != 0; earlier &= earlier - 1)
        put_before(std::countr_zero(earlier), job);
    }
    return subtree;
  }

  std::shared_ptr<TailTable> table_;
  const Graph& graph_;
  int machines_;
  std::vector<Predecessors> subtrees_;
  Stack stack_;
  std::vector<Time> parent_;  // with a last machine that is always free
  std::vector<Time> child_;
  std::vector<Time> durations_;  // by job and machine
};

}  // namespace

std::unique_ptr<EstimatingEvaluator> make_line_evaluator(std::shared_ptr<TailTable> table) {
  return std::make_unique<LineEvaluator>(std::move(table));
}

}  // namespace blockshop
