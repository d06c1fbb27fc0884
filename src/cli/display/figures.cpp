#include "cli/display/figures.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/plan_facts.hpp"

namespace blockshop::cli {

std::string format_count(double count) {
  if (count < 999.5) return fmt::format("{:.0f}", count);
  const char* prefix = "kMGTPE";
  for (count /= 1000; count >= 999.5 && prefix[1] != '\0'; count /= 1000) ++prefix;
  return fmt::format("{:.3g}{}", count, *prefix);
}

std::string format_estimate(double seconds) {
  constexpr double kMinute = 60, kHour = 60 * kMinute, kDay = 24 * kHour, kYear = 365 * kDay;
  if (seconds < 2 * kMinute) return fmt::format("{:.0f} s", std::max(seconds, 1.0));
  if (seconds < 2 * kHour) return fmt::format("{:.0f} min", seconds / kMinute);
  if (seconds < 2 * kDay) return fmt::format("{:.1f} h", seconds / kHour);
  if (seconds < kYear) return fmt::format("{:.0f} days", seconds / kDay);
  return "> 1 year";
}

std::string format_gap(Time value, Time lower_bound) {
  if (value == lower_bound) return "0%";
  const double percent = 100 * gap_share(value, lower_bound);
  return percent < 0.01 ? "<0.01%" : fmt::format("{:.2f}%", percent);
}

std::string_view heading_of(Objective objective) {
  if (objective == Objective::makespan) return "Makespan";
  return objective == Objective::tardiness ? "Tardiness" : "Flow time";
}

}  // namespace blockshop::cli
