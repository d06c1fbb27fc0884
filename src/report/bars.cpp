#include "report/bars.hpp"

#include <cmath>

#include "model/ticks.hpp"
#include "report/analysis.hpp"
#include "report/markup.hpp"
#include "report/text.hpp"

namespace blockshop::gantt {
namespace {

constexpr double kLabelPadding = 2;
constexpr double kMostDetailWidth = 600;

/// Labels are repeated in the details of every bar, so an endless one is cut.
std::string in_details(const std::string& label) {
  return escape(shorten(label, kFontSize, kMostDetailWidth));
}

class Bars {
 public:
  Bars(std::string& svg, const Instance& instance, const Plan& plan, const Layout& layout)
      : svg_(svg), instance_(instance), times_(plan.operations), layout_(layout), critical_(times_.size()) {
    path_ = critical_path(instance, plan);
    for (const int operation : path_) critical_[operation] = true;
    for (const std::string& label : instance.machines()) machine_names_.push_back(in_details(label));
    for (const Job& job : instance.jobs())
      for (const Step& step : job.steps) machine_of_.push_back(step.machine);
  }

  void draw_jobs() {
    put(svg_, R"(<g class="jobs" font-size="{}">)", layout_.label_size);
    int operation = 0;
    for (int job = 0; job < std::ssize(instance_.jobs()); ++job) {
      const std::string name = in_details(instance_.jobs()[job].label);
      put(svg_, "\n<g class=\"job color{}\" data-label=\"{}\" data-short=\"{}\">", job % kColorCount, name,
          in_details(layout_.short_labels[job]));
      for (int step = 0; step < std::ssize(instance_.jobs()[job].steps); ++step, ++operation) {
        svg_ += "\n<g class=\"step\">";
        describe(name, step, operation);
        draw_step(operation);
        draw_label(job, operation);
        svg_ += "</g>";
      }
      svg_ += "</g>";
    }
    svg_ += "</g>\n";
  }

  /// Where the critical path changes machine.
  void draw_links() {
    svg_ += R"(<g class="critical links">)";
    for (std::size_t place = 1; place < path_.size(); ++place) {
      const double from = middle(path_[place - 1]), to = middle(path_[place]);
      if (from != to) draw_upright("link", times_[path_[place]].start, from, to);
    }
    svg_ += "</g>\n";
  }

  void draw_frames() {
    svg_ += R"(<g class="critical frames">)";
    for (const int operation : path_)
      draw_box("frame", operation, times_[operation].start, times_[operation].end);
    svg_ += "</g>\n";
  }

 private:
  /// Exact to a tenth of a pixel at the greatest zoom.
  double percent(Time time) const { return std::round(layout_.share(time) * 1e7) / 1e5; }
  double middle(int operation) const { return layout_.row_middle(machine_of_[operation]); }
  std::string show(Time time) const { return format_time(time, instance_.decimals()); }

  // A viewer shows a title by itself. A page shows the details its own way, which a title would cover.
  void describe(const std::string& job_name, int step, int operation) {
    const auto& [start, end, leave] = times_[operation];
    const std::string_view tag = layout_.medium == Medium::picture ? "title" : "desc";
    put(svg_, "<{}>Job {}, step {}\nMachine {}\nProcessed from {} to {} ({})", tag, job_name, step,
        machine_names_[machine_of_[operation]], show(start), show(end), show(end - start));
    if (leave > end) put(svg_, "\nBlocks the machine until {} ({})", show(leave), show(leave - end));
    put(svg_, "{}</{}>", critical_[operation] ? "\nOn the critical path" : "", tag);
  }

  void draw_step(int operation) {
    const auto& [start, end, leave] = times_[operation];
    if (leave > end) draw_box("blocking", operation, end, leave);
    if (end > start) {
      draw_box("processing", operation, start, end);
    } else {
      const double reach = layout_.row_height / 2 - 1;
      draw_upright("instant", start, middle(operation) - reach, middle(operation) + reach);
    }
  }

  void draw_label(int job, int operation) {
    const Timing& timing = times_[operation];
    const double room = layout_.share(timing.end - timing.start) * layout_.plot_width - kLabelPadding;
    const std::string& whole = instance_.jobs()[job].label;
    const std::string label = shorten(whole, layout_.label_size, room) == whole
                                  ? whole
                                  : shorten(layout_.short_labels[job], layout_.label_size, room);
    if (label.empty()) return;
    put(svg_, R"(<text x="{:.5f}%" y="{}" dy=".35em">{}</text>)",
        (percent(timing.start) + percent(timing.end)) / 2, middle(operation), escape(label));
  }

  void draw_box(std::string_view kind, int operation, Time from, Time to) {
    put(svg_, R"(<rect class="{}" x="{}%" y="{}" width="{}%" height="{}"/>)", kind, percent(from),
        middle(operation) - layout_.bar_height / 2, percent(to - from), layout_.bar_height);
  }

  void draw_upright(std::string_view kind, Time time, double from, double to) {
    put(svg_, R"(<line class="{0}" x1="{1}%" x2="{1}%" y1="{2}" y2="{3}"/>)", kind, percent(time), from, to);
  }

  std::string& svg_;
  const Instance& instance_;
  const std::vector<Timing>& times_;
  const Layout& layout_;
  std::vector<bool> critical_;
  std::vector<int> path_;
  std::vector<int> machine_of_;
  std::vector<std::string> machine_names_;
};

}  // namespace

void draw_bars(std::string& svg, const Instance& instance, const Plan& plan, const Layout& layout) {
  Bars bars(svg, instance, plan, layout);
  bars.draw_links();  // Behind the bars, so that they strike out no label.
  bars.draw_jobs();
  bars.draw_frames();
}

}  // namespace blockshop::gantt
