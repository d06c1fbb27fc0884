#include "report/chart/layout.hpp"

#include <algorithm>
#include <cmath>

#include "report/text.hpp"

namespace blockshop::gantt {
namespace {

constexpr double kLeastWidth = 1100;
constexpr double kMostPageWidth = 1400;
constexpr double kMostPictureWidth = 8000;
constexpr double kLeastRowLabelWidth = 48;
constexpr double kPreferredPlotHeight = 580;
constexpr double kTypicalBarWidth = 24;
constexpr double kLeastRoomyBarWidth = 10;
constexpr double kLeastNamedRowHeight = 40;
constexpr int kMostRoomyLanes = 5;
/// At the greatest zoom the shortest bar is this wide, as far as the limits on the zoom below allow.
constexpr double kZoomedBarWidth = 120;
constexpr double kLeastMostZoom = 16;
constexpr double kMostZoom = 1000;

std::vector<std::string> without_common_words(const std::vector<Job>& jobs) {
  std::string_view common = jobs.front().label;
  for (const Job& job : jobs) {
    const auto differ = std::mismatch(common.begin(), common.end(), job.label.begin(), job.label.end()).first;
    common = common.substr(0, differ - common.begin());
    if (common.size() == job.label.size() && !common.empty()) common.remove_suffix(1);
  }
  const std::size_t last_separator = common.find_last_of(" -_#/:");
  const std::size_t dropped = last_separator == std::string_view::npos ? 0 : last_separator + 1;
  std::vector<std::string> labels;
  labels.reserve(jobs.size());
  for (const Job& job : jobs) labels.push_back(job.label.substr(dropped));
  return labels;
}

Time median_duration(const Plan& plan) {
  std::vector<Time> durations;
  durations.reserve(plan.operations.size());
  for (const Timing& timing : plan.operations) durations.push_back(timing.end - timing.start);
  const auto middle = durations.begin() + std::ssize(durations) / 2;
  std::nth_element(durations.begin(), middle, durations.end());
  return *middle;
}

Time shortest_duration(const Plan& plan, Time span) {
  Time shortest = span;
  for (const Timing& timing : plan.operations)
    if (timing.end > timing.start) shortest = std::min(shortest, timing.end - timing.start);
  return shortest;
}

/// A bar should hold a step's name of the usual length, if there are names.
double wanted_bar_width(const ShownPlan& shown) {
  double total = 0;
  for (int operation = 0; operation < std::ssize(shown.placements); ++operation)
    total += std::min(text_width(shown.step_name(operation), kFontSize), kZoomedBarWidth);
  return std::max(kTypicalBarWidth, total / static_cast<double>(shown.placements.size()));
}

}  // namespace

Layout::Layout(const ShownPlan& shown, Medium medium)
    : medium(medium),
      scale(shown.shop, shown.makespan),
      rows(shown),
      span(std::max<Time>(shown.makespan, 1)),
      short_labels(without_common_words(shown.shop.jobs)) {
  double label_width = kLeastRowLabelWidth;
  for (const Row& row : rows.all)
    label_width = std::max(label_width, std::min(text_width(row.label, kFontSize), kMostRowLabelWidth) +
                                            text_width(row.suffix, kFontSize));
  plot_left = std::ceil(kMargin + label_width + kFontSize);

  for (const Use use : {kWorking, kSettingUp, kBlocked, kDown, kIdle})
    if ((use != kSettingUp && use != kDown) || shown.occurs(use)) share_columns.push_back(use);
  const double last_tick_reach = std::ceil(scale.text_width(kFontSize) / 2) + 4;
  const double beside_plot =
      plot_left + last_tick_reach + kShareColumnWidth * static_cast<double>(share_columns.size()) + kMargin;
  const double typical_share = share(std::max<Time>(median_duration(shown.plan), 1));
  const double wanted = beside_plot + wanted_bar_width(shown) / typical_share;
  width = std::round(
      std::clamp(wanted, kLeastWidth, medium == Medium::page ? kMostPageWidth : kMostPictureWidth));
  plot_width = width - beside_plot;
  columns_left = plot_right() + last_tick_reach;
  dense_below_zoom = kLeastRoomyBarWidth / (typical_share * plot_width);
  const double useful_zoom = kZoomedBarWidth / (share(shortest_duration(shown.plan, span)) * plot_width);
  most_zoom = static_cast<int>(
      std::min(std::clamp(useful_zoom, kLeastMostZoom, kMostZoom), static_cast<double>(span)));
  label_size = width > kLeastWidth ? 11 : kFontSize;

  const bool has_names =
      std::ranges::any_of(shown.shop.jobs, [](const Job& job) { return !job.step_names.empty(); });
  const double even_share = kPreferredPlotHeight / static_cast<double>(rows.all.size());
  row_height = 2 * std::round(std::clamp(even_share, has_names ? kLeastNamedRowHeight : 22.0, 44.0) / 2);
  bar_height = has_names ? row_height - 8 : row_height - (row_height > 32 ? 14 : 8);
  for (Row& row : rows.all) {
    row.top = plot_height;
    row.height = row.kind == Row::Kind::unit
                     ? row_height
                     : kLaneHeight * std::min(row.lanes, kMostRoomyLanes) + 2 * kLanePadding;
    plot_height += row.height;
  }
}

}  // namespace blockshop::gantt
