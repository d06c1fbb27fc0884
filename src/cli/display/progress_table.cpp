#include "cli/progress_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/figures.hpp"
#include "model/ticks.hpp"

namespace blockshop::cli {
namespace {

constexpr double kLeastSecondsBetweenRows = 0.25;
constexpr double kMostSecondsBetweenRows = 5;
constexpr int kRowsPerHeading = 20;
constexpr std::string_view kBound = "bound";

}  // namespace

void ProgressTable::update(const Progress& progress, double now) {
  Row row{.seconds = now,
          .makespan = progress.makespan,
          .lower_bound = progress.lower_bound,
          .nodes = progress.nodes,
          .proof_seconds_left = progress.proof_seconds_left,
          .improved = std::string(progress.improved)};
  // Of the improvements that share a row, a plan is the bigger news.
  if (waiting_ && (row.improved.empty() || row.improved == kBound)) row.improved = waiting_->improved;
  if (!first_) first_ = row;
  if (rows_ == 0 || !row.improved.empty() || now - shown_.seconds >= kMostSecondsBetweenRows) waiting_ = row;
  catch_up(now);
}

void ProgressTable::catch_up(double now) {
  if (!waiting_ || (rows_ > 0 && now - shown_.seconds < kLeastSecondsBetweenRows)) return;
  show(*waiting_);
  shown_.seconds = now;
  waiting_.reset();
}

void ProgressTable::finish(const Result& result) {
  Row row{.seconds = result.seconds,
          .makespan = result.makespan,
          .lower_bound = result.lower_bound,
          .nodes = result.nodes};
  if (waiting_) row.improved = waiting_->improved;
  if (result.optimal()) row.improved = "proof";
  show(row);
  sink_("");
}

// Counted from the first report, since a resumed run does not begin at zero nodes.
std::string ProgressTable::speed(const Row& row) const {
  if (!first_ || row.nodes <= first_->nodes || row.seconds <= first_->seconds) return "-";
  return format_count(static_cast<double>(row.nodes - first_->nodes) / (row.seconds - first_->seconds));
}

void ProgressTable::show(const Row& row) {
  const std::string makespan = format_time(row.makespan, decimals_);
  time_width_ = std::max({time_width_, 11, static_cast<int>(makespan.size())});
  const auto line = [&](const auto&... cells) {
    std::string text =
        fmt::format("{1:>9}  {2:>{0}}  {3:>{0}}  {4:>7}  {5:>7}  {6:>9}  {7}", time_width_, cells...);
    text.erase(text.find_last_not_of(' ') + 1);
    sink_(text);
  };
  if (rows_++ % kRowsPerHeading == 0) {
    sink_("");
    line("Time", "Makespan", "Lower bound", "Gap", "Nodes/s", "Proof in", "Improved");
  }
  line(fmt::format("{:.1f}s", row.seconds), makespan, format_time(row.lower_bound, decimals_),
       format_gap(row.makespan, row.lower_bound), speed(row),
       row.proof_seconds_left ? format_estimate(*row.proof_seconds_left) : "-", row.improved);
  shown_ = row;
}

}  // namespace blockshop::cli
