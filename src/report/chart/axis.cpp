#include "report/chart/axis.hpp"

#include <algorithm>

#include "report/markup.hpp"

namespace blockshop::gantt {
namespace {

constexpr double kLeastTickSpacing = 70;

void draw_tick(std::string& svg, const Layout& layout, const Tick& tick, std::string_view kind, bool named) {
  put(svg, R"svg(<g class="tick{}" transform="translate({:.1f})"><line y1="{}" y2="{}"/>)svg", kind,
      layout.plot_left + tick.share * layout.plot_width, layout.plot_top - 3, layout.plot_bottom() + 4);
  if (named) {
    for (const double y : {layout.plot_top - 7, layout.plot_bottom() + layout.axis_height() - 4}) {
      if (layout.scale.has_dates()) put(svg, R"(<text y="{}">{}</text>)", y - kLineHeight, tick.caption);
      put(svg, R"(<text y="{}">{}</text>)", y, tick.text);
    }
  }
  svg += "</g>\n";
}

/// The ticks of every zoom as JSON: pairs of a least zoom and its ticks, each as [share, caption, text,
/// whether it begins a day].
std::string ticks_by_zoom(const Layout& layout, double spacing) {
  std::string json;
  std::vector<Tick> coarser;
  for (int zoom = 1; zoom <= layout.most_zoom; zoom *= 2) {
    std::vector<Tick> ticks = layout.scale.ticks(spacing / zoom);
    if (zoom > 1 && ticks == coarser) continue;
    put(json, "{}[{},[", zoom > 1 ? "," : "", zoom);
    for (const Tick& tick : ticks)
      put(json, R"({}[{:.7f},"{}","{}",{:d}])", &tick == ticks.data() ? "" : ",", tick.share, tick.caption,
          tick.text, tick.begins_day);
    json += "]]";
    coarser = std::move(ticks);
  }
  return "[" + json + "]";
}

}  // namespace

void draw_axis(std::string& svg, const Layout& layout) {
  const double room = layout.scale.text_width(kFontSize) + kFontSize;
  const double spacing = std::max(kLeastTickSpacing, room) / layout.plot_width;
  svg += R"(<g class="axis")";
  if (layout.medium == Medium::page)
    put(svg, R"( data-room="{:.0f}" data-most-zoom="{}" data-ticks='{}')", room, layout.most_zoom,
        ticks_by_zoom(layout, spacing));
  svg += ">";
  for (const Tick& tick : layout.scale.ticks(spacing))
    draw_tick(svg, layout, tick, tick.begins_day ? " day" : "", (1 - tick.share) * layout.plot_width >= room);
  draw_tick(svg, layout, layout.scale.last_tick(), " makespan", true);
  put(svg, "</g>\n<text class=\"caption muted\" x=\"{}\" y=\"{}\">{}</text>\n",
      layout.plot_left + layout.plot_width / 2, layout.plot_bottom() + layout.axis_height() + kLineHeight,
      layout.scale.caption());
}

}  // namespace blockshop::gantt
