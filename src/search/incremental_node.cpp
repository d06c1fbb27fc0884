#include "search/incremental_node.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

namespace blockshop {
namespace {

constexpr Effort kArcEffort = 6;
constexpr Effort kPairEffort = 8;

/// Events whose head or tail rose, in the order in which it did.
std::vector<int>& fresh_queue(int event) {
  thread_local std::vector<int> queue;
  queue.assign(1, event);
  return queue;
}

}  // namespace

IncrementalNode::IncrementalNode(const Graph& graph)
    : graph_(&graph),
      completion_(std::make_shared<Completion>(graph)),
      heads_(graph.heads_alone()),
      tails_(graph.events()),
      changed_(graph.machines(), true) {
  assert(graph.is_textbook());
  for (int machine = 0; machine < graph.machines(); ++machine)
    words_per_stay_ = std::max(words_per_stay_, (graph.stays_on(machine).size() + kWordBits - 1) / kWordBits);
  before_.resize(words_per_stay_ * graph.stays());
  after_.resize(before_.size());
  for (int event = graph.events() - 1; event >= 0; --event)
    if (const int next = graph.starting_at(event); next != Graph::kNone)
      tails_[event] = tails_[event + 1] + graph.choice(next).shortest;
  longest_path_ = *std::max_element(heads_.begin(), heads_.end());
}

bool IncrementalNode::is_selected(Decision decision) const {
  const int position = graph_->stay(decision.second).position;
  return (after_[word_of(decision.first, position)] & bit_of(position)) != 0;
}

bool IncrementalNode::is_open(int a, int b) const {
  const Stay& other = graph_->stay(b);
  const std::size_t word = word_of(a, other.position);
  return ((before_[word] | after_[word]) & bit_of(other.position)) == 0 && graph_->stay(a).job != other.job;
}

template <typename Visitor>
bool IncrementalNode::visit_row(const std::vector<std::uint64_t>& rows, int stay, Visitor visit) {
  const std::vector<int>& stays = graph_->stays_on(graph_->stay(stay).machine);
  for (int first = 0; first < std::ssize(stays); first += kWordBits) {
    for (std::uint64_t bits = rows[word_of(stay, first)]; bits != 0; bits &= bits - 1) {
      effort_ += kArcEffort;
      if (!visit(stays[first + std::countr_zero(bits)])) return false;
    }
  }
  return true;
}

// The graph had no positive cycle before the new arc, so it has one exactly if the rise comes back to `from`.
bool IncrementalNode::raise_heads(int from, int to, Time bound) {
  std::vector<int>& queue = fresh_queue(from);
  const auto raise = [&](int event, Time time) {
    if (time <= heads_[event]) return true;
    heads_[event] = time;
    longest_path_ = std::max(longest_path_, time + tails_[event]);
    queue.push_back(event);
    return event != from && longest_path_ < bound;
  };
  if (!raise(to, heads_[from])) return false;
  for (std::size_t next = 1; next < queue.size(); ++next) {
    const int event = queue[next];
    if (const int choice = graph_->starting_at(event); choice != Graph::kNone)
      if (!raise(event + 1, heads_[event] + graph_->choice(choice).shortest)) return false;
    if (const int stay = graph_->leaving_at(event); stay != Graph::kNone) {
      changed_[graph_->stay(stay).machine] = true;
      if (!visit_row(after_, stay, [&](int later) { return raise(graph_->start(later), heads_[event]); }))
        return false;
    }
  }
  return true;
}

void IncrementalNode::raise_tails(int from, int to) {
  std::vector<int>& queue = fresh_queue(to);
  const auto raise = [&](int event, Time time) {
    if (time > tails_[event]) {
      tails_[event] = time;
      queue.push_back(event);
    }
    return true;
  };
  raise(from, tails_[to]);
  for (std::size_t next = 1; next < queue.size(); ++next) {
    const int event = queue[next];
    if (const int choice = graph_->leaving_at(event); choice != Graph::kNone)
      raise(event - 1, tails_[event] + graph_->choice(choice).shortest);
    if (const int stay = graph_->starting_at(event); stay != Graph::kNone) {
      changed_[graph_->stay(stay).machine] = true;
      visit_row(before_, stay, [&](int earlier) { return raise(graph_->leave(earlier), tails_[event]); });
    }
  }
}

// A cycle of length zero raises no head, and all its events have the same one.
bool IncrementalNode::reaches_in_no_time(int from, int to) {
  if (heads_[from] != heads_[to]) return false;
  std::vector<int>& queue = fresh_queue(from);
  const auto reach = [&](int event) {
    if (heads_[event] == heads_[to] && std::find(queue.begin(), queue.end(), event) == queue.end())
      queue.push_back(event);
    return true;
  };
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int event = queue[next];
    if (event == to) return true;
    if (graph_->starting_at(event) != Graph::kNone) reach(event + 1);
    if (const int stay = graph_->leaving_at(event); stay != Graph::kNone)
      visit_row(after_, stay, [&](int later) { return reach(graph_->start(later)); });
  }
  return false;
}

bool IncrementalNode::select(Decision decision, Time bound) {
  const int first = decision.first;
  const int second = decision.second;
  after_[word_of(first, graph_->stay(second).position)] |= bit_of(graph_->stay(second).position);
  before_[word_of(second, graph_->stay(first).position)] |= bit_of(graph_->stay(first).position);
  const int from = graph_->leave(first);
  const int to = graph_->start(second);
  if (!raise_heads(from, to, bound)) return false;
  if (!graph_->swaps() && reaches_in_no_time(to, from)) return false;
  raise_tails(from, to);
  return true;
}

bool IncrementalNode::settle(Time bound) {
  if (longest_path_ >= bound) return false;
  if (std::exchange(settled_under_, bound) != bound) changed_.assign(changed_.size(), true);
  const auto select_if_forced = [&](int a, int b) {
    effort_ += kPairEffort;
    if (heads_[graph_->leave(a)] + tails_[graph_->start(b)] >= bound) return select({b, a}, bound);
    if (heads_[graph_->leave(b)] + tails_[graph_->start(a)] >= bound) return select({a, b}, bound);
    return true;
  };
  for (bool again = true; again;) {
    again = false;
    for (int machine = 0; machine < graph_->machines(); ++machine) {
      if (!changed_[machine]) continue;
      changed_[machine] = false;
      again = true;
      if (!visit_open_pairs(machine, select_if_forced)) return false;
    }
  }
  return true;
}

Completed IncrementalNode::complete(Time bound) {
  effort_ += 2 * exact_effort(*graph_);
  return completion_->run(selection(), {}, bound);
}

Effort IncrementalNode::take_effort() { return std::exchange(effort_, 0); }

std::size_t IncrementalNode::bytes() const { return 2 * (heads_.size() + before_.size()) * sizeof(Time); }

}  // namespace blockshop
