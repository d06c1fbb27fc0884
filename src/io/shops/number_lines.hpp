#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/shops/shop_builder.hpp"

// What the formats made of bare numbers share: OR-Library, Taillard, FJSPLIB and flow shops.
namespace blockshop::io {

struct NumberLine {
  std::string_view text;  ///< The line without its comment.
  int line = 0;
  int count = 0;  ///< How many words the line has.

  std::vector<std::string_view> words() const;
};

using NumberLines = std::span<const NumberLine>;

/// Lines of numbers with no prose between them.
struct NumberBlock {
  std::string name;  ///< From a line such as "instance ft06" above it.
  std::vector<NumberLine> lines;
  /// The index of the line after Taillard's word "Times", and after "Machines"; or -1.
  int times_at = -1;
  int machines_at = -1;
  bool says_processing_times = false;  ///< Taillard's flow shops do. His job shops say "Times".
  /// The line of prose that ended it, if any.
  NumberLine ended_by;
};

std::vector<NumberBlock> find_number_blocks(const Source& source, std::string_view text);

/// Whether every `stride`-th word of each line names each of `machines` machines once.
bool visits_each_machine_once(NumberLines lines, Time machines, int stride);

/// Whether the line can be a job of that format in a shop with this many machines.
bool fits_or_library(const NumberLine& line, Time machines);
bool fits_fjsplib(const NumberLine& line, Time machines);

void read_or_library(const Source& source, NumberLines jobs, ShopBuilder& shop);
void read_fjsplib(const Source& source, NumberLines jobs, ShopBuilder& shop);
void read_taillard(const Source& source, NumberLines times, NumberLines machines, Time steps,
                   ShopBuilder& shop);

/// A shop that a file gives as one matrix of times.
struct FlowShop {
  /// What tells that it is one, and what a row is.
  enum class Evidence { declared, flag_without_counts, shape, square };

  NumberLines times;
  Time jobs;
  Time machines;
  bool by_machine;  ///< There is a row per machine, and not per job.
  Evidence evidence = Evidence::declared;
};

inline constexpr std::string_view kFlowFlags = "`--format flow-by-machine` or `--format flow-by-job`";

/// The lines as a flow shop, if --format, the heading or their shape says so. `jobs` and `machines` are what
/// the first line declares if it can be read as counts, and otherwise zero.
std::optional<FlowShop> find_flow_shop(const Source& source, const NumberBlock& block, NumberLines lines,
                                       Time jobs, Time machines);
void read_flow_shop(const Source& source, int first_line, const FlowShop& flow, ShopBuilder& shop);

}  // namespace blockshop::io
