#pragma once

#include <limits>
#include <span>
#include <vector>

#include "model/graph/graph.hpp"

namespace blockshop::dispatch {

inline constexpr int kNone = Graph::kNone;
inline constexpr float kNever = 1e30F;

struct Option {
  int stay;
  int machine;
  int first_unit;
  int end_unit;
  float duration;
  float limit;  ///< See Stay::limit. May be kNever.
  float load;   ///< Its expected part in the work of each of the machine's units.
  int gaps;     ///< Its row of the gaps.
  int store;    ///< Where the job may wait for it, or kNone.
  int wait;     ///< Its stay there.
  bool has_down;
};

/// A choice that is no wait. A step without options ends each job.
struct Step {
  int first_option;
  int end_option;
  float rest;  ///< The least work from here on.
  bool has_store = false;
  bool needs_no_place = false;  ///< The job leaves the machine before as soon as it is done there.

  bool is_end() const { return first_option == end_option; }
};

struct Job {
  int first_step;
  int family;
  int equal_before;  ///< A job that it does not enter before, or kNone.
  float release;
  float due;
  float weight;  ///< The mean is 1.
  float deadline;
};

/// A graph as the beam reads it. Times are floats, since only the orders that come out count.
class Shop {
 public:
  /// A state and its score take time in proportion to the jobs, at every step.
  static bool suits(const Graph& graph);

  /// The graph must outlive it.
  explicit Shop(const Graph& graph);

  std::span<const Option> options_of(int step) const {
    return {options.data() + steps[step].first_option, options.data() + steps[step].end_option};
  }
  /// After a job of this family, or kNone for the first on a unit.
  float gap(int family, const Option& option) const { return gaps_[option.gaps + family + 1]; }
  bool is_place(int unit) const { return graph.resource(machine_of[unit]).is_store; }

  /// The first time from `start` on at which the option's work meets no down time.
  float clear_start(const Option& option, float start) const {
    return option.has_down ? start_between_down_times(option, start) : start;
  }
  /// The first down time that ends after `time`, or one that never begins.
  std::pair<float, float> next_down(int machine, float time) const;
  /// How long the machine is not down before `time`.
  float up_time(int machine, float time) const;

  const Graph& graph;
  std::vector<Job> jobs;
  std::vector<Step> steps;
  std::vector<Option> options;
  std::vector<int> option_of;    ///< By stay. For a wait, an option that it is for.
  std::vector<int> machine_of;   ///< By unit.
  std::vector<int> machines;     ///< Those that are no stores.
  std::vector<float> loads;      ///< By machine, for each of its units.
  std::vector<int> entry_order;  ///< The jobs, the most urgent first.
  float units = 0;               ///< Of the machines.
  int unlimited_unit = kNone;
  float mean_duration = 1;
  bool has_down = false;
  bool has_deadlines = false;
  bool may_deadlock = false;

 private:
  struct Down {
    float from;
    float to;
    float before;  // the length of all earlier ones
  };

  void add_step(int choice, std::span<const int> stay_by_family);
  void order_entries();
  float start_between_down_times(const Option& option, float start) const;

  std::vector<float> gaps_;
  std::vector<std::vector<Down>> down_;
};

}  // namespace blockshop::dispatch
