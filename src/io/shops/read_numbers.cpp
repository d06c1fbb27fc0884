// Finds the shops in a text of bare numbers, and tells their layouts apart by the shape of their lines.
#include <algorithm>
#include <numeric>

#include "io/shops/number_lines.hpp"
#include "io/shops/readers.hpp"
#include "io/text/limits.hpp"
#include "io/text/text.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

struct Header {
  Time jobs = 0;
  Time machines = 0;
  int line = 0;
  int count = 0;  ///< Of the numbers in its line. Zero if the file has no header.
};

struct Candidate {
  const NumberBlock* block = nullptr;
  Header header;
  NumberLines body;
  bool fits = false;  ///< It has as many lines as the header announces.
  std::optional<FlowShop> flow;
};

std::optional<Header> as_header(const NumberLine& line) {
  if (line.count < 2 || line.count > 6) return std::nullopt;
  const std::vector<std::string_view> words = line.words();
  const Header header{parse_whole(words[0]).value_or(-1), parse_whole(words[1]).value_or(-1), line.line,
                      line.count};
  return header.jobs >= 0 && header.machines >= 0 ? std::optional(header) : std::nullopt;
}

bool all_have(NumberLines lines, Time count) {
  return std::ranges::all_of(lines, [&](const NumberLine& line) { return line.count == count; });
}

bool is_marked(const NumberBlock& block) { return block.times_at >= 0 && block.machines_at >= 0; }

/// How many of the lines are a full shop in which every job has a step per machine, or 0.
std::size_t square_body(const Header& header, NumberLines lines) {
  for (const int rows_per_job : {1, 2})
    if (const Time size = header.jobs * rows_per_job;
        header.machines > 2 && size <= std::ssize(lines) &&
        all_have(lines.first(size), header.machines * 2 / rows_per_job))
      return size;
  return 0;
}

/// Square shops, one straight after another, with at most one stray line before them.
std::vector<Candidate> square_shops(const NumberBlock& block, NumberLines lines) {
  std::vector<Candidate> found;
  if (lines.size() > 2 && lines[0].count == 2 && lines[1].count == 2) lines = lines.subspan(1);
  while (!lines.empty() && found.size() <= kMaxNames) {
    const std::optional<Header> header = lines[0].count == 2 ? as_header(lines[0]) : std::nullopt;
    const std::size_t size = header ? square_body(*header, lines.subspan(1)) : 0;
    if (!header || size == 0) return {};
    found.push_back({&block, *header, lines.subspan(1, size), true});
    lines = lines.subspan(1 + size);
  }
  return found;
}

std::vector<Candidate> candidates_in(const Source& source, const NumberBlock& block) {
  NumberLines lines = block.lines;
  const auto is_lone = [](const NumberLine& line) { return line.count == 1; };
  while (is_lone(lines.front())) lines = lines.subspan(1);
  const std::optional<Header> header = as_header(lines[0]);
  const NumberLines body = lines.subspan(1);
  if (header && is_marked(block)) return {{&block, *header, body, true}};
  if (const auto flow =
          find_flow_shop(source, block, lines, header ? header->jobs : 0, header ? header->machines : 0))
    return {{&block, {flow->jobs, flow->machines, lines[0].line, lines[0].count}, flow->times, true, flow}};
  const bool is_bare_taillard =
      header && std::ssize(body) == 2 * header->jobs && all_have(body, header->machines);
  // A lone number after the jobs is a known makespan, or an end mark.
  if (!is_bare_taillard && is_lone(lines.back())) lines = lines.first(lines.size() - 1);
  const NumberLines jobs = lines.subspan(1);

  const int pairs = lines[0].count / 2;
  if (lines.size() > 1 && pairs > 1 && visits_each_machine_once(lines, pairs, 2)) {
    // The two counts may stand on lines of their own.
    const NumberLine* first = lines.data();
    if (first - block.lines.data() >= 2 && parse_whole(first[-1].words()[0]) == pairs) {
      const Header split{parse_whole(first[-2].words()[0]).value_or(0), pairs, first[-2].line, 2};
      return {{&block, split, lines, split.jobs == std::ssize(lines)}};
    }
    return {{&block, {std::ssize(lines), pairs, lines[0].line, 0}, lines, true}};
  }
  if (header && (is_bare_taillard || (!jobs.empty() && std::ssize(jobs) == header->jobs)))
    return {{&block, *header, jobs, true}};
  if (std::vector<Candidate> several = square_shops(block, lines); !several.empty()) return several;
  if (header && (header->count <= 3 || block.times_at >= 0)) return {{&block, *header, jobs, false}};
  if (source.options().format.empty()) return {};
  return {{&block, {std::ssize(lines), 0, lines[0].line, 0}, lines, true}};
}

[[noreturn]] void fail_on_count(const Source& source, const Candidate& shop) {
  const auto& [block, header, body, fits, flow] = shop;
  const auto add_count = [](Time sum, const NumberLine& line) { return sum + line.count; };
  if (std::accumulate(body.begin(), body.end(), Time{0}, add_count) == 2 * header.jobs * header.machines)
    source.fail(header.line,
                "the numbers suit {} jobs on {} machines, but their lines do not show the layout; "
                "name it with `--format or-library` or `--format taillard`",
                header.jobs, header.machines);
  if (std::ssize(body) > header.jobs)
    source.fail(body[header.jobs].line, "line {} declares {} jobs, but {} lines of numbers follow it",
                header.line, header.jobs, body.size());
  if (const NumberLine& next = block->ended_by; next.count > 0 && has_digit(next.text))
    source.fail(next.line, "{} is not a line of numbers, and only {} of the {} jobs come before it",
                quote(trim(next.text)), body.size(), header.jobs);
  source.fail(body.empty() ? header.line : body.back().line,
              "the jobs end after {} of the {} that line {} declares", body.size(), header.jobs, header.line);
}

/// Reads the numbers as one stream. For a layout that --format names, line breaks mean nothing.
std::string read_flowing(const Source& source, const Candidate& shop, ShopBuilder& builder) {
  const Time steps = shop.header.machines;
  const Time operations = shop.header.jobs * steps;
  const std::string& format = source.options().format;
  source.limit(shop.header.line, format.empty() ? 0 : operations, kMaxOperations, "operations");
  std::vector<std::pair<int, std::string_view>> words;
  for (const NumberLine& line : shop.body) {
    if (format.empty() || std::ssize(words) > 2 * operations) break;
    for (const std::string_view word : line.words()) words.emplace_back(line.line, word);
  }
  if (format == "fjsplib" || words.empty() || std::ssize(words) != 2 * operations)
    fail_on_count(source, shop);
  const bool in_pairs = format == "or-library";
  for (Time index = 0; index < operations; ++index) {
    const auto& machine = words[in_pairs ? 2 * index : operations + index];
    const auto& duration = words[in_pairs ? 2 * index + 1 : index];
    if (index % steps == 0) builder.start_job(duration.first);
    builder.add_step(machine.first, machine.second, duration.first, {duration.second});
  }
  return in_pairs ? "OR-Library" : "Taillard";
}

void read_marked_matrices(const Source& source, const Candidate& shop, ShopBuilder& builder) {
  const NumberBlock& block = *shop.block;
  const auto matrix = [&](int start, int other, const char* word) {
    const NumberLines rows =
        NumberLines(block.lines).subspan(start, other >= start ? other - start : std::dynamic_extent);
    if (std::ssize(rows) != shop.header.jobs)
      source.fail(rows.empty() ? shop.header.line : rows.back().line,
                  "there are {} rows of {}, but line {} declares {} jobs", rows.size(), word,
                  shop.header.line, shop.header.jobs);
    return rows;
  };
  const NumberLines times = matrix(block.times_at, block.machines_at, "times");
  read_taillard(source, times, matrix(block.machines_at, block.times_at, "machines"), shop.header.machines,
                builder);
}

void read_bare_matrices(const Source& source, const Candidate& shop, ShopBuilder& builder) {
  NumberLines times = shop.body.first(shop.header.jobs);
  NumberLines machines = shop.body.last(shop.header.jobs);
  const Time steps = shop.header.machines;
  if (source.options().format.empty() && !visits_each_machine_once(machines, steps, 1)) {
    const auto fits = [&](const NumberLine& line) { return fits_or_library(line, steps); };
    if (visits_each_machine_once(times, steps, 1) && steps > 2) {
      source.note(times[0].line, "the first matrix is taken for the machines, and the second for the times");
      std::swap(times, machines);
    } else if (std::ranges::all_of(shop.body, fits)) {
      fail_on_count(source, shop);
    }
  }
  read_taillard(source, times, machines, steps, builder);
}

bool is_fjsplib(const Source& source, const Candidate& shop) {
  if (!source.options().format.empty()) return source.options().format == "fjsplib";
  const Time machines = shop.header.machines;
  const auto count = [&](auto fits) {
    return std::ranges::count_if(shop.body, [&](const NumberLine& line) { return fits(line, machines); });
  };
  const auto as_fjsplib = count(fits_fjsplib);
  if (as_fjsplib == 0) return false;
  if (shop.header.count == 3 && 2 * as_fjsplib > shop.header.jobs) return true;
  const auto as_pairs = count(fits_or_library);
  if (as_pairs == shop.header.jobs && as_fjsplib == as_pairs &&
      !visits_each_machine_once(shop.body, machines, 2))
    source.fail(shop.header.line,
                "the jobs can be read both as pairs of machine and duration and as FJSPLIB; say "
                "which with `--format or-library` or `--format fjsplib`");
  return as_fjsplib > as_pairs;
}

/// Returns the name of the format.
std::string read_layout(const Source& source, const Candidate& shop, ShopBuilder& builder) {
  const std::string& format = source.options().format;
  const Header& header = shop.header;
  if (header.jobs == 0) source.fail(header.line, "the file declares 0 jobs");
  source.limit(header.line, header.jobs, kMaxOperations, "operations");
  if (header.count == 0 && format == "taillard")
    source.fail(header.line, "the counts of jobs and machines are missing");
  if (header.count == 0)
    source.note(header.line, "no line gives the counts of jobs and machines; each line is taken for a job");
  if (header.count > 0 || header.machines > 0) builder.declare_machines(header.machines, header.line);

  if (shop.flow) {
    read_flow_shop(source, header.line, *shop.flow, builder);
    return "flow shop";
  }
  if (format.starts_with("flow-"))
    source.fail(header.line, "this is not one matrix of times, as `--format {}` needs", format);
  const bool is_line_per_job = shop.fits && std::ssize(shop.body) == header.jobs;
  if (is_marked(*shop.block)) {
    read_marked_matrices(source, shop, builder);
  } else if (shop.block->times_at >= 0 && !is_line_per_job && !shop.fits) {
    source.fail(shop.block->lines.back().line,
                "the times are not followed by 'Machines' and a row for each job");
  } else if (is_line_per_job && format != "taillard") {
    const bool flexible = is_fjsplib(source, shop);
    (flexible ? read_fjsplib : read_or_library)(source, shop.body, builder);
    return flexible ? "FJSPLIB" : "OR-Library";
  } else if (shop.fits && format.empty()) {
    read_bare_matrices(source, shop, builder);
  } else {
    return read_flowing(source, shop, builder);
  }
  return "Taillard";
}

/// Taillard's files of open shops look much like those of his job shops.
void refuse_open_shops(const Source& source, std::string_view text) {
  const std::string start = lower_case(text.substr(0, 500));
  if (!contains(start, "number of jobs") || !contains(start, "processing times :")) return;
  if (contains(start, "machine seed"))
    source.fail(1,
                "this is one of Taillard's open shops, whose steps may come in any order; Blockshop needs a "
                "fixed route for each job, as in ta01 to ta80");
}

/// Adds the lines of a single number before the shop's header and after its jobs.
void add_lone_numbers(const Candidate& shop, std::vector<std::string>& strays) {
  for (const NumberLine& line : shop.block->lines)
    if (line.count == 1 && (line.line < shop.header.line || line.line > shop.body.back().line))
      strays.push_back(std::to_string(line.line));
}

}  // namespace

std::optional<InstanceFile> read_numbers(const Source& source, std::string_view text) {
  refuse_open_shops(source, text);
  const std::vector<NumberBlock> blocks = find_number_blocks(source, text);
  std::vector<Candidate> shops;
  std::vector<Candidate> bare_headers;
  std::vector<std::string> strays;
  for (const NumberBlock& block : blocks) {
    const std::vector<Candidate> found = candidates_in(source, block);
    std::vector<Candidate>& kind = block.lines.size() > 1 ? shops : bare_headers;
    kind.insert(kind.end(), found.begin(), found.end());
    source.limit(block.lines[0].line, shops.size(), kMaxNames, "instances");
    if (found.empty() || block.lines.size() == 1) strays.push_back(std::to_string(block.lines[0].line));
  }
  if (shops.empty() && !bare_headers.empty()) shops.push_back(bare_headers.back());
  if (shops.empty()) return std::nullopt;

  // A line of prose among the jobs cuts one shop in two: say that, and not that there are two.
  const auto broken = std::ranges::find(shops, false, &Candidate::fits);
  const bool is_cut =
      broken != shops.end() && source.options().instance.empty() && source.options().format.empty();
  if (is_cut && broken != shops.begin() && broken->block->name.empty())
    source.fail(
        broken->header.line,
        "a whole shop comes before this line, and the numbers from here on are not another; if they are "
        "set-up or transport times, which plans would not respect, remove them. `--instance 1` reads the "
        "first "
        "shop alone");
  std::vector<std::string> names;
  names.reserve(shops.size());
  for (const Candidate& shop : shops) names.push_back(shop.block->name);
  const Candidate& shop = is_cut ? *broken : shops[source.choose(names)];

  ShopBuilder builder(source);
  std::string format = read_layout(source, shop, builder);
  add_lone_numbers(shop, strays);
  if (!strays.empty())
    source.note(0, "ignored numbers that are not part of a shop, from line {}", list_of(strays));
  return InstanceFile{builder.finish(shop.block->name), std::move(format)};
}

bool is_bare_matrix(const Source& source, std::string_view text) {
  // A text that is past some limit must be refused for that.
  if (text.size() > kMaxOperations) return false;
  const std::vector<NumberBlock> blocks = find_number_blocks(source, text);
  return blocks.size() == 1 && blocks[0].lines.size() > 1 && blocks[0].lines[0].line == 1 &&
         all_have(blocks[0].lines, blocks[0].lines[0].count);
}

}  // namespace blockshop::io
