#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "io/tables/durations.hpp"

namespace blockshop::io {

/// Where every reader puts what it finds, job by job. Faults are reported with their line, job and step.
class ShopBuilder {
 public:
  explicit ShopBuilder(const Source& source) : ShopBuilder(source, source) {}
  /// `times` is the sheet of the durations, where that is not the sheet of the machines.
  ShopBuilder(const Source& source, const Source& times) : source_(source), durations_(times) {}

  /// Machines are then numbers, from 0 or from 1, and the shop has this many. Otherwise they are labels.
  void declare_machines(Time count, int line);

  /// Without a label, a job is called by its index.
  void start_job(int line, std::string_view label = {});
  void add_step(int line, std::string_view machine, Cell duration) {
    add_step(line, machine, line, duration);
  }
  void add_step(int line, std::string_view machine, int duration_line, Cell duration);

  /// Adds another machine on which the last step can run.
  void add_option(int line, std::string_view machine, Cell duration);

  /// What the file calls the next step, for messages. Without a name, messages count steps from 0.
  void name_step(std::string_view name) { step_name_ = name; }

  /// The job that was started last.
  Job& job() { return jobs_.back(); }
  int jobs() const { return static_cast<int>(jobs_.size()); }

  /// Fails on the step that would be added next.
  [[noreturn]] void fail_step(int line, std::string_view cause, std::string_view field = {}) const;
  [[noreturn]] void refuse_choice(int line, Time machines) const;

  Instance finish(std::string name = {}, bool point_may_group = false);
  /// The shop before it is checked, for a reader that has rules to add.
  Shop finish_shop(std::string name = {}, bool point_may_group = false);
  /// After finishing: the durations' unit of time, as in TimeReading, and the decimal mark that they show, or
  /// 0.
  std::string_view time_unit() const { return time_unit_; }
  char decimal_mark() const { return decimal_mark_; }

 private:
  int numbered_machine(int line, std::string_view text);
  int labelled_machine(int line, std::string_view label);
  Fault about_next_step(std::string_view field) const;
  void require_steps() const;
  void note_choices() const;
  void note_look_alikes() const;
  std::vector<int> order_machines();

  const Source& source_;
  Durations durations_;
  std::vector<Job> jobs_;
  int job_line_ = 0;
  int operations_ = 0;
  std::vector<int> last_step_on_;  ///< By machine: operations_ when it was last one of several options.
  std::string_view step_name_;
  std::string_view time_unit_;
  char decimal_mark_ = 0;

  int declared_ = 0;
  bool uses_zero_ = false;
  bool uses_declared_ = false;

  std::vector<std::string> machines_;
  std::unordered_map<std::string, int> machine_by_key_;
  bool told_of_spelling_ = false;
};

/// The constructor of Instance, with the file's name in its messages.
Instance checked(const Source& source, Shop shop);

}  // namespace blockshop::io
