#include "report/tables.hpp"

#include <algorithm>

#include "model/shop/objective.hpp"
#include "model/shop/ticks.hpp"
#include "report/markup.hpp"
#include "report/text.hpp"

namespace blockshop::gantt {
namespace {

void put_machines(std::string& html, const ShownPlan& shown) {
  const std::vector<Machine>& machines = shown.shop.machines;
  const bool has_units = std::ranges::any_of(machines, [](const Machine& one) { return one.count > 1; });
  std::vector<Use> columns{kWorking, kSettingUp, kBlocked, kDown, kIdle};
  if (!shown.occurs(kDown)) std::erase(columns, kDown);

  put(html,
      "<section id=\"machines\">\n<h2>Machines</h2>\n"
      "<p>Shares of the makespan. The bottleneck has the largest share of work and set-ups.</p>\n"
      "<table>\n<thead><tr><th>Machine</th>{}",
      has_units ? "<th>Units</th>" : "");
  for (const Use use : columns)
    put(html, R"(<th><span class="use{}"></span>{}</th>)", static_cast<int>(use), kUseNames.at(use));
  html += "<td></td></tr></thead>\n<tbody>\n";
  for (int machine = 0; machine < std::ssize(machines); ++machine) {
    const Shares& shares = shown.uses[machine].shares;
    put(html, R"(<tr><th scope="row">{}{}</th>)", escape(machines[machine].label),
        machine == shown.bottleneck ? " <mark>bottleneck</mark>" : "");
    if (has_units) put(html, "<td>{}</td>", machines[machine].count);
    for (const Use use : columns) put(html, "<td>{}%</td>", percentages(shares).at(use));
    html += R"(<td><div class="shares">)";
    for (const Use use : columns)
      put(html, R"(<span class="use{}" style="width: {:.1f}%"></span>)", static_cast<int>(use),
          100 * shares.at(use));
    html += "</div></td></tr>\n";
  }
  html += "</tbody>\n</table>\n</section>\n";
}

void put_late_orders(std::string& html, const ShownPlan& shown) {
  const std::vector<Job>& jobs = shown.shop.jobs;
  html += "<section id=\"late\">\n<h2>Late orders</h2>\n";
  if (shown.late_jobs.empty()) {
    html += "<p>None: every due date is met.</p>\n</section>\n";
    return;
  }
  const bool has_weights = std::ranges::any_of(jobs, [](const Job& job) { return job.weight != 1; });
  put(html,
      "<p>{} of {} with a due date, in order of lateness.{}</p>\n<table>\n"
      "<thead><tr><th>Order</th><th>Due</th><th>Ends</th><th>Late by</th>{}</tr></thead>\n<tbody>\n",
      shown.late_jobs.size(), shown.jobs_with_due,
      shown.shop.calendar ? " Lateness counts working time." : "", has_weights ? "<th>Weight</th>" : "");
  for (const int job : shown.late_jobs) {
    const JobOutcome& outcome = shown.outcomes[job];
    put(html, R"(<tr data-job="{}"><th scope="row">{}</th><td>{}</td><td>{}</td><td>{}</td>)", job,
        escape(jobs[job].label), shown.text.ending(outcome.end - outcome.lateness),
        shown.text.ending(outcome.end), shown.text.length(outcome.lateness));
    if (has_weights)
      put(html, "<td>{}</td>",
          format_time(whole_weight(shown.instance, jobs[job]), shown.instance.weight_decimals()));
    html += "</tr>\n";
  }
  html += "</tbody>\n</table>\n</section>\n";
}

}  // namespace

std::string report_tables(const ShownPlan& shown) {
  std::string html = "<div id=\"tables\">\n";
  put_machines(html, shown);
  if (shown.jobs_with_due > 0) put_late_orders(html, shown);
  return html + "</div>\n";
}

}  // namespace blockshop::gantt
