#include "model/turns.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <span>

namespace blockshop {
namespace {

/// Finds an order for the moves of one instant.
///
/// Zero durations let a job pass several machines in an instant, and then finding an order is NP-hard. A walk
/// that ends where nobody else needs to go can never hurt, so those are made at once. That settles all
/// instants but rare ones, and the rest is searched.
class Instant {
 public:
  Instant(const std::vector<Move>& moves, int machines)
      : moves_(moves), held_(machines + 1), demand_(machines + 1), own_demand_(machines + 1) {}

  /// `group` lists the instant's moves in ascending order. On failure, order() is what could safely be made.
  bool arrange(std::span<const int> group) {
    next_.clear();
    end_.clear();
    order_.clear();
    dead_ends_.clear();
    for (const int move : group) {
      if (end_.empty() || moves_[end_.back() - 1].job != moves_[move].job) {
        next_.push_back(move);
        end_.push_back(move);
        held_[from(move)] = true;
      }
      ++end_.back();
      ++demand_[to(move)];
    }
    wanted_ = group.size();
    const bool found = search();
    for (const int move : group) {
      held_[from(move)] = held_[to(move)] = false;
      demand_[to(move)] = 0;
    }
    return found;
  }

  std::vector<int> order() const {
    std::vector<int> moves;
    moves.reserve(order_.size());
    for (const Made& made : order_) moves.push_back(made.move);
    return moves;
  }

 private:
  struct Made {
    int walker;
    int move;
  };
  static constexpr int kOutside = 0;

  int from(int move) const { return moves_[move].from + 1; }
  int to(int move) const { return moves_[move].to + 1; }
  bool is_free(int place) const { return place == kOutside || !held_[place]; }

  void advance(int walker) {
    const int move = next_[walker]++;
    held_[from(move)] = false;
    held_[to(move)] = true;
    --demand_[to(move)];
    order_.push_back({walker, move});
  }

  void retreat_to(std::size_t length) {
    for (; order_.size() > length; order_.pop_back()) {
      const int move = --next_[order_.back().walker];
      held_[to(move)] = false;
      held_[from(move)] = true;
      ++demand_[to(move)];
    }
  }

  /// Walks as far as the last reachable place that no other job needs.
  bool walk_safely(int walker) {
    const int first = next_[walker];
    for (int move = first; move < end_[walker]; ++move) ++own_demand_[to(move)];
    int goal = first;
    for (int move = first; move < end_[walker] && (is_free(to(move)) || to(move) == from(first)); ++move)
      if (to(move) == kOutside || demand_[to(move)] == own_demand_[to(move)]) goal = move + 1;
    for (int move = first; move < end_[walker]; ++move) own_demand_[to(move)] = 0;
    while (next_[walker] < goal) advance(walker);
    return goal > first;
  }

  /// Whether the job may make its next move. One that is on its last move would stay in another's way.
  bool may_try(int walker) const { return next_[walker] + 1 < end_[walker] && is_free(to(next_[walker])); }

  bool search() {
    const int walkers = static_cast<int>(next_.size());
    for (bool moved = true; moved;) {
      moved = false;
      // Both directions, so that a long queue clears in one round whichever way its jobs are numbered.
      for (int walker = 0; walker < walkers; ++walker) moved |= walk_safely(walker);
      for (int walker = walkers - 1; walker >= 0; --walker) moved |= walk_safely(walker);
    }
    if (order_.size() == wanted_) return true;
    if (!dead_ends_.insert(next_).second) return false;
    const std::size_t length = order_.size();
    for (int walker = 0; walker < walkers; ++walker) {
      if (!may_try(walker)) continue;
      advance(walker);
      if (search()) return true;
      retreat_to(length);
    }
    return false;
  }

  const std::vector<Move>& moves_;
  std::vector<bool> held_;       // by place: a machine's index plus one, or kOutside
  std::vector<int> demand_;      // by place: the moves onto it that are still to be made
  std::vector<int> own_demand_;  // the same for one job
  std::vector<int> next_;        // by walker: its next move
  std::vector<int> end_;
  std::vector<Made> order_;
  std::size_t wanted_ = 0;
  std::set<std::vector<int>> dead_ends_;
};

}  // namespace

std::vector<Move> moves_of(const Instance& instance, const Plan& plan) {
  std::vector<Move> moves;
  auto timing = plan.operations.begin();
  for (int job = 0; job < std::ssize(instance.jobs()); ++job) {
    int place = Move::kOutside;
    for (const Step& step : instance.jobs()[job].steps) {
      if (step.machine != place) moves.push_back({job, place, step.machine, timing->start});
      place = step.machine;
      ++timing;
    }
    moves.push_back({job, place, Move::kOutside, std::prev(timing)->leave});
  }
  return moves;
}

Turns take_turns(const std::vector<Move>& moves) {
  std::vector<int> by_time(moves.size());
  std::iota(by_time.begin(), by_time.end(), 0);
  std::stable_sort(by_time.begin(), by_time.end(),
                   [&](int a, int b) { return moves[a].time < moves[b].time; });
  int machines = 0;
  for (const Move& move : moves) machines = std::max(machines, move.to + 1);

  Turns turns{std::vector<int>(moves.size(), -1), {}};
  Instant instant(moves, machines);
  int position = 0;
  for (auto first = by_time.begin(); first != by_time.end();) {
    const auto last =
        std::find_if(first, by_time.end(), [&](int move) { return moves[move].time != moves[*first].time; });
    const bool arranged = instant.arrange({first, last});
    for (const int move : instant.order()) turns.turn[move] = position++;
    if (!arranged) {
      std::copy_if(first, last, std::back_inserter(turns.stuck),
                   [&](int move) { return turns.turn[move] < 0; });
      break;
    }
    first = last;
  }
  return turns;
}

}  // namespace blockshop
