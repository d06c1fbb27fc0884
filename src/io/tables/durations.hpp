#pragma once

#include <string>
#include <vector>

#include "io/tables/grid.hpp"
#include "io/tables/units.hpp"
#include "io/text/number.hpp"

namespace blockshop::io {

/// Whether the text is a number, a number with a unit, or a clock time.
bool is_duration(std::string_view text);

/// A file's durations. Their unit and decimal mark can be settled only once all have been seen.
class Durations {
 public:
  explicit Durations(const Source& source) : source_(source) {}

  /// Returns what is wrong with the cell, or "".
  std::string add(Cell cell, int line);

  struct Ticks {
    std::vector<Time> values;  ///< In the order of add().
    int decimals = 0;
  };

  /// `point_may_group`: the file is of a kind in which 1.250 often means 1250.
  Ticks finish(bool point_may_group);

  const Source& source() const { return source_; }
  std::size_t size() const { return entries_.size(); }

 private:
  struct Entry {
    Number number;
    int line;
  };
  struct Doubt {
    std::string text;
    int line = 0;
  };

  void settle(char mark, const Doubt& doubt, bool point_may_group);

  const Source& source_;
  std::vector<Entry> entries_;
  std::string_view unit_;
  std::string first_with_unit_;
  std::string_view stated_unit_;  ///< By a heading, a cell's format or another field.
  std::string marks_seen_;
  Doubt doubtful_point_;
  Doubt doubtful_comma_;
};

}  // namespace blockshop::io
