#pragma once

#include <iterator>
#include <string>
#include <vector>

#include "report/chart/rows.hpp"
#include "report/chart/ticks.hpp"

namespace blockshop::gantt {

/// A page fits the window and zooms. A picture cannot zoom, so it grows as wide as its labels need.
enum class Medium { picture, page };

inline constexpr double kFontSize = 12;
inline constexpr double kLineHeight = 14;
inline constexpr double kMargin = 20;
inline constexpr double kMostRowLabelWidth = 180;
inline constexpr double kShareColumnWidth = 52;
/// A row with many lanes has thinner lanes, without labels.
inline constexpr double kLaneHeight = 16;
inline constexpr double kLanePadding = 3;

/// The shapes of marks, as SVG paths around the origin.
inline constexpr const char* kDueDateShape = "M0-6 5 0 0 6-5 0z";
inline constexpr const char* kDeadlineShape = "M-4-8h4v16h-4v-2h2v-12h-2z";

/// The colours are light enough for dark labels. Neighbours differ most, and none is the critical path's red.
inline constexpr const char* kJobColors[] = {
    "#7fb2e5", "#f7b267", "#8fd19e", "#c7a4e0", "#f2dd72", "#72d0d4", "#f4a6c0", "#c9ab8b",
    "#bcd85f", "#9fa4f0", "#b4bec9", "#fb9c85", "#58bfa0", "#e2b93f", "#b9e1fa", "#e28fd6",
    "#a9b87c", "#ffd3b0", "#62b8f7", "#c5f0d0", "#d3a1a6", "#e0d4fb", "#7ecb62", "#86aeb8"};
inline constexpr int kColorCount = std::size(kJobColors);

/// Where things go, in pixels.
struct Layout {
  Layout(const ShownPlan& shown, Medium medium);

  /// A time as a share of the plot's width.
  double share(Time time) const { return static_cast<double>(time) / static_cast<double>(span); }
  double plot_right() const { return plot_left + plot_width; }
  double plot_bottom() const { return plot_top + plot_height; }
  /// The height of the ticks' texts, which stand above the plot and again below it.
  double axis_height() const { return 7 + kLineHeight * (scale.has_dates() ? 2 : 1); }
  double column_right(int column) const { return columns_left + (column + 1) * kShareColumnWidth; }

  Medium medium;
  TimeScale scale;
  Rows rows;
  std::vector<Use> share_columns;
  Time span;  ///< The length of the time axis: the makespan, but not zero.
  double width;
  double row_height;  ///< The height of a unit's row.
  double bar_height;
  double label_size;
  double plot_left;
  double plot_top = 0;  ///< To be set when the heading's height is known.
  double plot_width;
  double plot_height = 0;
  double columns_left;
  int most_zoom;
  /// Below this zoom, outlines and links would hide the bars, so they are left out.
  double dense_below_zoom;
  /// The jobs' labels without the first words that they all share, for bars too short for the whole label.
  std::vector<std::string> short_labels;
};

}  // namespace blockshop::gantt
