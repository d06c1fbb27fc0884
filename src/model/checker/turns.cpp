#include "model/checker/turns.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <span>

#include "blockshop/error.hpp"

namespace blockshop {
namespace {

// Limits on the search, which keep it under a second and a hundred megabytes.
constexpr std::size_t kMostSearchWork = 20'000'000;
constexpr std::size_t kWorkPerState = 20;
constexpr int kMostSearchDepth = 5000;

/// Finds an order for the moves of one instant.
///
/// Zero durations let a job pass several machines in an instant, and then finding an order is NP-hard. So the
/// plan's own order is tried first. Failing that, a walk that ends where nobody else needs to go can never
/// hurt, so those are made at once, and the rest is searched.
class Instant {
 public:
  Instant(const std::vector<Move>& moves, int machines)
      : moves_(moves),
        held_(machines + 1),
        demand_(machines + 1),
        own_demand_(machines + 1),
        wanted_by_(machines + 1, kNobody) {}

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
      wanted_by_[to(move)] = static_cast<int>(end_.size()) - 1;
    }
    wanted_ = group.size();
    const bool found = follow_suggestions() || search(0);
    for (const int move : group) {
      held_[from(move)] = held_[to(move)] = false;
      demand_[to(move)] = 0;
      wanted_by_[to(move)] = kNobody;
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
    int mover;
    int move;
  };
  static constexpr int kOutside = 0;
  static constexpr int kNobody = -1;

  int from(int move) const { return moves_[move].from + 1; }
  int to(int move) const { return moves_[move].to + 1; }
  bool is_free(int place) const { return place == kOutside || !held_[place]; }

  void advance(int mover) {
    const int move = next_[mover]++;
    held_[from(move)] = false;
    held_[to(move)] = true;
    --demand_[to(move)];
    order_.push_back({mover, move});
  }

  void retreat_to(std::size_t length) {
    for (; order_.size() > length; order_.pop_back()) {
      const int move = --next_[order_.back().mover];
      held_[to(move)] = false;
      held_[from(move)] = true;
      ++demand_[to(move)];
    }
  }

  /// Each move is checked as it is made, so a wrong suggestion cannot pass.
  bool follow_suggestions() {
    std::vector<Made> suggested;
    for (int mover = 0; mover < std::ssize(next_); ++mover)
      for (int move = next_[mover]; move < end_[mover]; ++move)
        if (moves_[move].suggested_turn) suggested.push_back({mover, move});
    if (suggested.empty()) return false;
    std::ranges::stable_sort(suggested, {},
                             [&](const Made& made) { return *moves_[made.move].suggested_turn; });
    const auto leave_if_done = [&](int mover) {
      if (next_[mover] < end_[mover] && to(next_[mover]) == kOutside) advance(mover);
    };
    for (int mover = 0; mover < std::ssize(next_); ++mover) leave_if_done(mover);
    for (const auto [mover, move] : suggested) {
      if (next_[mover] != move || !is_free(to(move))) break;
      advance(mover);
      leave_if_done(mover);
    }
    if (order_.size() < wanted_) retreat_to(0);
    return order_.size() == wanted_;
  }

  /// Walks as far as the last reachable place that no other job needs.
  bool walk_safely(int mover) {
    const int first = next_[mover];
    for (int move = first; move < end_[mover]; ++move) ++own_demand_[to(move)];
    int goal = first;
    for (int move = first; move < end_[mover] && (is_free(to(move)) || to(move) == from(first)); ++move)
      if (to(move) == kOutside || demand_[to(move)] == own_demand_[to(move)]) goal = move + 1;
    for (int move = first; move < end_[mover]; ++move) own_demand_[to(move)] = 0;
    while (next_[mover] < goal) advance(mover);
    return goal > first;
  }

  /// Whether the job may make its next move. One that is on its last move would stay in another's way.
  bool may_try(int mover) const { return next_[mover] + 1 < end_[mover] && is_free(to(next_[mover])); }

  /// A job that moves may free the way for the next in a queue, so that follows at once.
  bool clear_queue(int mover) {
    const std::size_t length = order_.size();
    while (mover != kNobody && next_[mover] < end_[mover]) {
      const int place = from(next_[mover]);
      if (!walk_safely(mover)) break;
      mover = wanted_by_[place];
    }
    return order_.size() > length;
  }

  bool search(int depth) {
    const int movers = static_cast<int>(next_.size());
    for (bool moved = true; moved;) {
      moved = false;
      for (int mover = 0; mover < movers; ++mover) moved |= clear_queue(mover);
    }
    if (order_.size() == wanted_) return true;
    work_ += wanted_ + kWorkPerState;
    if (work_ > kMostSearchWork || depth > kMostSearchDepth)
      throw InputError(
          "the plan cannot be checked for swaps: too many jobs pass machines at one instant. Give the order "
          "of their moves in a column 'turn'");
    if (!dead_ends_.insert(next_).second) return false;
    const std::size_t length = order_.size();
    for (int mover = 0; mover < movers; ++mover) {
      if (!may_try(mover)) continue;
      advance(mover);
      if (search(depth + 1)) return true;
      retreat_to(length);
    }
    return false;
  }

  const std::vector<Move>& moves_;
  std::vector<bool> held_;       // by place: a machine's index plus one, or kOutside
  std::vector<int> demand_;      // by place: the moves onto it that are still to be made
  std::vector<int> own_demand_;  // the same for one job
  std::vector<int> wanted_by_;   // by place: one of the movers that go there
  std::vector<int> next_;        // by mover: its next move
  std::vector<int> end_;
  std::vector<Made> order_;
  std::size_t wanted_ = 0;
  std::size_t work_ = 0;
  std::set<std::vector<int>> dead_ends_;
};

}  // namespace

std::vector<Move> moves_of(const Instance& instance, const Plan& plan) {
  std::vector<Move> moves;
  auto timing = plan.operations.begin();
  for (int job = 0; job < std::ssize(instance.jobs()); ++job) {
    int place = Move::kOutside;
    for (const Step& step : instance.jobs()[job].steps) {
      if (step.machine != place) {
        moves.push_back({job, place, step.machine, timing->start});
        if (plan.turns.size() == plan.operations.size())
          moves.back().suggested_turn = plan.turns[timing - plan.operations.begin()];
      }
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
