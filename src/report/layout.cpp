#include "report/layout.hpp"

#include <algorithm>
#include <cmath>

#include "report/text.hpp"

namespace blockshop::gantt {
namespace {

constexpr double kLeastWidth = 1100;
constexpr double kMostPageWidth = 1400;
constexpr double kMostPictureWidth = 8000;
constexpr double kMostMachineLabelWidth = 180;
constexpr double kSharesWidth = 170;
constexpr double kHeaderHeight = 96;
constexpr double kPreferredPlotHeight = 580;
constexpr double kTypicalBarWidth = 24;
constexpr double kLeastRoomyBarWidth = 10;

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

}  // namespace

Layout::Layout(const Instance& instance, const Plan& plan, Medium medium)
    : medium(medium),
      makespan(plan.makespan()),
      span(std::max<Time>(makespan, 1)),
      plot_top(kHeaderHeight),
      short_labels(without_common_words(instance.jobs())) {
  double label_width = text_width("Machine", kFontSize);
  for (const std::string& label : instance.machines())
    label_width = std::max(label_width, text_width(label, kFontSize));
  plot_left = std::ceil(kMargin + std::min(label_width, kMostMachineLabelWidth) + kFontSize);

  const double beside_plot = plot_left + kSharesWidth + kMargin;
  const double typical_share = share(std::max<Time>(median_duration(plan), 1));
  const double wanted = beside_plot + kTypicalBarWidth / typical_share;
  width = std::round(
      std::clamp(wanted, kLeastWidth, medium == Medium::page ? kMostPageWidth : kMostPictureWidth));
  plot_width = width - beside_plot;
  dense_below_zoom = kLeastRoomyBarWidth / (typical_share * plot_width);

  const auto rows = static_cast<double>(instance.machines().size());
  row_height = 2 * std::round(std::clamp(kPreferredPlotHeight / rows, 22.0, 44.0) / 2);
  bar_height = row_height - (row_height > 32 ? 14 : 8);
  plot_height = rows * row_height;
  label_size = width > kLeastWidth ? 11 : kFontSize;
}

}  // namespace blockshop::gantt
