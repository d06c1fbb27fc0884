#pragma once

#include "planner/dispatch/state.hpp"

namespace blockshop::dispatch {

/// The soonest that a job could start a step from `ready` on, if each unit were free as soon as `free_at`
/// says. A limit on the wait after the step may delay it. Sets `best` to the option.
float soonest_start(const State& state, int job, int step, float ready, const float* free_at,
                    const Option*& best);

/// Lists a state's actions. They are taken in the order of time, so an action that is passed over stays out
/// until its machine has been used again, or for a while.
class Actions {
 public:
  /// The shop must outlive this.
  explicit Actions(const Shop& shop);

  /// The soonest few actions, in order of time. With `passed_over`, the list also has those that would stay
  /// out.
  const std::vector<Action>& list(const State& state, bool passed_over);

  /// The list of moves that Action::first refers to.
  std::span<const Move> moves() const { return moves_; }

  /// Whether the job and the jobs that it waits for can never move again.
  bool is_deadlocked(const State& state, int job);

 private:
  void keep_soonest(std::size_t most);
  void add_actions(const State& state, int job, float from);
  float fitted(const State& state, int job, const Option& option, float time, float from) const;
  bool close_ring(const State& state, int job, int first, float time);
  bool can_move(const State& state, int job, int depth, int gap_depth);
  template <typename Visitor>
  bool any_target(const State& state, int job, Visitor visit) const;

  const Shop& shop_;
  std::vector<Action> actions_;
  std::vector<Move> moves_;
  std::vector<float> free_at_;  // by unit
  std::vector<float> times_;
  // By job, for searches along the jobs that wait for each other. A job has been reached if its mark is
  // mark_.
  std::vector<std::uint32_t> marks_;
  std::vector<int> depths_;
  std::uint32_t mark_ = 0;
};

}  // namespace blockshop::dispatch
