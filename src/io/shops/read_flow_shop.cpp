// One matrix of times and no routes: every job takes the machines in their order.
#include <algorithm>

#include "io/shops/number_lines.hpp"
#include "io/text/number.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {

namespace {

/// Taillard heads a flow shop with the counts, a seed and two bounds. His job shops have two seeds.
constexpr int kTaillardHeader = 5;

bool is_number_matrix(NumberLines lines, Time rows, Time columns) {
  return std::ssize(lines) == rows &&
         std::ranges::all_of(lines, [&](const NumberLine& line) { return line.count == columns; });
}

/// A job shop that is cut short or mistyped must not pass for a flow shop.
bool has_routes(NumberLines lines, Time machines) {
  const auto jobs_with_routes = std::ranges::count_if(lines, [&](const NumberLine& line) {
    const std::vector<std::string_view> words = line.words();
    const bool counts_its_pairs = line.count % 2 == 1 && parse_whole(words[0]) == line.count / 2;
    return counts_its_pairs || fits_or_library(line, machines) || fits_fjsplib(line, machines);
  });
  return 2 * jobs_with_routes >= std::ssize(lines);
}

void report_evidence(const Source& source, int line, const FlowShop& flow) {
  using enum FlowShop::Evidence;
  if (flow.evidence == square)
    source.fail(
        {.option = option_name("format")}, line,
        "these look like the times of a flow shop, but a row could be a machine or a job; say which with {}",
        spell_options(kFlowFlags));
  if (flow.evidence == shape)
    source.note(line,
                "there are times but no routes, so this is read as a flow shop of {} jobs, with a row per {}",
                flow.jobs, flow.by_machine ? "machine" : "job");
  if (flow.evidence == flag_without_counts)
    source.note(line, "this line does not give the counts of jobs and machines, so it is read as times");
}

}  // namespace

std::optional<FlowShop> find_flow_shop(const Source& source, const NumberBlock& block, NumberLines lines,
                                       Time jobs, Time machines) {
  using enum FlowShop::Evidence;
  const NumberLines times = lines.subspan(1);
  const bool has_counts = jobs > 0 && machines > 0 && !times.empty();
  if (const std::string& format = source.options().format; !format.empty()) {
    if (!format.starts_with("flow-")) return std::nullopt;
    const bool by_machine = format == "flow-by-machine";
    const Time rows = std::ssize(lines);
    const Time columns = lines[0].count;
    const bool counts_fit_rows =
        has_counts && (block.times_at >= 0 || columns == (by_machine ? jobs : machines));
    if (is_number_matrix(lines, rows, columns) && !counts_fit_rows)
      return FlowShop{lines, by_machine ? columns : rows, by_machine ? rows : columns, by_machine,
                      flag_without_counts};
    return has_counts ? std::optional(FlowShop{times, jobs, machines, by_machine}) : std::nullopt;
  }

  if (!has_counts || lines[0].count > kTaillardHeader || block.machines_at >= 0) return std::nullopt;
  const bool by_machine = is_number_matrix(times, machines, jobs);
  const bool by_job = is_number_matrix(times, jobs, machines);
  if (block.says_processing_times && lines[0].count > 2 && (by_machine || lines[0].count == kTaillardHeader))
    return FlowShop{times, jobs, machines, true};
  // After the word "Times", rows of jobs are the first half of one of Taillard's job shops.
  if ((by_job ? block.times_at >= 0 : !by_machine) || machines == 1 || has_routes(times, machines))
    return std::nullopt;
  return FlowShop{times, jobs, machines, by_machine, by_machine && by_job ? square : shape};
}

void read_flow_shop(const Source& source, int first_line, const FlowShop& flow, ShopBuilder& shop) {
  report_evidence(source, first_line, flow);
  const auto [times, jobs, machines, by_machine, evidence] = flow;
  source.limit(times.front().line, std::min<Time>(jobs, kMaxOperations + 1) * machines, kMaxOperations,
               "operations");
  const Time rows = by_machine ? machines : jobs;
  const Time columns = by_machine ? jobs : machines;
  if (!is_number_matrix(times, rows, columns) && is_number_matrix(times, columns, rows))
    source.fail(times.front().line,
                "{} jobs on {} machines need {} rows of {} times, but here are {} rows of {}", jobs, machines,
                rows, columns, columns, rows);

  // Long rows may be wrapped, but each must end with a line.
  std::vector<std::pair<int, std::string_view>> words;
  for (const NumberLine& line : times) {
    const Time room = std::ssize(words) == rows * columns ? 0 : columns - std::ssize(words) % columns;
    if (line.count > room)
      source.fail(line.line, "the times do not make {} rows of {}, one for each {}", rows, columns,
                  by_machine ? "machine" : "job");
    for (const std::string_view word : line.words()) words.emplace_back(line.line, word);
  }
  if (std::ssize(words) < rows * columns)
    source.fail(times.back().line, "the times end after {} of the {} that {} jobs on {} machines need",
                words.size(), rows * columns, jobs, machines);

  for (Time job = 0; job < jobs; ++job) {
    for (Time machine = 0; machine < machines; ++machine) {
      const auto [line, time] = words[by_machine ? machine * jobs + job : job * machines + machine];
      if (machine == 0) shop.start_job(line);
      shop.add_step(line, std::to_string(machine), {time});
    }
  }
}

}  // namespace blockshop::io
