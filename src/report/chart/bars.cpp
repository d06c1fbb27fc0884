#include "report/chart/bars.hpp"

#include <algorithm>
#include <cmath>

#include "report/markup.hpp"
#include "report/text.hpp"

namespace blockshop::gantt {
namespace {

constexpr double kLabelPadding = 2;
constexpr double kMostDetailWidth = 600;

/// Labels are repeated in the details of every bar, so a very long label is cut.
std::string in_details(std::string_view label) { return escape(shorten(label, kFontSize, kMostDetailWidth)); }

/// Where a bar lies: in time, and in pixels from the top of the plot.
struct Box {
  Time from = 0;
  Time to = 0;
  double middle = 0;
  double height = 0;
};

class Bars {
 public:
  Bars(std::string& svg, const ShownPlan& shown, const Layout& layout)
      : svg_(svg),
        shown_(shown),
        text_(shown.text),
        times_(shown.plan.operations),
        layout_(layout),
        rows_(layout.rows),
        critical_(times_.size()) {
    for (const int operation : shown.path) critical_[operation] = true;
    for (const std::string& label : shown.instance.machines()) machine_names_.push_back(in_details(label));
  }

  void draw_jobs() {
    put(svg_, R"(<g class="jobs" font-size="{}">)", layout_.label_size);
    int operation = 0;
    std::size_t wait = 0;
    for (int job = 0; job < std::ssize(shown_.shop.jobs); ++job) {
      const std::string name = in_details(shown_.shop.jobs[job].label);
      put(svg_, "\n<g class=\"job color{}\" data-label=\"{}\" data-short=\"{}\">", job % kColorCount, name,
          in_details(layout_.short_labels[job]));
      for (std::size_t step = 0; step < shown_.shop.jobs[job].steps.size(); ++step, ++operation) {
        if (wait < shown_.waits.size() && shown_.waits[wait].operation == operation) draw_wait(name, wait++);
        draw_step(name, operation);
      }
      draw_dates(name, job);
      svg_ += "</g>";
    }
    svg_ += "</g>\n";
  }

  /// One box covers all units of a machine.
  void draw_down_times() {
    for (int machine = 0; machine < std::ssize(machine_names_); ++machine) {
      const Row& last = rows_.all[rows_.of_machine[machine].second];
      const double top = rows_.all[rows_.of_machine[machine].first].top, bottom = last.top + last.height;
      for (const auto& [from, to] : shown_.shop.machines[machine].down) {
        if (from >= shown_.makespan || to <= 0) continue;
        open("down-time",
             fmt::format("Machine {}\nDown {}", machine_names_[machine], text_.stretch(from, to)));
        draw_box("down", {std::max<Time>(from, 0), std::min(to, shown_.makespan), (top + bottom) / 2,
                          bottom - top - 4});
        svg_ += "</g>";
      }
    }
  }

  /// Draws an upright line wherever the critical path changes rows.
  void draw_links() {
    const std::vector<int>& path = shown_.path;
    svg_ += R"(<g class="critical links">)";
    for (std::size_t position = 1; position < path.size(); ++position) {
      const double from = middle(path[position - 1]), to = middle(path[position]);
      if (from != to) draw_upright("link", times_[path[position - 1]].end, from, to);
    }
    svg_ += "</g>\n";
  }

  void draw_frames() {
    svg_ += R"(<g class="critical frames">)";
    for (const int operation : shown_.path)
      draw_box("frame", on_unit(operation, times_[operation].start, times_[operation].end));
    svg_ += "</g>\n";
  }

 private:
  /// A time as a percentage of the axis, exact to a tenth of a pixel at the greatest zoom.
  double percent(Time time) const { return std::round(layout_.share(time) * 1e7) / 1e5; }
  double middle(int operation) const { return rows_.all[rows_.of_operation[operation]].middle(); }
  Box on_unit(int operation, Time from, Time to) const {
    return {from, to, middle(operation), layout_.bar_height};
  }

  // A picture's details go into a `title` element, which any viewer shows. A page's script shows the details
  // itself, and a title would cover them.
  void open(std::string_view kind, std::string_view details) {
    put(svg_, "\n<g class=\"{0}\"><{1}>{2}</{1}>", kind, layout_.medium == Medium::picture ? "title" : "desc",
        details);
  }

  std::string describe_step(const std::string& job_name, int operation) const {
    const auto& [start, end, leave] = times_[operation];
    const Placement& placement = shown_.placements[operation];
    std::string details = fmt::format("Job {}, step {}", job_name, placement.step);
    if (const std::string_view name = shown_.step_name(operation); !name.empty())
      details += ": " + in_details(name);
    put(details, "\nMachine {}{}", machine_names_[placement.machine],
        rows_.all[rows_.of_operation[operation]].suffix);
    if (placement.clearance > 0) details += "\nClearance " + text_.length(placement.clearance);
    if (placement.setup > 0) details += "\nSet-up " + text_.length(placement.setup);
    details += "\nProcessed " + text_.stretch(start, end);
    if (leave > end)
      put(details, "\nBlocks the machine until {} ({})", text_.ending(leave), text_.length(leave - end));
    if (critical_[operation]) details += "\nOn the critical path";
    return details + describe_due_date(placement.job);
  }

  std::string describe_due_date(int job) const {
    const std::optional<Time> due = shown_.shop.jobs[job].due;
    if (!due) return "";
    const Time lateness = shown_.outcomes[job].lateness;
    return fmt::format("\nDue {}: {}", text_.ending(*due),
                       lateness > 0 ? "late by " + text_.length(lateness) : "on time");
  }

  void draw_step(const std::string& job_name, int operation) {
    const auto& [start, end, leave] = times_[operation];
    const Placement& placement = shown_.placements[operation];
    open("step", describe_step(job_name, operation));
    const auto draw_setup = [&](Time from, Time length) {
      if (length > 0) draw_box("setup", {from, from + length, middle(operation), layout_.bar_height / 2});
    };
    if (placement.before != Placement::kNone) draw_setup(times_[placement.before].leave, placement.clearance);
    draw_setup(start - placement.setup, placement.setup);
    if (leave > end) draw_box("blocking", on_unit(operation, end, leave));
    if (end > start) {
      draw_processing(operation);
    } else {
      const double reach = layout_.row_height / 2 - 1;
      draw_upright("instant", start, middle(operation) - reach, middle(operation) + reach);
    }
    svg_ += "</g>";
  }

  /// A step's name goes on a second line.
  void draw_processing(int operation) {
    const Box box = on_unit(operation, times_[operation].start, times_[operation].end);
    const std::string_view name = shown_.step_name(operation);
    const bool script_needs_name = !name.empty() && layout_.medium == Medium::page;
    draw_box("processing", box, script_needs_name ? fmt::format(R"( data-name="{}")", in_details(name)) : "");
    const double shift = name.empty() ? 0 : kLineHeight / 2;
    draw_label(box, -shift, job_label(shown_.placements[operation].job, box));
    draw_label(box, shift, shorten(name, layout_.label_size, room(box)));
  }

  void draw_wait(const std::string& job_name, std::size_t index) {
    const Wait& wait = shown_.waits[index];
    const Placement& next = shown_.placements[wait.operation];
    open("wait", fmt::format("Job {}\nWaits for machine {} {}", job_name, machine_names_[next.machine],
                             text_.stretch(wait.from, wait.to)));
    draw_in_lane("waiting", next.job, rows_.of_wait[index], wait.from, wait.to);
    svg_ += "</g>";
  }

  void draw_dates(const std::string& job_name, int job) {
    const Job& stated = shown_.shop.jobs[job];
    const JobOutcome& outcome = shown_.outcomes[job];
    if (!stated.due && !stated.deadline) return;
    open("dates",
         fmt::format("Job {}\nEnds {}{}{}", job_name, text_.ending(outcome.end), describe_due_date(job),
                     stated.deadline ? "\nDeadline " + text_.ending(*stated.deadline) : ""));
    const auto draw_mark = [&](std::string_view kind, std::string_view shape, std::optional<Time> time) {
      if (time && shown_.covers(time))
        put(svg_, R"(<svg class="mark" x="{}%" y="{}"><path class="{}" d="{}"/></svg>)", percent(*time),
            rows_.all[rows_.of_due_dates].middle(), kind, shape);
    };
    draw_mark("deadline", kDeadlineShape, stated.deadline);
    draw_mark("due-date", kDueDateShape, stated.due);
    if (outcome.lateness > 0)
      draw_in_lane("lateness", job, rows_.of_lateness[job], std::max<Time>(outcome.end - outcome.lateness, 0),
                   outcome.end);
    svg_ += "</g>";
  }

  /// Lanes fill from the bottom, so that a crowded row shows how the queue grows.
  void draw_in_lane(const std::string& kind, int job, Lane lane, Time from, Time to) {
    const Row& row = rows_.all[lane.row];
    const double height = (row.height - 2 * kLanePadding) / row.lanes;
    const bool is_thin = height < kLaneHeight;
    const Box box{from, to, row.top + row.height - kLanePadding - (lane.lane + 0.5) * height,
                  is_thin ? height : height - 2};
    draw_box(is_thin ? kind + " thin" : kind, box);
    if (!is_thin) draw_label(box, 0, job_label(job, box));
  }

  double room(const Box& box) const {
    return layout_.share(box.to - box.from) * layout_.plot_width - kLabelPadding;
  }

  std::string job_label(int job, const Box& box) const {
    const std::string& whole = shown_.shop.jobs[job].label;
    return shorten(whole, layout_.label_size, room(box)) == whole
               ? whole
               : shorten(layout_.short_labels[job], layout_.label_size, room(box));
  }

  void draw_label(const Box& box, double shift, const std::string& label) {
    if (!label.empty())
      put(svg_, R"(<text x="{:.5f}%" y="{}" dy=".35em">{}</text>)", (percent(box.from) + percent(box.to)) / 2,
          box.middle + shift, escape(label));
  }

  void draw_box(std::string_view kind, const Box& box, std::string_view attributes = "") {
    put(svg_, R"(<rect class="{}" x="{}%" y="{:.9g}" width="{}%" height="{:.9g}"{}/>)", kind,
        percent(box.from), std::round(100 * (box.middle - box.height / 2)) / 100, percent(box.to - box.from),
        std::ceil(100 * box.height) / 100, attributes);
  }

  void draw_upright(std::string_view kind, Time time, double from, double to) {
    put(svg_, R"(<line class="{0}" x1="{1}%" x2="{1}%" y1="{2}" y2="{3}"/>)", kind, percent(time), from, to);
  }

  std::string& svg_;
  const ShownPlan& shown_;
  const TimeText& text_;
  const std::vector<Timing>& times_;
  const Layout& layout_;
  const Rows& rows_;
  std::vector<bool> critical_;
  std::vector<std::string> machine_names_;
};

}  // namespace

void draw_bars(std::string& svg, const ShownPlan& shown, const Layout& layout) {
  Bars bars(svg, shown, layout);
  bars.draw_links();  // The links come first, so that they strike out no label.
  bars.draw_down_times();
  bars.draw_jobs();
  bars.draw_frames();
}

}  // namespace blockshop::gantt
