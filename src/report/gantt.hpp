#pragma once

#include <filesystem>
#include <string>

#include "analysis/plan_facts.hpp"

namespace blockshop {

/// A picture without scripts, as wide as its labels need. Throws InputError if the plan is invalid.
std::string gantt_svg(const Instance& instance, const Plan& plan, const PlanFacts& facts = {});

/// A self-contained page: a chart that zooms, and tables. Throws InputError if the plan is invalid.
std::string report_html(const Instance& instance, const Plan& plan, const PlanFacts& facts);

inline std::string gantt_html(const Instance& instance, const Plan& plan) {
  return report_html(instance, plan, {});
}

/// write_gantt() with what a result or a plan's file says of the plan: see facts_of() and PlanFile.
void write_report(const std::filesystem::path& file, const Instance& instance, const Plan& plan,
                  const PlanFacts& facts);

/// Throws InputError unless write_gantt() knows the file's extension.
void require_gantt_extension(const std::filesystem::path& file);

}  // namespace blockshop
