#include "checker/turns.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "checker/instant.hpp"

namespace blockshop {
namespace {

/// The group of each move. Two moves of one instant that touch the same location are in one group, so moves
/// of different groups cannot hinder each other.
std::vector<int> groups_of(const std::vector<Move>& moves, const std::vector<int>& by_time, int locations) {
  std::vector<int> groups(moves.size());  // until the end, a union-find forest
  std::iota(groups.begin(), groups.end(), 0);
  const auto root = [&](int move) {
    while (groups[move] != move) move = groups[move] = groups[groups[move]];
    return move;
  };
  std::vector<int> last_move_at(locations, -1);
  for (const int move : by_time) {
    for (const int location : {moves[move].from, moves[move].to}) {
      if (location == Move::kOutside) continue;
      const int other = std::exchange(last_move_at[location], move);
      if (other >= 0 && moves[other].time == moves[move].time) groups[root(other)] = root(move);
    }
  }
  for (int move = 0; move < std::ssize(moves); ++move) groups[move] = root(move);
  return groups;
}

}  // namespace

Turns take_turns(const std::vector<Move>& moves, const Buffers& buffers) {
  int locations = buffers.first + static_cast<int>(buffers.places.size());
  for (const Move& move : moves) locations = std::max({locations, move.from + 1, move.to + 1});
  std::vector<int> sorted(moves.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::stable_sort(sorted, {}, [&](int move) { return moves[move].time; });
  const std::vector<int> groups = groups_of(moves, sorted, locations);

  Turns turns{std::vector<int>(moves.size(), -1), {}};
  Instant instant(moves, buffers, locations);
  int position = 0;
  for (auto first = sorted.begin(), next_instant = first; first != sorted.end();) {
    if (first == next_instant) {
      next_instant =
          std::find_if(first, sorted.end(), [&](int move) { return moves[move].time != moves[*first].time; });
      std::ranges::sort(first, next_instant, {}, [&](int move) { return std::pair(groups[move], move); });
    }
    const auto last =
        std::find_if(first, next_instant, [&](int move) { return groups[move] != groups[*first]; });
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

Plan with_turns(const Instance& instance, Plan plan) {
  const Buffers buffers = buffers_of(instance.shop());
  const std::vector<Move> moves = moves_of(instance, plan);
  const std::vector<int> turns = take_turns(moves, buffers).turn;
  const std::vector<UnitStay> stays = stays_of(instance, plan);
  plan.turns.assign(plan.operations.size(), 0);
  auto stay = stays.begin();
  for (std::size_t move = 0; move < moves.size(); ++move)
    if (moves[move].to != Move::kOutside && !buffers.contain(moves[move].to))
      plan.turns[stay++->operation] = turns[move];
  return plan;
}

}  // namespace blockshop
