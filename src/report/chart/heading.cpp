#include "report/chart/heading.hpp"

#include <algorithm>
#include <utility>

#include "model/shop/objective.hpp"
#include "report/markup.hpp"
#include "report/text.hpp"

namespace blockshop::gantt {
namespace {

constexpr double kTitleSize = 19;
constexpr double kPeriodWidth = 440;
constexpr double kFigureSize = 15;
constexpr double kFigureLineHeight = 44;
constexpr double kFigureSpacing = 24;
constexpr double kBoldWidening = 1.1;
constexpr double kKeyLineHeight = 22;
constexpr double kSwatchWidth = 20;
constexpr double kMostLabelWidth = 260;
constexpr int kMostJobsInLegend = 120;

/// Lays things out from left to right, and begins a new line when one is full.
struct Lines {
  /// Returns the left edge of the next thing, and leaves its line in `y`.
  double add(double width) {
    if (x > left && x + width > right) {
      x = left;
      y += height;
    }
    return std::exchange(x, x + width);
  }

  double left;
  double right;
  double height;
  double y;
  double x = left;
};

struct Figure {
  std::string name;
  std::string value;
};

std::string gap_text(double gap) {
  return gap == 0 ? "0%" : gap < 0.001 ? "below 0.1%" : fmt::format("{:.1f}%", 100 * gap);
}

std::vector<Figure> figures_of(const ShownPlan& shown) {
  const auto& [stated_objective, swaps, bound] = shown.facts;
  const Objective objective = stated_objective.value_or(Objective::makespan);
  const Time value = value_of(shown.instance, shown.plan, objective);
  const auto amount = [&](Time ticks) {
    return shown.text.amount(ticks, value_decimals(shown.instance, objective));
  };
  std::vector<Figure> figures;
  if (bound) figures.push_back({"Status", value == *bound ? "optimal" : "feasible"});
  if (stated_objective) figures.push_back({"Objective", std::string(name_of(objective))});
  if (objective != Objective::makespan)
    figures.push_back({objective == Objective::tardiness ? "Tardiness" : "Flow time", amount(value)});
  const Figure makespan{"Makespan", shown.text.length(shown.makespan)};
  if (objective == Objective::makespan) figures.push_back(makespan);
  if (bound) {
    figures.push_back({"Lower bound", amount(*bound)});
    figures.push_back({"Gap", gap_text(gap_share(value, *bound))});
  }
  if (objective != Objective::makespan) figures.push_back(makespan);
  if (swaps) figures.push_back({"Swaps", *swaps == Swaps::allowed ? "allowed" : "forbidden"});
  figures.push_back({"Jobs", std::to_string(shown.shop.jobs.size())});
  if (shown.jobs_with_due > 0) figures.push_back({"Late", std::to_string(shown.late_jobs.size())});
  figures.push_back({"Machines", std::to_string(shown.shop.machines.size())});
  figures.push_back(
      {"Bottleneck", shorten(shown.shop.machines[shown.bottleneck].label, kFigureSize, kMostLabelWidth)});
  return figures;
}

void draw_swatch(std::string& svg, std::string_view kind, double x, double y, std::string_view label) {
  if (kind == "due-date" || kind == "deadline") {
    put(svg, R"svg(<path class="{}" transform="translate({:.0f} {})" d="{}"/>)svg", kind,
        x + kSwatchWidth - 6, y - 4, kind == "deadline" ? kDeadlineShape : kDueDateShape);
  } else {
    put(svg, R"(<rect class="{}" x="{:.0f}" y="{}" width="{}" height="13"/>)", kind, x, y - 11, kSwatchWidth);
  }
  put(svg, R"(<text x="{:.0f}" y="{}">{}</text>)", x + kSwatchWidth + 6, y, escape(label));
}

/// Returns the last line's baseline.
double draw_key(std::string& svg, const ShownPlan& shown, const Layout& layout, double y) {
  Lines lines{kMargin, layout.width, kKeyLineHeight, y};
  const auto explain = [&](bool occurs, std::string_view kind, std::string_view label) {
    if (!occurs) return;
    const double x = lines.add(kSwatchWidth + 26 + text_width(label, kFontSize));
    draw_swatch(svg, kind, x, lines.y, label);
  };
  const auto any_job_has = [&](std::optional<Time> Job::*date) {
    return std::ranges::any_of(shown.shop.jobs, [&](const Job& job) { return shown.covers(job.*date); });
  };
  svg += "<g class=\"key\">";
  explain(true, "processing", "Processing");
  explain(true, "blocking", "Blocking: done, but still there");
  explain(shown.occurs(kSettingUp), "setup", "Set-up");
  explain(shown.occurs(kDown), "down", "Down");
  explain(!shown.waits.empty(), "waiting", "Waiting in a buffer");
  explain(any_job_has(&Job::due), "due-date", "Due date");
  explain(any_job_has(&Job::deadline), "deadline", "Deadline");
  explain(!shown.late_jobs.empty(), "lateness", "Late");
  explain(!shown.path.empty(), "frame", "Critical path");
  svg += "</g>\n";
  return lines.y;
}

}  // namespace

double draw_heading(std::string& svg, const ShownPlan& shown, const Layout& layout) {
  put(svg, R"(<text class="title" x="{}" y="32" font-size="{}">{}</text>)", kMargin, kTitleSize,
      escape(shorten(shown.title(), kTitleSize, layout.width - kPeriodWidth)));
  if (layout.scale.has_dates())
    put(svg, R"(<text class="period" x="{}" y="32">{} to {}</text>)", layout.width - kMargin,
        shown.text.beginning(0), shown.text.ending(shown.makespan));
  Lines lines{kMargin, layout.width, kFigureLineHeight, 58};
  for (const auto& [name, value] : figures_of(shown)) {
    const double width =
        std::max(text_width(name, kFontSize), kBoldWidening * text_width(value, kFigureSize));
    const double x = lines.add(width + kFigureSpacing);
    put(svg,
        "\n"
        R"(<g class="figure"><text class="muted" x="{0:.0f}" y="{1}">{2}</text> )"
        R"(<text class="value" x="{0:.0f}" y="{3}" font-size="{4}">{5}</text></g>)",
        x, lines.y, name, lines.y + 19, kFigureSize, escape(value));
  }
  return draw_key(svg, shown, layout, lines.y + kFigureLineHeight + 4) + kLineHeight;
}

double draw_legend(std::string& svg, const ShownPlan& shown, const Layout& layout, double top) {
  const std::vector<Job>& jobs = shown.shop.jobs;
  if (std::ssize(jobs) > kMostJobsInLegend) return top;
  Lines lines{layout.plot_left, layout.width, kKeyLineHeight, top + kLineHeight};
  put(svg, R"(<text class="headings muted" x="{}" y="{}">Job</text>)", layout.plot_left - 10, lines.y);
  double label_width = 0;
  for (const Job& job : jobs) label_width = std::max(label_width, text_width(job.label, kFontSize));
  for (int job = 0; job < std::ssize(jobs); ++job) {
    const double x = lines.add(kSwatchWidth + 22 + std::min(label_width, kMostLabelWidth));
    put(svg, R"(<g class="legend color{}">)", job % kColorCount);
    draw_swatch(svg, "swatch", x, lines.y, shorten(jobs[job].label, kFontSize, kMostLabelWidth));
    svg += "</g>\n";
  }
  return lines.y + kMargin;
}

}  // namespace blockshop::gantt
