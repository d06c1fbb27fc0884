#pragma once

#include <optional>
#include <string_view>

#include "blockshop/instance.hpp"

namespace blockshop::io {

/// Exactly digits / 10^decimals, with as few decimals as it can have.
struct Number {
  enum class Fault { none, not_a_number, too_large, too_fine };

  Time digits = 0;
  int decimals = 0;
  Fault fault = Fault::none;
  /// The decimal mark that the text shows its writer to use, or 0.
  char mark = 0;
  /// The mark of a number such as 1,250, which was read as a decimal mark but could set off thousands; or 0.
  char doubtful_mark = 0;

  bool valid() const { return fault == Fault::none; }
  /// The number in ticks of 10^-scale, if it is a whole number of them and within the limit on times.
  std::optional<Time> ticks(int scale) const;
};

/// Takes a sign, thousands separators, an exponent and full-width digits. `mark` is the decimal mark, if
/// known. The noise of binary floating point, as in 0.30000000000000004, is dropped.
Number parse_number(std::string_view text, char mark = 0);

inline bool is_number(std::string_view text) {
  return parse_number(text).fault != Number::Fault::not_a_number;
}

/// Reads a whole number, which may be written as "12.0" or "1.2e1".
std::optional<Time> parse_whole(std::string_view text);

/// Why the number is not valid, to follow its text in a message.
const char* describe(Number::Fault fault);

}  // namespace blockshop::io
