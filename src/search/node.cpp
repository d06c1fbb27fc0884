#include "search/node.hpp"

#include <algorithm>
#include <bit>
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

Node::Node(const Graph& graph)
    : graph_(&graph),
      completion_(std::make_shared<Completion>(graph)),
      heads_(graph.events()),
      tails_(graph.events()),
      changed_(graph.machines(), true) {
  for (int machine = 0; machine < graph.machines(); ++machine)
    words_per_stay_ = std::max(words_per_stay_, (graph.stays_on(machine).size() + kWordBits - 1) / kWordBits);
  before_.resize(words_per_stay_ * graph.stays());
  after_.resize(before_.size());
  for (int event = 0; event < graph.events(); ++event) {
    heads_[event] = graph.earliest(event);
    if (const int before = graph.leaving_at(event); before != Graph::kNone)
      heads_[event] = std::max(heads_[event], heads_[event - 1] + graph.choice(before).shortest);
  }
  for (int event = graph.events() - 1; event >= 0; --event)
    if (const int next = graph.starting_at(event); next != Graph::kNone)
      tails_[event] = tails_[event + 1] + graph.choice(next).shortest;
  longest_path_ = *std::max_element(heads_.begin(), heads_.end());
}

bool Node::is_fixed_order(Decision decision) const {
  return decision.kind == Decision::kOrder && graph_->is_fixed(decision.first) &&
         graph_->is_fixed(decision.second);
}

Time Node::time_bound(Time bound) const {
  return graph_->objective() == Objective::makespan ? bound : graph_->horizon() + 1;
}

bool Node::is_selected(Decision decision) const {
  if (!is_fixed_order(decision)) return others_.contains(decision);
  const int position = graph_->stay(decision.second).position;
  return (after_[word_of(decision.first, position)] & bit_of(position)) != 0;
}

bool Node::is_open(int a, int b) const {
  const Stay& other = graph_->stay(b);
  const std::size_t word = word_of(a, other.position);
  return ((before_[word] | after_[word]) & bit_of(other.position)) == 0 && graph_->stay(a).job != other.job;
}

template <typename Visitor>
bool Node::visit_row(const std::vector<std::uint64_t>& rows, int stay, Visitor visit) {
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
bool Node::raise_heads(int from, int to, Time bound) {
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
    if (const int stay = graph_->fixed_stay(graph_->leaving_at(event)); stay != Graph::kNone) {
      changed_[graph_->stay(stay).machine] = true;
      if (!visit_row(after_, stay, [&](int later) { return raise(graph_->start(later), heads_[event]); }))
        return false;
    }
  }
  return true;
}

void Node::raise_tails(int from, int to) {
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
    if (const int stay = graph_->fixed_stay(graph_->starting_at(event)); stay != Graph::kNone) {
      changed_[graph_->stay(stay).machine] = true;
      visit_row(before_, stay, [&](int earlier) { return raise(graph_->leave(earlier), tails_[event]); });
    }
  }
}

// A cycle of length zero raises no head, and all its events have the same one.
bool Node::reaches_in_no_time(int from, int to) {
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
    if (const int stay = graph_->fixed_stay(graph_->leaving_at(event)); stay != Graph::kNone)
      visit_row(after_, stay, [&](int later) { return reach(graph_->start(later)); });
  }
  return false;
}

bool Node::select(Decision decision, Time bound) {
  const auto [first, second, kind] = decision;
  if (kind == Decision::kTake) {
    const Choice& choice = graph_->choice_of(first);
    for (int other = choice.first_stay; other < choice.end_stay; ++other)
      if (other != first) others_.insert({other, other, Decision::kDrop});
    return true;
  }
  if (!is_fixed_order(decision)) {
    others_.insert(decision);
    return true;
  }
  after_[word_of(first, graph_->stay(second).position)] |= bit_of(graph_->stay(second).position);
  before_[word_of(second, graph_->stay(first).position)] |= bit_of(graph_->stay(first).position);
  const int from = graph_->leave(first);
  const int to = graph_->start(second);
  if (!raise_heads(from, to, time_bound(bound))) return false;
  if (!graph_->swaps() && reaches_in_no_time(to, from)) return false;
  raise_tails(from, to);
  return true;
}

bool Node::settle(Time bound) {
  const Time limit = time_bound(bound);
  if (longest_path_ >= limit) return false;
  if (std::exchange(settled_under_, bound) != bound) changed_.assign(changed_.size(), true);
  const auto select_if_forced = [&](int a, int b) {
    effort_ += kPairEffort;
    if (heads_[graph_->leave(a)] + tails_[graph_->start(b)] >= limit) return select({b, a}, bound);
    if (heads_[graph_->leave(b)] + tails_[graph_->start(a)] >= limit) return select({a, b}, bound);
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
  value_ = longest_path_;
  if (graph_->is_plain()) return true;
  effort_ += exact_effort(*graph_);
  ExactHeads& exact = completion_->exact_heads();
  if (!exact.run(selection())) return false;
  value_ = exact.value();
  return value_ < bound;
}

Completed Node::complete(Time bound) {
  effort_ += 2 * exact_effort(*graph_);
  return completion_->run(selection(), {}, bound);
}

Effort Node::take_effort() { return std::exchange(effort_, 0); }

std::size_t Node::bytes() const {
  return (2 * (heads_.size() + before_.size()) + 6 * others_.size()) * sizeof(Time);
}

std::optional<Node> settled_node(const Graph& graph, const Path& path, Time bound) {
  Node node(graph);
  for (const Decision decision : path)
    if (!node.select(decision, bound)) return std::nullopt;
  if (!node.settle(bound)) return std::nullopt;
  return node;
}

}  // namespace blockshop
