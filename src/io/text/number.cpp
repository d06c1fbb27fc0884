#include "io/text/number.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "io/text/text.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

constexpr Number kNotANumber{.fault = Number::Fault::not_a_number};
constexpr std::size_t kLongestNumber = 400;
constexpr std::size_t kDigitsOfADouble = 15;

/// Whether the text is 1 to 3 digits, then groups of 3, each after `separator`.
bool is_grouped(std::string_view text, char separator) {
  if (text.size() % 4 == 0 || text[0] == '0') return false;
  for (std::size_t at = 0; at < text.size(); ++at)
    if ((text.size() - at) % 4 == 0 ? text[at] != separator : !is_digit(text[at])) return false;
  return true;
}

void round_to(std::string& digits, int& decimals, std::size_t kept) {
  const bool up = digits[kept] >= '5';
  decimals -= static_cast<int>(digits.size() - kept);
  digits.resize(kept);
  if (up) digits = std::to_string(std::stoll(digits) + 1);
}

/// Fills in the value digits / 10^decimals.
Number with_value(Number number, std::string digits, int decimals) {
  digits.erase(0, digits.find_first_not_of('0'));
  if (digits.empty()) return number;
  const auto drop_zeros = [&] {
    for (; decimals > 0 && digits.back() == '0'; --decimals) digits.pop_back();
  };
  drop_zeros();
  if (decimals > kMaxDecimals && digits.size() > kDigitsOfADouble && std::ssize(digits) - decimals < 10) {
    round_to(digits, decimals, kDigitsOfADouble);
    drop_zeros();
  }
  if (decimals > kMaxDecimals) return {.fault = Number::Fault::too_fine};
  digits.append(std::clamp(-decimals, 0, 20), '0');
  number.decimals = std::max(decimals, 0);
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number.digits).ec != std::errc{} ||
      number.digits > kMaxTotalTime)
    return {.fault = Number::Fault::too_large};
  return number;
}

Number parse_unsigned(std::string_view text, char mark) {
  int exponent = 0;
  const std::size_t power = text.find_first_of("eE");
  if (power != std::string_view::npos) {
    std::string_view digits = text.substr(power + 1);
    if (digits.starts_with('+')) digits.remove_prefix(1);
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), exponent);
    if (error != std::errc{} || end != digits.data() + digits.size()) return kNotANumber;
    exponent = std::clamp(exponent, -1000, 1000);
    text = text.substr(0, power);
  }
  if (!has_digit(text)) return kNotANumber;

  Number number;
  std::size_t point = text.find_last_of(".,");
  if (point != std::string_view::npos) {
    const char last = text[point];
    if (mark != 0 ? last != mark : text.find(last) != point) {
      number.mark = last == '.' ? ',' : '.';
      point = std::string_view::npos;
    } else if (mark == 0 && power == std::string_view::npos && text.size() > 4 && is_grouped(text, last)) {
      number.doubtful_mark = last;
    } else {
      number.mark = last;
    }
  }
  const std::string_view whole = text.substr(0, point);
  const std::string_view fraction = point == std::string_view::npos ? "" : text.substr(point + 1);
  if (!std::ranges::all_of(fraction, is_digit)) return kNotANumber;
  const auto separator = std::ranges::find_if_not(whole, is_digit);
  if (separator != whole.end() &&
      (!is_any(*separator, ".,' ") || *separator == number.mark || !is_grouped(whole, *separator)))
    return kNotANumber;
  std::string digits;
  for (const char letter : text)
    if (is_digit(letter)) digits += letter;
  return with_value(number, std::move(digits), static_cast<int>(fraction.size()) - exponent);
}

}  // namespace

std::optional<Time> Number::ticks(int scale) const {
  if (!valid() || scale < decimals) return std::nullopt;
  Time value = digits;
  for (int missing = scale - decimals; missing > 0; --missing) {
    if (value > kMaxTotalTime / 10 || value < -kMaxTotalTime / 10) return std::nullopt;
    value *= 10;
  }
  return value;
}

Number parse_number(std::string_view text, char mark) {
  if (text.empty() || text.size() > kLongestNumber) return kNotANumber;
  if (text.size() < 19 && std::ranges::all_of(text, is_digit)) {
    Number number;
    for (const char digit : text) number.digits = number.digits * 10 + (digit - '0');
    return number;
  }
  std::string plain;
  if (!is_ascii(text)) text = plain = narrowed(tidy(std::string(text)));
  text = trim(text);
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  Number number = parse_unsigned(text, mark);
  if (negative) number.digits = -number.digits;
  return number;
}

std::optional<Time> parse_whole(std::string_view text) { return parse_number(text).ticks(0); }

const char* describe(Number::Fault fault) {
  if (fault == Number::Fault::too_large) return "is past the limit of 2e18";
  if (fault == Number::Fault::too_fine)
    return "has more than 9 decimals; round it, with ROUND(x, 4) in a spreadsheet or round(4) in pandas, or "
           "use a smaller unit";
  return "is not a number";
}

}  // namespace blockshop::io
