#pragma once

#include <unordered_map>
#include <vector>

#include "model/timing/timer.hpp"
#include "planner/first_plan.hpp"
#include "support/effort.hpp"

namespace blockshop::planner {

/// The times for which jobs have booked units and places. A further job is routed through the windows that
/// they leave. It always fits after all of them, so this cannot deadlock.
class Timetable {
 public:
  /// The graph must outlive it.
  explicit Timetable(const Graph& graph);

  /// Replaces all bookings. The times are by event.
  void load(const Orders& orders, const std::vector<Time>& times);
  void remove(const std::vector<bool>& jobs);

  /// Books the jobs one by one, each on the way on which it ends soonest. It tries fewer windows while it is
  /// over its `allowance`, so that the work stays near that. With `after_all`, each job starts when all
  /// others have ended. Returns false if a job has no way, even alone.
  bool add(std::span<const int> jobs, Effort allowance, bool after_all = false,
           const ShouldHurry& should_hurry = {});

  Orders orders() const;
  /// The work done since the last call.
  Effort take_effort() { return std::exchange(effort_, 0); }

 private:
  struct Booking {
    Time start;
    Time leave;
    int stay;
  };
  /// A way to get as far as a stay in one window: it can start at any time from `first` to `last`.
  struct Way {
    int stay;
    int unit;
    int position;  // the booking that it goes before
    Time first;
    Time last;
    Time close;
    Time next_start_by;
    int parent;
  };

  Time end() const;
  bool add_job(int job, Time from);
  bool find_way(int job, Time from);
  void extend(int parent);
  void try_stay(int stay, int parent, Time first, Time last);
  void try_unit(Way way);
  bool returns_too_soon(const Way& way) const;
  void offer(Way way);
  bool is_new(const Way& way);
  void book(int last_way);

  const Graph& graph_;
  std::vector<std::vector<Booking>> bookings_;  // by unit
  std::vector<int> next_units_;                 // by machine: where the search among many units begins
  std::vector<Time> rests_;                     // by choice: the least work after it
  std::vector<Way> ways_;
  std::vector<std::pair<Time, int>> open_;         // a heap of ways, by the soonest end of the job
  std::unordered_map<std::uint64_t, Time> reach_;  // by stay and window
  int breadth_;           // how many of a unit's last windows between bookings are tried
  int down_breadth_ = 0;  // and of the windows between down times in each of those, so many
  Time longest_clearance_ = 0;
  Effort effort_ = 0;
};

}  // namespace blockshop::planner
