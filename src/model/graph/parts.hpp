#pragma once

#include <memory>
#include <vector>

#include "blockshop/plan.hpp"
#include "model/graph/penalty.hpp"
#include "model/shop/limits.hpp"

// The five parts of an event graph, as plain data: events, lags, stays, choices and penalties. The builder
// writes a shop's rules as these parts, presolve edits them, and Graph indexes them for the search.
namespace blockshop {

inline constexpr int kNoIndex = -1;

/// A moment in the life of a job.
struct Event {
  Time earliest = 0;
  Time latest = kNoBound;
  /// The event has happened, so it cannot be later. Otherwise `latest` is a deadline, which the plans that a
  /// planner works on may miss.
  bool is_past = false;

  auto operator<=>(const Event&) const = default;
};

/// The event `to` is at least `length` later than the event `from`. The length may be negative.
struct Lag {
  int from = 0;
  int to = 0;
  Time length = 0;
  int stay = kNoIndex;  ///< If it is set, the lag binds only the plans that take this stay.
  /// Whether `to` also comes after `from` when both happen at one instant. A cycle of such lags is a swap.
  bool is_order = false;

  auto operator<=>(const Lag&) const = default;
};

/// A hold on one unit of a machine, from the start event of its choice to the leave event.
struct StayTerms {
  /// In place of a machine: a store with room for all jobs.
  static constexpr int kUnlimitedStore = -2;
  /// In place of a machine: the job holds nothing, and the stay's two events are one moment.
  static constexpr int kNowhere = -3;

  int machine = 0;
  Time duration = 0;         ///< The lag from its start to its leave.
  int family_before = 0;     ///< The family that the unit must be set up for.
  int family_after = 0;      ///< The family that the stay leaves the unit in.
  Time setup = 0;            ///< The change from another family, unless the machine lists that change.
  Time first_start = 0;      ///< The earliest start if it is the first stay on its unit.
  int option = 0;            ///< For Step::option().
  int kept_unit = kNoIndex;  ///< The unit that it had in the past.

  auto operator<=>(const StayTerms&) const = default;
};

/// Stays between the same two events, of which a plan takes exactly one.
struct ChoiceTerms {
  enum Kind {
    kStep,  ///< A step, or steps in a row that no other job can come between.
    kWait,  ///< The time between two steps.
    kSide,  ///< Something that the job holds beside its route, from any of its events to a later one.
  };

  int start = 0;
  int leave = 0;
  int first_stay = 0;
  int end_stay = 0;
  Kind kind = kStep;
  int first_step = 0;  ///< The choice stands for `steps` steps of the shop's job, from this one on.
  int steps = 0;

  bool is_wait() const { return kind == kWait; }
  int stays() const { return end_stay - first_stay; }
  auto operator<=>(const ChoiceTerms&) const = default;
};

/// Ties two choices together: a plan takes a stay only with one of its companions, if it has any. They are
/// all of one choice.
struct Companion {
  int stay = 0;
  int companion = 0;

  auto operator<=>(const Companion&) const = default;
};

/// The parts of one job, whose events and stays are numbered from 0.
///
/// Its *route* is a chain of events with a step or a wait between each two. Side choices come after those.
/// Two of its stays on one machine must not overlap.
struct JobParts {
  std::vector<StayTerms> stays;
  std::vector<ChoiceTerms> choices;
  std::vector<Event> events;
  std::vector<Lag> lags;
  std::vector<Companion> companions;
  std::vector<Penalty> penalties;  ///< The last is on the job's last event, and may have no weight.

  /// Begins a choice. Its stays follow by add_stay().
  void add_choice(ChoiceTerms::Kind kind, int start, int leave);
  /// Begins a choice of the route, and adds the event at which it ends.
  void extend_route(ChoiceTerms::Kind kind);
  /// Adds a stay to the newest choice, and returns its number.
  int add_stay(const StayTerms& stay);

  auto operator<=>(const JobParts&) const = default;
};

/// A lag from an event of one job to an event of another. It binds every plan.
struct JobLink {
  int from_job = 0;
  int to_job = 0;
  Lag lag;
};

/// The time that a unit takes to change from one family to another.
struct FamilyChange {
  int to = 0;
  int from = 0;
  Time time = 0;

  auto operator<=>(const FamilyChange&) const = default;
};

/// What stays are held on. A store is a machine too, whose units are its places.
struct ResourceTerms {
  int units = 1;
  bool is_store = false;
  int store = kNoIndex;  ///< For planners: the machine in which jobs may wait for this one.
  Time clearance = 0;    ///< Between any two stays on a unit.
  std::vector<FamilyChange> changes;
  std::vector<DownTime> down;
};

/// How a graph's time relates to the shop's ticks.
struct GraphClock {
  Time origin = 0;  ///< The tick at which the graph's time is 0.
  Time step = 1;    ///< The ticks that each 1 of the graph's time stands for.

  Time ticks_at(Time time) const { return origin + time * step; }
};

/// What replanning keeps: all that this plan does before `now`.
struct Past {
  Plan plan;
  Time now = 0;
};

struct GraphParts {
  std::vector<JobParts> jobs;
  std::vector<JobLink> links;
  std::vector<ResourceTerms> resources;
  Swaps swaps = Swaps::allowed;
  /// The makespan, or under any other objective the sum of the penalties.
  Objective objective = Objective::makespan;
  GraphClock clock;
  /// A job may leave a machine for a store and come back, which takes at least one tick. So the times cannot
  /// be divided.
  bool needs_single_ticks = false;
  std::shared_ptr<const Past> past;
};

/// Calls `on_moment` with each time that counts from the origin, and `on_length` with each other time. Both
/// may change it.
template <typename OnMoment, typename OnLength>
void for_each_time(GraphParts& parts, OnMoment on_moment, OnLength on_length) {
  for (JobParts& job : parts.jobs) {
    for (Event& event : job.events) {
      on_moment(event.earliest);
      if (event.latest != kNoBound) on_moment(event.latest);
    }
    for (StayTerms& stay : job.stays) {
      on_length(stay.duration);
      on_length(stay.setup);
      on_moment(stay.first_start);
    }
    for (Lag& lag : job.lags) on_length(lag.length);
    for (Penalty& penalty : job.penalties) on_moment(penalty.due);
  }
  for (JobLink& link : parts.links) on_length(link.lag.length);
  for (ResourceTerms& resource : parts.resources) {
    on_length(resource.clearance);
    for (FamilyChange& change : resource.changes) on_length(change.time);
    for (DownTime& down : resource.down) {
      on_moment(down.from);
      on_moment(down.to);
    }
  }
}

/// Divides all times by their greatest common divisor, which also divides `other_time`.
void divide_times(GraphParts& parts, Time other_time = 0);

}  // namespace blockshop
