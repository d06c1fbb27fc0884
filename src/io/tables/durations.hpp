#pragma once

#include <string>
#include <vector>

#include "io/tables/grid.hpp"
#include "io/tables/time_units.hpp"
#include "io/text/number.hpp"

namespace blockshop::io {

/// A length of time as a cell gives it.
struct TimeReading {
  Number number;
  std::string_view time_unit;  ///< From time_unit_named(), or kShortClock, or "" if the text names none.
};

/// Stands for the unit of time of 1:30, which is 90 minutes or 90 seconds.
inline constexpr std::string_view kShortClock = "a:bb";

/// Reads "5", "5 min", "1:30" or "1h 30m", in the smallest unit of time shown. `mark` is the decimal mark, if
/// known.
TimeReading read_duration(std::string_view text, char mark);

/// Whether the text is a number, numbers with units of time, or a clock time.
bool is_duration(std::string_view text);

/// A file's durations. Their unit of time and decimal mark can be settled only once all have been seen.
class Durations {
 public:
  explicit Durations(const Source& source) : source_(source) {}

  /// Returns what is wrong with the cell, or "".
  std::string add(Cell cell, int line);

  struct Ticks {
    std::vector<Time> values;  ///< In the order of add().
    int decimals = 0;
    std::string_view time_unit;  ///< The smallest that the file uses, as in TimeReading.
    char mark = 0;               ///< The decimal mark that the durations show, or 0.
  };

  /// `point_may_group` says that the file is of a kind in which 1.250 often means 1250.
  Ticks finish(bool point_may_group);

  const Source& source() const { return source_; }
  std::size_t size() const { return entries_.size(); }

 private:
  struct Entry {
    Time digits;
    int line;
    std::int8_t decimals;
    char doubtful_mark;
    std::uint8_t time_unit;  ///< A position in time_units_.
  };
  /// A unit of time, and the first duration above zero that has it.
  struct TimeUnitInUse {
    std::string_view name;
    bool is_written = false;  ///< In the cell, and not in a heading or a format.
    std::string example;
  };
  struct Doubt {
    std::string text;
    int line = 0;
  };

  void settle(char mark, const Doubt& doubt, bool point_may_group);
  /// Returns what is wrong with a new unit of time, or "".
  std::string clash_with(const TimeUnitInUse& time_unit) const;
  std::string_view smallest_time_unit() const;

  const Source& source_;
  std::vector<Entry> entries_;
  std::vector<TimeUnitInUse> time_units_;
  std::string_view clock_time_unit_;  ///< What a heading says of durations such as 1:30.
  std::string marks_seen_;
  Doubt doubtful_point_;
  Doubt doubtful_comma_;
};

}  // namespace blockshop::io
