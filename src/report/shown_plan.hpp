#pragma once

#include <array>
#include <string>
#include <vector>

#include "analysis/machine_use.hpp"
#include "analysis/plan_facts.hpp"
#include "report/time_text.hpp"

namespace blockshop::gantt {

/// A valid plan, with what the chart and the tables say about it.
struct ShownPlan {
  ShownPlan(const Instance& instance, const Plan& plan, const PlanFacts& facts);

  /// The title, not yet escaped.
  std::string title() const { return instance.name().empty() ? "Plan" : instance.name(); }
  /// The name of an operation's step, or empty if the shop gives the step none.
  std::string_view step_name(int operation) const;
  /// Whether the time is given, and lies on the chart's axis.
  bool covers(std::optional<Time> time) const { return time >= 0 && time <= makespan; }
  /// Whether any machine spends time in this way.
  bool occurs(Use use) const;

  const Instance& instance;
  const Shop& shop;
  const Plan& plan;
  PlanFacts facts;
  Time makespan;
  TimeText text;
  std::vector<Placement> placements;
  std::vector<Wait> waits;
  std::vector<JobOutcome> outcomes;
  std::vector<MachineUse> uses;
  int bottleneck;
  int jobs_with_due = 0;
  std::vector<int> late_jobs;  ///< The jobs that are late, the latest first.
  std::vector<int> path;  ///< The critical path. It is empty under an objective that it does not explain.
};

/// The shares as whole percentages that add up to 100.
std::array<long, kUseNames.size()> percentages(const Shares& shares);

}  // namespace blockshop::gantt
