#pragma once

#include <bit>
#include <cstdint>
#include <memory>
#include <vector>

#include "model/graph/graph.hpp"
#include "model/graph/subtree.hpp"
#include "model/timing/schedule.hpp"
#include "search/completion.hpp"
#include "support/effort.hpp"

namespace blockshop {

/// The node of the paper's sequential search, for textbook graphs. It reaches the state that Node does, but
/// passes on only what each new decision changes.
///
/// A head is the longest path from the source to an event, a tail the longest from it to the sink. A node is
/// settled when these fit its selection and immediate selection adds nothing: for every two stays a, b of
/// different jobs on one machine with head(leave a) + tail(start b) >= bound, b is before a. That state is
/// unique, whatever the order of the updates.
class IncrementalNode {
 public:
  /// The root, with nothing selected. The graph must outlive the node.
  explicit IncrementalNode(const Graph& graph);

  /// Both return false if no plan below `bound` is left: a path reaches it, or there is a cycle that the swap
  /// rule forbids. The node is then of no further use.
  bool select(Decision decision, Time bound);
  bool settle(Time bound);

  Time head(int event) const { return heads_[event]; }
  Time tail(int event) const { return tails_[event]; }
  Time latest(int event) const { return settled_under_ - 1 - tails_[event]; }
  /// The longest path. No plan of a settled node is better.
  Time value() const { return longest_path_; }
  bool is_selected(Decision decision) const;
  /// Whether two stays of one machine belong to different jobs and have no order yet.
  bool is_open(int a, int b) const;

  /// Calls `visit(a, b)` for each open pair of a machine's stays, until it returns false. It may select
  /// as it goes.
  template <typename Visitor>
  bool visit_open_pairs(int machine, Visitor visit) const {
    const std::vector<int>& stays = graph_->stays_on(machine);
    for (int position = 1; position < std::ssize(stays); ++position) {
      const int a = stays[position];
      for (int first = 0; first < position; first += kWordBits) {
        std::uint64_t open = ~(before_[word_of(a, first)] | after_[word_of(a, first)]);
        if (position - first < kWordBits) open &= (std::uint64_t{1} << (position - first)) - 1;
        for (; open != 0; open &= open - 1) {
          const int b = stays[first + std::countr_zero(open)];
          if (graph_->stay(a).job != graph_->stay(b).job && !visit(a, b)) return false;
        }
      }
    }
    return true;
  }

  /// Closes a settled node, or names a decision to branch on.
  Completed complete(Time bound);

  /// The work done since the last call.
  Effort take_effort();

  std::size_t bytes() const;

 private:
  static constexpr int kWordBits = 64;

  std::size_t word_of(int stay, int position) const { return stay * words_per_stay_ + position / kWordBits; }
  static std::uint64_t bit_of(int position) { return std::uint64_t{1} << (position % kWordBits); }
  template <typename Visitor>
  bool visit_row(const std::vector<std::uint64_t>& rows, int stay, Visitor visit);
  bool raise_heads(int from, int to, Time bound);
  void raise_tails(int from, int to);
  bool reaches_in_no_time(int from, int to);

  Selection selection() const {
    return [this](Decision decision) { return is_selected(decision); };
  }

  const Graph* graph_;
  std::shared_ptr<Completion> completion_;  // shared by the copies of a root, so they stay on its thread
  std::size_t words_per_stay_ = 0;
  std::vector<Time> heads_;
  std::vector<Time> tails_;
  std::vector<std::uint64_t> before_;  // per stay, a bit for each position on its machine
  std::vector<std::uint64_t> after_;
  std::vector<bool> changed_;  // by machine: whether immediate selection must look again
  Time settled_under_ = 0;
  Time longest_path_ = 0;
  Effort effort_ = 0;
};

}  // namespace blockshop
