#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "io/text/source.hpp"

// What the flags say about a shop's rules, for every reader.
namespace blockshop::io {

/// Throws InputError, naming the flag, if --start, --time-unit, --shift, --holiday, --ignore or --buffer has
/// a bad value.
void check_shop_flags(const ReadOptions& options);

/// Whether --ignore or --ignore-dates leaves out the field, named as in a JSON shop: "due", "max_wait".
/// This parses the flag again, so ask once per file.
bool is_ignored(const ReadOptions& options, std::string_view field);

/// The places of a machine whose buffer is not stated.
int default_buffer(const ReadOptions& options);

/// As much of a calendar as a file or the flags give.
struct StatedCalendar {
  std::optional<std::int64_t> start;
  TimeUnit time_unit = TimeUnit::unknown;
  std::vector<Shift> shifts;
  std::vector<int> holidays;
};

/// Each flag that is given replaces that part of the file's calendar, and --ignore drops parts of it.
StatedCalendar with_flags(StatedCalendar of_file, const ReadOptions& options);

/// Sets the shop's unit of time, and its calendar if there is a start, from the file's calendar and the
/// flags. The start defaults to the earliest release that is a date. Fails if the flags give a start, shifts
/// or holidays that cannot be used, and notes it if the file does.
void set_calendar(Shop& shop, const Source& source, const StatedCalendar& of_file,
                  std::optional<std::int64_t> earliest_release = {});

/// For formats that can state neither a calendar nor buffers: applies the flags to what was read.
Instance with_flags(Instance instance, const Source& source);

}  // namespace blockshop::io
