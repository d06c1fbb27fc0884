#pragma once

#include <vector>

#include "model/shop/limits.hpp"
#include "support/effort.hpp"

namespace blockshop::planner {

/// Shares effort between methods, by how their plans compare on the shop at hand.
///
/// A method that has had little effort would lose for that reason alone. So each is compared with what the
/// others had reached after the same effort. One that gains fast is given credit for it, and one that is
/// behind keeps a small share, and can catch up.
class Competition {
 public:
  /// What is known of a method before it has run.
  struct Prior {
    double least_weight;
    double most_weight = 1;
    double most_gain;        ///< The share by which ten times the effort may improve its plans.
    double steady_gain = 0;  ///< By how much more than the others it goes on gaining, for twice the effort.
    double weight_without_plan = 0;  ///< If it is set: its weight for as long as the run has no plan.
  };

  /// Methods are numbered in the order in which they enter.
  void enter(Prior prior) { records_.push_back({prior}); }

  /// A method far behind this is not worth a trial, even if no other has a plan yet. It is kNoBound
  /// while the run has no plan.
  void set_incumbent(Time value) { incumbent_ = value; }

  /// The method that is furthest behind its share.
  int next() const;
  /// Of the effort from now on.
  double share(int method) const;
  /// `value` is kNoBound if the effort brought no plan.
  void record(int method, Effort effort, Time value);

 private:
  struct Result {
    Effort spent;
    Time value;
  };
  struct Record {
    Prior prior;
    Effort spent = 0;
    std::vector<Result> results;  // each better than the last

    Time best_after(Effort effort) const;
  };

  double weight(int method) const;

  std::vector<Record> records_;
  Time incumbent_ = kNoBound;
  Effort spent_ = 0;
};

}  // namespace blockshop::planner
