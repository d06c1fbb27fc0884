#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "blockshop/instance.hpp"
#include "model/graph/parts.hpp"
#include "model/shop/objective.hpp"

namespace blockshop {

/// A stay's terms, and what Graph works out from them.
struct Stay : StayTerms {
  int job = 0;
  int choice = 0;
  int start = 0;  ///< The events of its choice.
  int leave = 0;
  int position = 0;          ///< Its index in Graph::stays_on(machine).
  int continues = kNoIndex;  ///< See Graph::continued().
  Time limit = kNoBound;     ///< The most time that a lag allows from its start to Graph::limited_event().
};

struct Choice : ChoiceTerms {
  Time shortest = 0;  ///< The least duration of its stays.
};

struct Resource : ResourceTerms {
  int first_unit = 0;
  bool has_gaps = false;     ///< A unit may have to stay empty before a stay.
  bool has_options = false;  ///< Some of its stays are optional.
  bool has_only_fixed_stays = true;
};

/// What a graph may have beyond the textbook blocking job shop. Each is a bit.
struct GraphFeature {
  enum : unsigned {
    kPenalties = 1 << 0,  ///< The objective is their sum.
    kDates = 1 << 1,      ///< An event has an earliest time above 0, or a latest time.
    kLags = 1 << 2,       ///< Other than durations.
    kGaps = 1 << 3,
    kDownTimes = 1 << 4,
    kOptions = 1 << 5,  ///< A choice has several stays.
    kParallelUnits = 1 << 6,
    kWaits = 1 << 7,
    kContinuedStays = 1 << 8,
    kSideChoices = 1 << 9,
  };
};

/// The event graph: a shop as the solver sees it. parts.hpp explains its parts, and this class indexes them.
/// It extends the alternative graph of Mascis and Pacciarelli (2002), and holds no selection.
///
/// Events, choices and stays are numbered job by job. Two stays on one unit are a *pair*: one of them must
/// leave before the other starts.
class Graph {
 public:
  static constexpr int kNone = kNoIndex;

  /// Both throw InputError if a plan's value could pass kMaxTotalTime.
  explicit Graph(GraphParts parts);
  Graph(const Instance& instance, Swaps swaps, Objective objective = Objective::makespan,
        const std::optional<Past>& past = {});

  /// The parts of one job, without its links. They name machines by this graph's numbers.
  JobParts job_parts(int job) const;
  /// The parts of these jobs, which must be in order and have no link to others.
  GraphParts parts_of(std::span<const int> jobs) const;
  /// These jobs, with the resources that they use and this graph's swap rule, objective, clock and past.
  GraphParts parts_with(std::vector<JobParts> jobs) const;

  bool swaps() const { return swaps_; }
  Objective objective() const { return objective_; }
  bool is_sum() const { return objective_ != Objective::makespan; }
  /// Whether it has any of these GraphFeature bits.
  bool has(unsigned features) const { return (features_ & features) != 0; }
  /// It has no GraphFeature. Each choice then has one stay, of the same number.
  bool is_textbook() const { return features_ == 0; }

  GraphClock clock() const { return clock_; }
  /// How a value relates to the shop's. A sum does not depend on the origin.
  GraphClock value_scale() const { return {is_sum() ? 0 : clock_.origin, clock_.step}; }
  /// Whether replanning keeps any step.
  bool has_past() const { return has_past_; }
  /// Null unless the run replans. Its times are the shop's ticks.
  const Past* past() const { return past_.get(); }
  /// Nothing new happens before this time.
  Time now() const {
    return past_ ? (std::max<Time>(0, past_->now - clock_.origin) + clock_.step - 1) / clock_.step : 0;
  }

  int jobs() const { return static_cast<int>(jobs_.size()) - 1; }
  int events() const { return static_cast<int>(events_.size()); }
  int choices() const { return static_cast<int>(choices_.size()); }
  int stays() const { return static_cast<int>(stays_.size()); }
  /// The number of machines and limited stores. The next two numbers are unlimited_store() and nowhere().
  int machines() const { return static_cast<int>(resources_.size()) - 2; }
  int unlimited_store() const { return machines(); }
  int nowhere() const { return machines() + 1; }
  /// The number of units of all machines. An unlimited store that is in use counts as one.
  int units() const { return resources_.back().first_unit; }
  /// The sum over machines of their number of stays, squared: the size of a dense selection.
  std::int64_t arcs() const { return arcs_; }
  /// The sum of the shortest durations of all choices.
  Time total_time() const { return total_time_; }

  // Events.
  const Event& event(int event) const { return events_[event]; }
  Time earliest(int event) const { return events_[event].earliest; }
  Time latest(int event) const { return events_[event].latest; }
  /// Those that have a latest time.
  const std::vector<int>& bounded_events() const { return bounded_events_; }
  int job_at(int event) const { return job_at_[event]; }

  // Lags.
  /// Those that bind every plan, links between jobs included.
  std::span<const Lag> common_lags() const { return lags_of(kNone); }
  /// Those that bind the plans that take the stay.
  std::span<const Lag> lags_of(int stay) const {
    return {lags_.data() + first_lags_[stay + 1], lags_.data() + first_lags_[stay + 2]};
  }

  // Stays.
  const Stay& stay(int stay) const { return stays_[stay]; }
  int start(int stay) const { return stays_[stay].start; }
  int leave(int stay) const { return stays_[stay].leave; }
  const Resource& resource(int machine) const { return resources_[machine]; }
  /// Job by job, and those of one job in the order in which it makes them.
  const std::vector<int>& stays_on(int machine) const { return stays_on_[machine]; }
  /// Whether the machine has several units or is a store. The tree then decides hand-overs between its stays.
  /// The stays of any other machine get a total order.
  bool is_parallel(int machine) const {
    return resources_[machine].units > 1 || resources_[machine].is_store;
  }
  /// Whether the stay is on its job's route, in every plan, and always on the same unit.
  bool is_fixed(int stay) const {
    return !is_optional(stay) && choice_of(stay).kind == Choice::kStep && !is_parallel(stays_[stay].machine);
  }
  bool is_kept(int stay) const { return stays_[stay].kept_unit != kNone; }
  /// The job's stay on the same machine that this one follows with at most a wait between them, or kNone. If
  /// a plan takes both, the job either keeps its unit without a gap, or is away for at least one tick.
  int continued(int stay) const { return stays_[stay].continues; }
  /// The time from when one stay leaves a unit until the next may enter.
  Time gap(int before, int after) const {
    return resources_[stays_[after].machine].has_gaps ? listed_gap(before, after) : 0;
  }
  /// The changes to the stay's family that its machine lists, by the family before.
  std::span<const FamilyChange> changes_before(int stay) const;

  // Choices.
  const Choice& choice(int choice) const { return choices_[choice]; }
  const Choice& choice_of(int stay) const { return choices_[stays_[stay].choice]; }
  bool is_optional(int stay) const { return choice_of(stay).stays() > 1; }
  /// The choice's stay if that is fixed, or else kNone. `choice` may itself be kNone.
  int fixed_stay(int choice) const {
    return choice != kNone && is_fixed(choices_[choice].first_stay) ? choices_[choice].first_stay : kNone;
  }
  /// The choice's stay on this machine, or kNone.
  int stay_on(int choice, int machine) const;
  std::span<const Companion> companions_of(int stay) const;
  /// Whether a plan may take both stays, as far as the companions of the first go.
  bool goes_with(int stay, int other) const;

  // Penalties.
  /// They have no weight if the objective is the makespan.
  const std::vector<Penalty>& penalties() const { return penalties_; }
  /// The one on the job's last event.
  const Penalty& penalty(int job) const { return penalties_[jobs_[job + 1].first_penalty - 1]; }
  /// The objective, if each event happens at `time_of(event)`.
  template <typename TimeOf>
  Time value(TimeOf time_of) const {
    Time value = 0;
    for (const Penalty& penalty : penalties_) {
      const Time time = std::min<Time>(time_of(penalty.event), horizon_);
      value = is_sum() ? value + penalty.at(time) : std::max(value, time);
    }
    return value;
  }
  /// No plan ends later, if each event is as early as its orders allow.
  Time horizon() const { return horizon_; }
  /// The most time that such a plan takes after its last earliest time or down time.
  Time longest_work() const { return longest_work_; }
  /// Above the value of every such plan.
  Time no_plan_value() const {
    return 1 + value([&](int /*event*/) { return horizon_; });
  }

  // Routes. Side choices and their stays are no part of them.
  int first_event(int job) const { return jobs_[job].first_event; }
  int last_event(int job) const { return jobs_[job + 1].first_event - 1; }
  int first_choice(int job) const { return jobs_[job].first_choice; }
  int last_choice(int job) const { return jobs_[job].last_choice; }
  int first_stay(int job) const { return jobs_[job].first_stay; }
  int last_stay(int job) const { return choices_[last_choice(job)].end_stay - 1; }
  std::span<const Stay> route(int job) const {
    return {stays_.begin() + first_stay(job), stays_.begin() + last_stay(job) + 1};
  }
  bool is_first(int stay) const { return stays_[stay].choice == first_choice(stays_[stay].job); }
  bool is_last(int stay) const { return stays_[stay].choice == last_choice(stays_[stay].job); }
  /// The choice that starts at this event, or kNone at the end of a job.
  int starting_at(int event) const { return starting_at_[event]; }
  /// The choice that ends at this event, or kNone at the start of a job.
  int leaving_at(int event) const { return event == 0 ? kNone : starting_at_[event - 1]; }
  /// The event that Stay::limit bounds: the start of the job's next step, or the job's end.
  int limited_event(int stay) const {
    const int next = starting_at_[leave(stay)];
    return leave(stay) + (next != kNone && choices_[next].is_wait() ? 1 : 0);
  }
  /// The family of the job's first stay.
  int family(int job) const { return stays_[first_stay(job)].family_before; }
  /// By event: its earliest time if each job had the shop to itself.
  std::vector<Time> heads_alone() const;

 private:
  struct JobIndex {
    int first_event = 0;
    int first_choice = 0;
    int first_stay = 0;
    int first_penalty = 0;
    int last_choice = 0;
  };

  void append(const JobParts& job);
  void index_lags();
  void index_machines();
  void add_up_times();
  void find_features();
  Time listed_gap(int before, int after) const;

  bool swaps_;
  Objective objective_;
  GraphClock clock_;
  bool needs_single_ticks_;
  std::shared_ptr<const Past> past_;

  std::vector<Event> events_;
  std::vector<Lag> lags_;  // by their stay, and the common ones first
  std::vector<Stay> stays_;
  std::vector<Choice> choices_;
  std::vector<Companion> companions_;  // by their stay
  std::vector<Penalty> penalties_;
  std::vector<Resource> resources_;

  std::vector<JobIndex> jobs_;  // with one more, for the ends
  std::vector<int> job_at_;
  std::vector<int> starting_at_;
  std::vector<int> bounded_events_;
  std::vector<int> first_lags_;  // by stay + 1, and one more
  std::vector<std::vector<int>> stays_on_;
  unsigned features_ = 0;
  bool has_past_ = false;
  Time total_time_ = 0;
  Time longest_work_ = 0;
  Time horizon_ = 0;
  std::int64_t arcs_ = 0;
};

}  // namespace blockshop
