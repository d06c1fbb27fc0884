#include "io/tables/durations.hpp"

#include <algorithm>

#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "model/limits.hpp"

namespace blockshop::io {
namespace {

constexpr std::string_view kShortClock = "a:bb";
constexpr std::string_view kLongClock = "h:mm:ss";

struct Reading {
  Number number;
  std::string_view unit;
};

/// In the smallest unit shown: 1:30 is 90, whether it means hours and minutes or minutes and seconds.
Reading read_clock(std::string_view text) {
  Reading reading{{}, std::ranges::count(text, ':') == 1 ? kShortClock : kLongClock};
  for (int part = 0; part < 3; ++part) {
    const std::string_view digits = text.substr(0, text.find(':'));
    const Time value = parse_whole(digits).value_or(-1);
    if (!std::ranges::all_of(digits, is_digit) || value < 0 || value >= (part == 0 ? 1'000'000'000 : 60))
      break;
    reading.number.digits = reading.number.digits * 60 + value;
    if (digits.size() == text.size()) return reading;
    text.remove_prefix(digits.size() + 1);
  }
  return {{.fault = Number::Fault::not_a_number}};
}

Reading read_duration(std::string_view text, char mark) {
  const Number plain = parse_number(text, mark);
  if (plain.fault != Number::Fault::not_a_number || !has_digit(text)) return {plain};
  if (contains(text, ":")) return read_clock(text);
  const std::size_t end = text.find_last_of("0123456789") + 1;
  const std::string_view unit = time_unit(trim(text.substr(end)));
  return {unit.empty() ? plain : parse_number(text.substr(0, end), mark), unit};
}

}  // namespace

bool is_duration(std::string_view text) {
  return read_duration(text, 0).number.fault != Number::Fault::not_a_number;
}

std::string Durations::add(Cell cell, int line) {
  if (cell.text.empty()) return "the duration is missing";
  if (const std::string error = cell_error(cell.text); !error.empty()) return "the duration " + error;
  const char given = source_.options().decimal_mark.c_str()[0];
  const auto [number, unit] = read_duration(cell.text, cell.typed ? '.' : given);
  if (!number.valid() && skeleton(cell.text).starts_with("#-#-#"))
    return fmt::format("the duration {} is a date; format its cell as a number, and type it again",
                       quote(cell.text));
  if (!number.valid()) return fmt::format("the duration {} {}", quote(cell.text), describe(number.fault));
  if (number.digits < 0) return fmt::format("the duration {} is negative", quote(cell.text));
  if (number.digits > 0 && first_with_unit_.empty()) {
    first_with_unit_ = cell.text;
    unit_ = unit;
  } else if (number.digits > 0 && unit != unit_) {
    return fmt::format("the duration {} is not in the unit of the earlier {}; write all in one unit",
                       quote(cell.text), quote(first_with_unit_));
  }
  if (number.digits > 0 && unit.empty() && !cell.unit.empty()) {
    if (stated_unit_.empty()) stated_unit_ = cell.unit;
    if (cell.unit != stated_unit_)
      return fmt::format("the duration {} is in {}, but earlier ones are in {}; write all in one unit",
                         quote(cell.text), cell.unit, stated_unit_);
  }
  if (!cell.typed && number.mark != 0 && !is_any(number.mark, marks_seen_)) marks_seen_ += number.mark;
  if (Doubt& doubt = number.doubtful_mark == '.' ? doubtful_point_ : doubtful_comma_;
      number.doubtful_mark != 0 && doubt.text.empty())
    doubt = {std::string(cell.text), line};
  entries_.push_back({number, line});
  return {};
}

void Durations::settle(char mark, const Doubt& doubt, bool point_may_group) {
  if (doubt.text.empty() || marks_seen_ == std::string{mark}) return;
  const bool plain_point = mark == '.' && !point_may_group && marks_seen_.empty();
  if (marks_seen_.size() != 1 && !plain_point)
    source_.fail(doubt.line,
                 "in the duration {}, '{}' could mark decimals or thousands; say which mark is for "
                 "decimals with --decimal-mark . or --decimal-mark ,",
                 quote(doubt.text), mark);
  source_.note(doubt.line, "in durations such as {}, '{}' is taken to mark {}; --decimal-mark changes that",
               quote(doubt.text), mark, plain_point ? "decimals" : "thousands");
  if (plain_point) return;
  for (Entry& entry : entries_)
    if (entry.number.doubtful_mark == mark) entry.number = {entry.number.ticks(3).value_or(0)};
}

Durations::Ticks Durations::finish(bool point_may_group) {
  settle(',', doubtful_comma_, point_may_group);
  settle('.', doubtful_point_, point_may_group);
  if (unit_ == kLongClock || unit_ == kShortClock)
    source_.note(0, "durations such as {} are counted in {}", quote(first_with_unit_),
                 unit_ == kLongClock ? "seconds" : "their smaller unit: 1:30 is 90");
  Ticks ticks;
  for (const Entry& entry : entries_) ticks.decimals = std::max(ticks.decimals, entry.number.decimals);
  ticks.values.reserve(entries_.size());
  Time total = 0;
  for (const Entry& entry : entries_) {
    ticks.values.push_back(entry.number.ticks(ticks.decimals).value_or(kNoBound));
    if ((total += ticks.values.back()) > kMaxTotalTime)
      source_.fail(entry.line, "the durations add up to more than the limit of 2e{}", 18 - ticks.decimals);
  }
  return ticks;
}

}  // namespace blockshop::io
