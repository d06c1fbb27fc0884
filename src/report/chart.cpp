// All that surrounds the bars: heading, key, rows, time axis, shares and the legend of jobs.
#include "report/chart.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "model/ticks.hpp"
#include "report/analysis.hpp"
#include "report/assets.hpp"
#include "report/bars.hpp"
#include "report/markup.hpp"
#include "report/text.hpp"

namespace blockshop::gantt {
namespace {

constexpr double kTitleSize = 17;
constexpr double kLeastTickSpacing = 70;
constexpr double kMostNumberWidthBesideHeadings = 60;
constexpr double kAxisHeight = 44;
constexpr double kLegendLineHeight = 22;
constexpr double kSwatchWidth = 20;
constexpr double kMostLegendLabelWidth = 260;
constexpr int kMostJobsInLegend = 120;
/// The columns of busy, blocked and idle end this far right of the plot.
constexpr double kShareColumns[] = {58, 120, 166};

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void define_colors(std::string& svg, int colors) {
  put(svg, "<style>\n{}", kChartCss);
  for (int color = 0; color < colors; ++color)
    put(svg, ".color{0} {{ fill: {1} }} .color{0} .blocking {{ fill: url(#hatch{0}) }}\n", color,
        kJobColors[color]);
  svg += "</style>\n<defs>";
  const auto hatch = [&](const auto& name, std::string_view color) {
    put(svg,
        R"svg(<pattern id="hatch{}" width="5" height="5" patternUnits="userSpaceOnUse" )svg"
        R"svg(patternTransform="rotate(45)"><rect width="5" height="5" fill="#fff"/>)svg"
        R"svg(<rect width="2.2" height="5" fill="{}"/></pattern>)svg",
        name, color);
  };
  hatch("-key", "#9aa5b1");
  for (int color = 0; color < colors; ++color) hatch(color, kJobColors[color]);
  svg += "</defs>\n";
}

/// Returns the width taken.
double draw_swatch(std::string& svg, std::string_view kind, double x, double y, std::string_view label) {
  put(svg, R"(<rect class="{}" x="{:.0f}" y="{}" width="{}" height="13"/><text x="{:.0f}" y="{}">{}</text>)",
      kind, x, y - 11, kSwatchWidth, x + kSwatchWidth + 6, y, escape(label));
  return kSwatchWidth + 6 + text_width(label, kFontSize) + 20;
}

void draw_heading(std::string& svg, const Instance& instance, const Layout& layout) {
  put(svg, R"(<text class="title" x="{}" y="32" font-size="{}">{}</text>)", kMargin, kTitleSize,
      escape(shorten(title(instance), kTitleSize, layout.plot_width)));
  put(svg,
      R"(<text class="muted" x="{}" y="54"><tspan class="makespan">Makespan {}</tspan> &#183; {} &#183; {}</text>)",
      kMargin, format_time(layout.makespan, instance.decimals()), counted(instance.jobs().size(), "job"),
      counted(instance.machines().size(), "machine"));
  svg += "\n<g class=\"key\">";
  double x = 480;
  x += draw_swatch(svg, "processing", x, 54, "Processing");
  x += draw_swatch(svg, "blocking", x, 54, "Blocking: done, but waiting for its next machine");
  draw_swatch(svg, "frame", x, 54, "Critical path");
  svg += "</g>\n";
}

/// Of the longest number on the time axis, with a space beside it.
double number_width(const Instance& instance, const Layout& layout) {
  const int point = instance.decimals() > 0 ? 1 : 0;
  const int digits = std::max<int>(std::to_string(layout.makespan).size(), instance.decimals() + 1);
  return (digits + point) * text_width("0", kFontSize) + kFontSize;
}

void draw_rows(std::string& svg, const Instance& instance, const Plan& plan, const Layout& layout) {
  const auto draw_cells = [&](double y, std::string_view label, const std::array<std::string, 3>& shares) {
    put(svg, R"(<text x="{}" y="{}" dy=".35em">{}</text>)", layout.plot_left - 10, y, label);
    for (int column = 0; column < 3; ++column)
      put(svg, R"(<text x="{}" y="{}" dy=".35em">{}</text>)", layout.plot_right() + kShareColumns[column], y,
          shares[column]);
    svg += "</g>\n";
  };
  svg += R"(<g class="headings muted">)";
  // Long numbers on the time axis reach beyond its ends, and the headings make way for them.
  const bool raised = number_width(instance, layout) > kMostNumberWidthBesideHeadings;
  draw_cells(layout.plot_top - (raised ? 26 : 11), "Machine", {"Busy", "Blocked", "Idle"});

  const std::vector<MachineUse> uses = machine_use(instance, plan);
  for (int machine = 0; machine < std::ssize(uses); ++machine) {
    svg += R"(<g class="machine">)";
    if (machine % 2 == 0)
      put(svg, R"(<rect class="band" x="{}" y="{}" width="{}" height="{}"/>)", kMargin - 6,
          layout.plot_top + machine * layout.row_height, layout.width - 2 * kMargin + 12, layout.row_height);
    // Rounding the running total makes the three add up to 100.
    const long busy = std::lround(100 * layout.share(uses[machine].busy));
    const long held = std::lround(100 * layout.share(uses[machine].busy + uses[machine].blocked));
    const std::string& label = instance.machines()[machine];
    const std::string shown = shorten(label, kFontSize, layout.plot_left - kMargin - 10);
    if (shown != label) put(svg, "<title>{}</title>", escape(label));
    draw_cells(layout.plot_top + layout.row_middle(machine), escape(shown),
               {fmt::format("{}%", busy), fmt::format("{}%", held - busy), fmt::format("{}%", 100 - held)});
  }
}

/// The least of 1, 2, 5, 10, 20... ticks that leaves room for the numbers.
Time tick_step(const Layout& layout, double spacing) {
  for (Time power = 1;; power *= 10)
    for (const Time step : {power, 2 * power, 5 * power})
      if (layout.share(step) * layout.plot_width >= spacing) return step;
}

void draw_axis(std::string& svg, const Instance& instance, const Layout& layout) {
  const double room = number_width(instance, layout);
  const double spacing = std::max(kLeastTickSpacing, room + kFontSize);
  const auto x_of = [&](Time time) { return layout.plot_left + layout.share(time) * layout.plot_width; };
  const auto draw_tick = [&](Time time, std::string_view kind, bool numbered) {
    put(svg, R"svg(<g class="{}" transform="translate({:.1f})"><line y1="{}" y2="{}"/>)svg", kind, x_of(time),
        layout.plot_top - 3, layout.plot_bottom() + 4);
    if (numbered)
      for (const double y : {layout.plot_top - 7, layout.plot_bottom() + 17})
        put(svg, R"(<text y="{}">{}</text>)", y, format_time(time, instance.decimals()));
    svg += "</g>\n";
  };
  put(svg, R"(<g class="axis" data-span="{}" data-decimals="{}" data-spacing="{:.0f}">)", layout.span,
      instance.decimals(), spacing);
  const Time step = tick_step(layout, spacing);
  for (Time time = 0; time < layout.makespan; time += step)
    draw_tick(time, "tick", x_of(layout.makespan) - x_of(time) >= room);
  draw_tick(layout.makespan, "tick makespan", true);
  put(svg, "</g>\n<text class=\"caption muted\" x=\"{}\" y=\"{}\">Time</text>\n",
      layout.plot_left + layout.plot_width / 2, layout.plot_bottom() + 35);
}

/// Returns the chart's height.
double draw_legend(std::string& svg, const Instance& instance, const Layout& layout) {
  double y = layout.plot_bottom() + kAxisHeight + 14;
  if (std::ssize(instance.jobs()) > kMostJobsInLegend) return y;
  put(svg, R"(<text class="headings muted" x="{}" y="{}">Job</text>)", layout.plot_left - 10, y);
  double label_width = 0;
  for (const Job& job : instance.jobs())
    label_width = std::max(label_width, text_width(job.label, kFontSize));
  const double entry_width = kSwatchWidth + 22 + std::min(label_width, kMostLegendLabelWidth);
  double x = layout.plot_left;
  for (int job = 0; job < std::ssize(instance.jobs()); ++job, x += entry_width) {
    if (x + entry_width > layout.width) {
      x = layout.plot_left;
      y += kLegendLineHeight;
    }
    put(svg, R"(<g class="legend color{}">)", job % kColorCount);
    draw_swatch(svg, "swatch", x, y, shorten(instance.jobs()[job].label, kFontSize, kMostLegendLabelWidth));
    svg += "</g>\n";
  }
  return y + kMargin;
}

}  // namespace

std::string title(const Instance& instance) { return instance.name().empty() ? "Plan" : instance.name(); }

std::string draw(const Instance& instance, const Plan& plan, Medium medium) {
  const Layout layout(instance, plan, medium);
  std::string legend;
  const double height = draw_legend(legend, instance, layout);

  std::string svg;
  put(svg,
      R"(<svg xmlns="http://www.w3.org/2000/svg" class="chart" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-size="{2}">)"
      "\n",
      layout.width, height, kFontSize);
  define_colors(svg, std::min<int>(kColorCount, instance.jobs().size()));
  svg += R"(<rect width="100%" height="100%" fill="#fff"/>)";
  draw_heading(svg, instance, layout);
  draw_rows(svg, instance, plan, layout);
  draw_axis(svg, instance, layout);
  put(svg,
      R"(<svg class="window" x="{0}" y="{1}" width="{2}" height="{3}">)"
      R"(<svg class="plot{4}" width="{2}" height="{3}" data-dense-below="{5:.2f}">)",
      layout.plot_left, layout.plot_top, layout.plot_width, layout.plot_height,
      layout.dense_below_zoom > 1 ? " dense" : "", layout.dense_below_zoom);
  draw_bars(svg, instance, plan, layout);
  svg += "</svg></svg>\n" + legend + "</svg>\n";
  return svg;
}

}  // namespace blockshop::gantt
