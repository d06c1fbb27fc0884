#pragma once

#include <optional>
#include <span>
#include <vector>

#include "blockshop/instance.hpp"
#include "blockshop/plan.hpp"
#include "model/shop/limits.hpp"
#include "model/shop/objective.hpp"

namespace blockshop {

/// How the graph's time relates to the shop's ticks.
struct GraphClock {
  Time step = 1;
};

/// What replanning keeps: all that this plan does before `now`.
struct Past {
  Plan plan;
  Time now = 0;
};

/// One way of doing a choice: the job holds a unit of a machine from the start event to the next event.
struct Stay {
  int job;
  int machine;
  int position;  ///< Index in Graph::stays_on(machine).
  int choice;
  Time duration;  ///< The least.
  Time setup = 0;
  Time limit = kNoBound;  ///< The most time from its start to Graph::limited_event().
  int changeovers = -1;   ///< Its row of the graph's listed changeovers.
  int option = 0;         ///< For Step::option().
  int kept_unit = -1;     ///< The unit that it had in the past.
};

/// The time between two events of a job: a step, steps in a row that nobody can come between, or the wait for
/// a step that has a buffer. A plan takes exactly one of its stays.
struct Choice {
  int first_stay;
  int end_stay;
  int first_step;
  int steps;  ///< None for a wait.
  Time shortest = 0;

  bool is_wait() const { return steps == 0; }
  int stays() const { return end_stay - first_stay; }
};

/// What the graph knows of a machine. A store is a machine too, whose units are its places.
struct Resource {
  int units = 1;
  int first_unit = 0;
  int store = -1;  ///< The machine in which jobs may wait for this one.
  bool is_store = false;
  bool has_gaps = false;
  bool has_options = false;  ///< Some of its stays are optional.
  Time clearance = 0;
  std::vector<DownTime> down;
};

/// The alternative graph (Mascis and Pacciarelli 2002), without a selection.
///
/// A job is a chain of events with a choice between each two. Events, choices and stays are numbered
/// job by job. Two stays on one unit are a pair: one of them must leave before the other starts. Unused
/// machines are dropped, and times are divided by their greatest common divisor.
///
/// A *plain* graph is the textbook problem. Each of its choices has one stay, of the same number.
class Graph {
 public:
  /// Throws InputError if a plan's value could pass kMaxTotalTime.
  Graph(const Instance& instance, Swaps swaps, Objective objective = Objective::makespan,
        const std::optional<Past>& past = {});
  /// Some jobs of a plain graph, in its unit of time.
  Graph(const Graph& whole, std::span<const int> jobs);
  /// The plain graph that has only these stays of another, a list for each job, in its unit of time.
  Graph(const Graph& whole, std::span<const std::vector<int>> routes);

  bool swaps() const { return swaps_; }
  Objective objective() const { return objective_; }
  bool is_plain() const { return is_plain_; }
  /// Whether replanning keeps any step.
  bool has_past() const { return has_past_; }
  const std::optional<Past>& past() const { return past_; }
  /// Nothing new happens before it.
  Time now() const { return past_ ? past_->now / unit_ : 0; }
  GraphClock clock() const { return {unit_}; }

  int jobs() const { return static_cast<int>(first_choice_.size()) - 1; }
  int choices() const { return static_cast<int>(choices_.size()); }
  int stays() const { return static_cast<int>(stays_.size()); }
  int events() const { return choices() + jobs(); }
  /// Those on which stays need an order. Two more follow them: unlimited_store() and no_store().
  int machines() const { return static_cast<int>(resources_.size()) - 2; }
  int unlimited_store() const { return machines(); }
  /// The machine of a wait that is none: the job goes straight on.
  int no_store() const { return machines() + 1; }
  /// Of all machines. An unlimited store that is in use counts as one.
  int units() const { return resources_.back().first_unit; }
  /// The sum over machines of their number of stays, squared: the size of a dense selection.
  std::int64_t arcs() const { return arcs_; }
  /// Of the shortest stays.
  Time total_time() const { return total_time_; }

  const Stay& stay(int stay) const { return stays_[stay]; }
  const Choice& choice(int choice) const { return choices_[choice]; }
  const Choice& choice_of(int stay) const { return choices_[stays_[stay].choice]; }
  const Resource& resource(int machine) const { return resources_[machine]; }
  const std::vector<int>& stays_on(int machine) const { return stays_on_[machine]; }
  bool is_optional(int stay) const { return choice_of(stay).stays() > 1; }
  /// Whether the machine's units are told apart only by who hands over to whom. Others get a total order.
  bool is_parallel(int machine) const {
    return resources_[machine].units > 1 || resources_[machine].is_store;
  }
  /// Whether every plan has the stay, and on the same unit.
  bool is_fixed(int stay) const { return !is_optional(stay) && !is_parallel(stays_[stay].machine); }
  /// The choice's stay if that is fixed, or else kNone, as for no choice.
  int fixed_stay(int choice) const {
    if (choice == kNone || is_plain_) return choice;
    return is_fixed(choices_[choice].first_stay) ? choices_[choice].first_stay : kNone;
  }

  int first_choice(int job) const { return first_choice_[job]; }
  int last_choice(int job) const { return first_choice_[job + 1] - 1; }
  int first_stay(int job) const { return choices_[first_choice(job)].first_stay; }
  int last_stay(int job) const { return choices_[last_choice(job)].end_stay - 1; }
  std::span<const Stay> route(int job) const {
    return {stays_.begin() + first_stay(job), stays_.begin() + last_stay(job) + 1};
  }
  bool is_first(int stay) const { return stays_[stay].choice == first_choice(stays_[stay].job); }
  bool is_last(int stay) const { return stays_[stay].choice == last_choice(stays_[stay].job); }

  int start(int stay) const { return stays_[stay].choice + stays_[stay].job; }
  int leave(int stay) const { return start(stay) + 1; }
  int first_event(int job) const { return first_choice(job) + job; }
  int last_event(int job) const { return last_choice(job) + job + 1; }
  /// The choice that starts at this event, or kNone at the end of a job.
  int starting_at(int event) const { return starting_at_[event]; }
  /// The choice that ends at this event, or kNone at the start of a job.
  int leaving_at(int event) const { return event == 0 ? kNone : starting_at_[event - 1]; }
  /// The start of the job's next step.
  int limited_event(int stay) const {
    const int next = starting_at_[leave(stay)];
    return leave(stay) + (next != kNone && choices_[next].is_wait() ? 1 : 0);
  }
  /// The choice's stay on this machine, or kNone.
  int stay_on(int choice, int machine) const;
  /// The stay of the job's step before, if that can be on the same machine. Unless the job waits in a store
  /// between the two, it then keeps its unit.
  int continued(int stay) const;

  Time earliest(int event) const { return earliest_[event]; }
  /// A deadline at the end of a job, or the time that an event had in the past, or kNoBound.
  Time latest(int event) const { return latest_[event]; }
  bool is_kept(int stay) const { return stays_[stay].kept_unit != kNone; }

  /// From when one stay leaves a unit until the next may enter.
  Time gap(int before, int after) const {
    return resources_[stays_[after].machine].has_gaps ? listed_gap(before, after) : 0;
  }
  int family(int job) const { return families_[job]; }
  /// Pairs of a family and the time after it, by family.
  std::span<const std::pair<int, Time>> changeovers_before(int stay) const;

  /// Of no weight if the objective is the makespan.
  const Penalty& penalty(int job) const { return penalties_[job]; }
  /// The objective, from the time at which each job ends.
  template <typename EndOf>
  Time value(EndOf end_of) const {
    Time value = 0;
    for (int job = 0; job < jobs(); ++job) {
      const Time end = std::min<Time>(end_of(job), horizon_);
      value = objective_ == Objective::makespan ? std::max(value, end) : value + penalties_[job].at(end);
    }
    return value;
  }
  /// No plan ends later, if each event is as early as its orders allow.
  Time horizon() const { return horizon_; }
  /// Above the value of every such plan.
  Time no_plan_value() const {
    return 1 + value([&](int /*job*/) { return horizon_; });
  }

  static constexpr int kNone = -1;

 private:
  friend class GraphBuilder;

  Time listed_gap(int before, int after) const;

  bool swaps_;
  Objective objective_ = Objective::makespan;
  bool is_plain_ = true;
  bool has_past_ = false;
  std::optional<Past> past_;
  Time unit_ = 0;
  Time total_time_ = 0;
  Time horizon_ = 0;
  std::int64_t arcs_ = 0;
  std::vector<Stay> stays_;
  std::vector<Choice> choices_;
  std::vector<Resource> resources_;
  std::vector<std::vector<int>> stays_on_;
  std::vector<std::vector<std::pair<int, Time>>> changeovers_;
  // By job.
  std::vector<int> first_choice_;
  std::vector<int> families_;
  std::vector<Penalty> penalties_;
  // By event.
  std::vector<int> starting_at_;
  std::vector<Time> earliest_;
  std::vector<Time> latest_;
};

}  // namespace blockshop
