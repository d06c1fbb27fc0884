#include "cli/flag_values.hpp"

#include <fmt/format.h>

#include <charconv>

#include "blockshop/error.hpp"

namespace blockshop::cli {
namespace {

constexpr double kMostSeconds = 1e9;

template <typename Number>
bool parse_all(std::string_view text, Number& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size();
}

}  // namespace

std::uint64_t parse_whole_number(std::string_view flag, std::string_view text, std::uint64_t least,
                                 std::uint64_t most) {
  std::uint64_t number = 0;
  if (parse_all(text, number) && number >= least && number <= most) return number;
  throw InputError(fmt::format("{} needs a whole number from {} to {}, not '{}'", flag, least, most, text));
}

double parse_seconds(std::string_view flag, std::string_view text, Zero zero) {
  double seconds = 0;
  if (parse_all(text, seconds) && (zero == Zero::allowed ? seconds >= 0 : seconds > 0) &&
      seconds <= kMostSeconds)
    return seconds;
  throw InputError(fmt::format("{} needs a number of seconds {} 0 and up to {:.0f}, not '{}'", flag,
                               zero == Zero::allowed ? "from" : "above", kMostSeconds, text));
}

}  // namespace blockshop::cli
