#include "checker/instant.hpp"

#include <algorithm>

#include "blockshop/error.hpp"

namespace blockshop {
namespace {

// With these limits, the search of one instant stays under a second and a hundred megabytes.
constexpr std::size_t kMostSearchWork = 20'000'000;
constexpr std::size_t kWorkPerMove = 200;
constexpr std::size_t kWorkPerState = 20;
constexpr int kMostSearchDepth = 5000;

constexpr int kNobody = -1;

}  // namespace

Instant::Instant(const std::vector<Move>& moves, const Buffers& buffers, int locations)
    : moves_(moves), locations_(locations + 1), work_left_(kMostSearchWork) {
  locations_[0].room = kUnlimited;
  for (std::size_t buffer = 0; buffer < buffers.places.size(); ++buffer)
    locations_[1 + buffers.first + buffer] = {buffers.places[buffer], true};
}

bool Instant::arrange(std::span<const int> group) {
  next_.clear();
  end_.clear();
  order_.clear();
  dead_ends_.clear();
  for (const int move : group) {
    if (end_.empty() || moves_[end_.back() - 1].job != moves_[move].job) {
      next_.push_back(move);
      end_.push_back(move);
      if (!from(move).is_buffer) from(move).held = 1;
      from(move).holder = movers() - 1;
    }
    ++end_.back();
    ++to(move).demand;
    to(move).wanted_by = movers() - 1;
  }
  wanted_ = group.size();
  work_left_ = std::min(kMostSearchWork, work_left_ + kWorkPerMove * wanted_);
  const bool found = follow_suggestions() || fill_buffers_greedily() || search(0);
  for (const int move : group)
    for (Location* location : {&from(move), &to(move)})
      *location = {location->room, location->is_buffer, location->is_buffer ? location->held : 0};
  return found;
}

std::vector<int> Instant::order() const {
  std::vector<int> moves;
  moves.reserve(order_.size());
  for (const Made& made : order_) moves.push_back(made.move);
  return moves;
}

bool Instant::can_enter_buffer(int mover) {
  return moves_left(mover) > 0 && to(next_[mover]).is_buffer && to(next_[mover]).held < to(next_[mover]).room;
}

void Instant::advance(int mover) {
  const int move = next_[mover]++;
  --from(move).held;
  ++to(move).held;
  --to(move).demand;
  order_.push_back({mover, move});
}

void Instant::retreat_to(std::size_t length) {
  for (; order_.size() > length; order_.pop_back()) {
    const int move = --next_[order_.back().mover];
    --to(move).held;
    ++from(move).held;
    ++to(move).demand;
  }
}

/// Tries the order of Plan::turns. Each move is checked as it is made, so wrong turns cannot pass. Only moves
/// onto units have turns, so a job goes into a buffer as late as it can: when its unit is wanted.
bool Instant::follow_suggestions() {
  std::vector<Made> suggested;
  for (int mover = 0; mover < movers(); ++mover)
    for (int move = next_[mover]; move < end_[mover]; ++move)
      if (moves_[move].suggested_turn) suggested.push_back({mover, move});
  if (suggested.empty()) return false;
  std::ranges::stable_sort(suggested, {}, [&](const Made& made) { return moves_[made.move].suggested_turn; });
  const auto leave_if_done = [&](int mover) {
    if (moves_left(mover) > 0 && moves_[next_[mover]].to == Move::kOutside) advance(mover);
  };
  for (int mover = 0; mover < movers(); ++mover) leave_if_done(mover);
  for (const auto [mover, move] : suggested) {
    Location& unit = to(move);
    if (unit.held > 0 && can_enter_buffer(unit.holder)) advance(unit.holder);
    const bool skips_buffer = next_[mover] == move - 1 && from(move).is_buffer;
    if ((next_[mover] != move && !skips_buffer) || unit.held > 0) break;
    while (next_[mover] <= move) advance(mover);
    unit.holder = mover;
    leave_if_done(mover);
  }
  for (int mover = 0; mover < movers(); ++mover)
    if (can_enter_buffer(mover)) advance(mover);
  if (!is_done()) retreat_to(0);
  return is_done();
}

/// Moves a job on to the last location within its reach that has room for every job that is there or may yet
/// come. The job can hinder no other there, so these moves are safe. Returns whether the job moved.
bool Instant::walk_safely(int mover) {
  const int first = next_[mover];
  for (int move = first; move < end_[mover]; ++move) ++to(move).own_demand;
  int goal = first;
  for (int move = first; move < end_[mover]; ++move) {
    const Location& location = to(move);
    const int others = location.held - (&location == &from(first) ? 1 : 0);
    if (others >= location.room && !location.is_buffer) break;
    if (others + location.demand - location.own_demand < location.room) goal = move + 1;
  }
  for (int move = first; move < end_[mover]; ++move) to(move).own_demand = 0;
  while (next_[mover] < goal) advance(mover);
  return goal > first;
}

/// Moves a job safely, then the job that waits for its location, and so on. Returns whether any moved.
bool Instant::clear_queue(int mover) {
  const std::size_t length = order_.size();
  while (mover != kNobody && moves_left(mover) > 0) {
    const Location& location = from(next_[mover]);
    if (!walk_safely(mover)) break;
    mover = location.wanted_by;
  }
  return order_.size() > length;
}

/// A job steps into a buffer, and the queue for its unit moves up. This is kept only if the job can then
/// leave the buffer safely. No queue is tried twice, so a pass over all movers takes linear time.
bool Instant::turn_ring(int mover, std::vector<bool>& tried) {
  if (tried[mover] || moves_left(mover) < 2 || !can_enter_buffer(mover)) return false;
  const std::size_t length = order_.size();
  tried[mover] = true;
  int follower = from(next_[mover]).wanted_by;
  advance(mover);
  while (follower != kNobody && !tried[follower] && moves_left(follower) > 0) {
    const Location& location = from(next_[follower]);
    if (!walk_safely(follower)) break;
    tried[follower] = true;
    follower = location.wanted_by;
  }
  if (walk_safely(mover)) return true;
  retreat_to(length);
  return false;
}

void Instant::make_safe_moves() {
  for (bool moved = true; moved && !is_done();) {
    moved = false;
    for (int mover = 0; mover < movers(); ++mover) moved |= clear_queue(mover);
    if (moved) continue;
    std::vector<bool> tried(movers());
    for (int mover = 0; mover < movers(); ++mover) moved |= turn_ring(mover, tried);
  }
}

/// A job that ends the instant in a buffer goes there as soon as there is room. This guess seldom takes a
/// place that another job needed, and is undone if it fails.
bool Instant::fill_buffers_greedily() {
  for (bool moved = true; moved;) {
    make_safe_moves();
    moved = false;
    for (int mover = 0; mover < movers(); ++mover) {
      if (moves_left(mover) != 1 || !can_enter_buffer(mover)) continue;
      const int follower = from(next_[mover]).wanted_by;
      advance(mover);
      clear_queue(follower);
      moved = true;
    }
  }
  if (!is_done()) retreat_to(0);
  return is_done();
}

/// How many moves the search tries for a job: one to its next location, two past a full buffer, or none. The
/// job's last move is left to walk_safely(), since a job that took its last unit sooner would block another.
int Instant::moves_to_try(int mover) {
  if (moves_left(mover) == 0) return 0;
  if (can_enter_buffer(mover)) return 1;
  const int count = to(next_[mover]).is_buffer ? 2 : 1;
  return count < moves_left(mover) && to(next_[mover] + count - 1).held == 0 ? count : 0;
}

bool Instant::search(int depth) {
  make_safe_moves();
  if (is_done()) return true;
  if (work_left_ < wanted_ + kWorkPerState || depth > kMostSearchDepth)
    throw InputError(
        "the plan cannot be checked for swaps: too many jobs pass machines at one instant. Give the order "
        "of their moves in a column 'turn'");
  work_left_ -= wanted_ + kWorkPerState;
  if (!dead_ends_.insert(next_).second) return false;
  const std::size_t length = order_.size();
  for (int mover = 0; mover < movers(); ++mover) {
    const int count = moves_to_try(mover);
    if (count == 0) continue;
    for (int move = 0; move < count; ++move) advance(mover);
    if (search(depth + 1)) return true;
    retreat_to(length);
  }
  return false;
}

}  // namespace blockshop
