#include "report/chart/chart.hpp"

#include <algorithm>

#include "report/assets.hpp"
#include "report/chart/axis.hpp"
#include "report/chart/bars.hpp"
#include "report/chart/heading.hpp"
#include "report/markup.hpp"
#include "report/text.hpp"

namespace blockshop::gantt {
namespace {

constexpr double kCaptionHeight = 26;

void define_colors(std::string& svg, int colors) {
  put(svg, "<style>\n{}", kChartCss);
  for (int color = 0; color < colors; ++color)
    put(svg, ".color{0} {{ fill: {1} }} .color{0} .blocking {{ fill: url(#hatch{0}) }}\n", color,
        kJobColors[color]);
  svg += "</style>\n<defs>";
  const auto hatch = [&](const auto& name, std::string_view color, std::string_view ground, int angle) {
    put(svg,
        R"svg(<pattern id="hatch{}" width="5" height="5" patternUnits="userSpaceOnUse" )svg"
        R"svg(patternTransform="rotate({})"><rect width="5" height="5" fill="{}"/>)svg"
        R"svg(<rect width="2.2" height="5" fill="{}"/></pattern>)svg",
        name, angle, ground, color);
  };
  hatch("-key", "#9aa5b1", "#fff", 45);
  hatch("-down", "#33404f", "#7b8794", -45);
  for (int color = 0; color < colors; ++color) hatch(color, kJobColors[color], "#fff", 45);
  svg += "</defs>\n";
}

/// What stands beside the plot: each row's label, and its shares or note.
void draw_rows(std::string& svg, const ShownPlan& shown, const Layout& layout) {
  const auto draw_cell = [&](double x, double y, std::string_view text) {
    put(svg, R"(<text x="{}" y="{}" dy=".35em">{}</text>)", x, y, text);
  };
  const int columns = static_cast<int>(layout.share_columns.size());
  svg += R"(<g class="headings muted">)";
  for (int column = 0; column < columns; ++column)
    draw_cell(layout.column_right(column), layout.plot_top - 11, kUseNames.at(layout.share_columns[column]));
  svg += "</g>\n";

  for (const Row& row : layout.rows.all) {
    const bool is_unit = row.kind == Row::Kind::unit;
    const double y = layout.plot_top + row.middle();
    put(svg, R"(<g class="row {}{}"><rect class="band{}" x="{}" y="{}" width="{}" height="{}"/>)",
        is_unit ? "machine" : "muted", is_unit && row.group == shown.bottleneck ? " bottleneck" : "",
        row.group % 2 == 0 ? " shaded" : "", kMargin - 6, layout.plot_top + row.top,
        layout.width - 2 * kMargin + 12, row.height);
    const std::string label = shorten(row.label, kFontSize, kMostRowLabelWidth);
    if (label != row.label) put(svg, "<title>{}</title>", escape(row.label));
    draw_cell(layout.plot_left - 10, y, escape(label) + row.suffix);
    if (!row.note.empty()) draw_cell(layout.column_right(columns - 1), y, row.note);
    for (int column = 0; is_unit && column < columns; ++column)
      draw_cell(layout.column_right(column), y,
                fmt::format("{}%", percentages(row.shares).at(layout.share_columns[column])));
    svg += "</g>\n";
  }
}

}  // namespace

std::string draw(const ShownPlan& shown, Medium medium) {
  Layout layout(shown, medium);
  std::string heading;
  layout.plot_top = draw_heading(heading, shown, layout) + layout.axis_height();
  const double legend_top = layout.plot_bottom() + layout.axis_height() + kCaptionHeight;
  std::string legend;
  const double height = draw_legend(legend, shown, layout, legend_top);

  std::string svg;
  put(svg,
      R"(<svg xmlns="http://www.w3.org/2000/svg" class="chart" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(font-size="{2}" data-axis-top="{3}" data-legend-top="{4}">)"
      "\n<desc>Makespan {5}</desc>\n",
      layout.width, height, kFontSize, layout.plot_top - layout.axis_height(), legend_top,
      shown.text.length(shown.makespan));
  define_colors(svg, std::min<int>(kColorCount, shown.shop.jobs.size()));
  svg += R"(<rect width="100%" height="100%" fill="#fff"/>)" + heading;
  draw_rows(svg, shown, layout);
  draw_axis(svg, layout);
  put(svg,
      R"(<svg class="window" x="{0}" y="{1}" width="{2}" height="{3}">)"
      R"(<svg class="plot{4}" width="{2}" height="{3}" data-dense-below="{5:.2f}">)",
      layout.plot_left, layout.plot_top, layout.plot_width, layout.plot_height,
      layout.dense_below_zoom > 1 ? " dense" : "", layout.dense_below_zoom);
  draw_bars(svg, shown, layout);
  svg += "</svg></svg>\n" + legend + "</svg>\n";
  return svg;
}

}  // namespace blockshop::gantt
