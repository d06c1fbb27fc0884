// One matrix of times and no routes: every job takes the machines in their order.
#include <algorithm>

#include "io/shops/number_lines.hpp"
#include "model/limits.hpp"

namespace blockshop::io {

namespace {

/// The counts, a seed and two bounds. His job shops have two seeds.
constexpr int kTaillardHeader = 5;

bool is_matrix(NumberLines lines, Time rows, Time columns) {
  return std::ssize(lines) == rows &&
         std::ranges::all_of(lines, [&](const NumberLine& line) { return line.count == columns; });
}

}  // namespace

std::optional<bool> flow_rows_are_machines(const Source& source, const NumberBlock& block,
                                           const NumberLine& counts, NumberLines times, Time jobs,
                                           Time machines) {
  if (counts.count > kTaillardHeader || block.machines_at >= 0) return std::nullopt;
  const bool by_machine = is_matrix(times, machines, jobs);
  // Taillard's own: a seed, and then the words "processing times". In his job shops the rows would be jobs.
  if (counts.count > 2 && block.times_at >= 0 && (by_machine || counts.count == kTaillardHeader)) return true;
  const bool by_job = is_matrix(times, jobs, machines);
  if (!by_machine && (!by_job || block.times_at >= 0)) return std::nullopt;

  // A job shop that is cut short or mistyped must not pass for a flow shop.
  const auto jobs_with_routes = std::ranges::count_if(times, [&](const NumberLine& line) {
    return fits_or_library(line, machines) || fits_fjsplib(line, machines);
  });
  if (2 * jobs_with_routes >= std::ssize(times) || machines == 1) return std::nullopt;
  if (by_machine && by_job)
    source.fail(
        counts.line,
        "these look like the times of a flow shop, but a row could be a machine or a job; say which with {}",
        kFlowFlags);
  source.note(counts.line,
              "there are times but no routes, so this is read as a flow shop of {} jobs, with a row per {}",
              jobs, by_machine ? "machine" : "job");
  return by_machine;
}

void read_flow_shop(const Source& source, NumberLines times, const FlowShape& shape, ShopBuilder& shop) {
  const auto [jobs, machines, by_machine] = shape;
  source.limit(times.front().line, std::min<Time>(jobs, kMaxOperations + 1) * machines, kMaxOperations,
               "operations");
  const Time rows = by_machine ? machines : jobs;
  const Time columns = by_machine ? jobs : machines;
  if (!is_matrix(times, rows, columns) && is_matrix(times, columns, rows))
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
