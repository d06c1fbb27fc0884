#pragma once

#include "planner/dispatch/floor.hpp"

namespace blockshop::dispatch {

/// The soonest that a job could start a step from `ready` on, if each unit were free as soon as `free_at`
/// says. A limit on the wait after the step may delay it. Sets `best` to the option.
float soonest_start(const Floor& floor, int job, int step, float ready, const float* free_at,
                    const Option*& best);

/// Lists a state's moves. They are made in the order of time, so a move that is passed over stays out until
/// its machine has been used again, or for a while.
class Moves {
 public:
  /// The shop must outlive it.
  explicit Moves(const Shop& shop);

  /// The soonest few, in order of time. With `passed_over`, those that would stay out too.
  const std::vector<Move>& list(const Floor& floor, bool passed_over);

  /// What the moves refer to.
  std::span<const Placement> placements() const { return placements_; }

  /// Whether the job and those that it waits for can never move again.
  bool is_deadlocked(const Floor& floor, int job);

 private:
  void keep_soonest(std::size_t most);
  void add_moves(const Floor& floor, int job, float from);
  float fitted(const Floor& floor, int job, const Option& option, float time, float from) const;
  bool close_ring(const Floor& floor, int job, int first, float time);
  bool can_move(const Floor& floor, int job, int depth, int gap_depth);
  template <typename Visitor>
  bool any_target(const Floor& floor, int job, Visitor visit) const;

  const Shop& shop_;
  std::vector<Move> moves_;
  std::vector<Placement> placements_;
  std::vector<float> free_at_;  // by unit
  std::vector<float> times_;
  // By job, for searches along who waits for whom.
  std::vector<std::uint32_t> visits_;
  std::vector<int> depths_;
  std::uint32_t visit_ = 0;
};

}  // namespace blockshop::dispatch
