#include "io/tables/durations.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

constexpr TimeReading kNoTime{{.fault = Number::Fault::not_a_number}};

/// Reads a clock time in its smallest unit of time: 1:30 is 90, whether it means hours and minutes or minutes
/// and seconds.
TimeReading read_clock(std::string_view text) {
  TimeReading reading{{}, std::ranges::count(text, ':') == 1 ? kShortClock : "s"};
  for (int part = 0; part < 3; ++part) {
    const std::string_view digits = text.substr(0, text.find(':'));
    const Time value = parse_whole(digits).value_or(-1);
    if (!std::ranges::all_of(digits, is_digit) || value < 0 || value >= (part == 0 ? 1'000'000'000 : 60))
      break;
    reading.number.digits = reading.number.digits * 60 + value;
    if (digits.size() == text.size()) return reading;
    text.remove_prefix(digits.size() + 1);
  }
  return kNoTime;
}

/// Reads whole numbers in falling units of time: "1h 30m", "1h30", "PT1H30M", "1:30 h" or "2 days 01:30:00".
TimeReading read_compound(std::string_view text) {
  if (text.size() > 60) return kNoTime;
  const bool is_iso = text.starts_with("PT") || (text.starts_with('P') && contains(text, "DT"));
  if (is_iso) text.remove_prefix(text.starts_with("PT") ? 2 : 1);
  TimeReading sum;
  while (!text.empty()) {
    const std::size_t digits = std::min(text.size(), text.find_first_not_of("0123456789:"));
    const std::size_t end = std::min(text.size(), text.find_first_of("0123456789", digits));
    std::string_view word = trim(text.substr(digits, end - digits));
    for (const std::string_view joint : {",", " and", " und", " et", " y", " e", is_iso ? "T" : ":"})
      if (word.ends_with(joint)) word.remove_suffix(joint.size());
    TimeReading part{parse_number(text.substr(0, digits)), time_unit_named(word)};
    if (contains(text.substr(0, digits), ":")) {
      const bool is_in_hours = part.time_unit == "h" || (word.empty() && sum.time_unit == "d");
      const bool is_in_minutes = part.time_unit == "min";
      part = is_in_hours || is_in_minutes ? read_clock(text.substr(0, digits)) : kNoTime;
      if (part.time_unit == kShortClock) part.time_unit = is_in_hours ? "min" : "s";
    } else if (word.empty() && digits == 2 && (sum.time_unit == "h" || sum.time_unit == "min")) {
      part.time_unit = sum.time_unit == "h" ? "min" : "s";
    }
    const std::int64_t size = milliseconds_in(part.time_unit);
    if (!part.number.valid() || part.number.digits > 1'000'000'000 || size == 0 ||
        (!sum.time_unit.empty() && size >= milliseconds_in(sum.time_unit)))
      return kNoTime;
    sum = {{sum.number.digits * (milliseconds_in(sum.time_unit) / size) + part.number.digits},
           part.time_unit};
    text.remove_prefix(end);
  }
  return sum.time_unit.empty() ? kNoTime : sum;
}

}  // namespace

TimeReading read_duration(std::string_view text, char mark) {
  const Number plain = parse_number(text, mark);
  if (plain.fault != Number::Fault::not_a_number || !has_digit(text)) return {plain};
  const bool ends_in_digit = is_digit(text.back());
  if (const TimeReading clock = ends_in_digit && contains(text, ":") ? read_clock(text) : kNoTime;
      clock.number.valid())
    return clock;
  const std::size_t end = text.find_last_of("0123456789") + 1;
  if (const std::string_view time_unit = ends_in_digit ? "" : time_unit_named(trim(text.substr(end)));
      !time_unit.empty())
    if (const Number number = parse_number(text.substr(0, end), mark);
        number.fault != Number::Fault::not_a_number)
      return {number, time_unit};
  return is_digit(text[0]) || (text[0] == 'P' && !ends_in_digit) ? read_compound(text) : kNoTime;
}

bool is_duration(std::string_view text) {
  return read_duration(text, 0).number.fault != Number::Fault::not_a_number;
}

std::string Durations::add(Cell cell, int line) {
  if (cell.text.empty()) return "the duration is missing";
  if (const std::string error = cell_error(cell.text); !error.empty()) return "the duration " + error;
  const char given = source_.options().decimal_mark.c_str()[0];
  const auto [number, written_time_unit] = read_duration(cell.text, cell.typed ? '.' : given);
  if (!number.valid() && skeleton(cell.text).starts_with("#-#-#"))
    return fmt::format("the duration {} is a date; format its cell as a number, and type it again",
                       quote(cell.text));
  if (!number.valid()) return fmt::format("the duration {} {}", quote(cell.text), describe(number.fault));
  if (number.digits < 0) return fmt::format("the duration {} is negative", quote(cell.text));
  std::string_view time_unit = written_time_unit.empty() ? cell.time_unit : written_time_unit;
  if (time_unit == kShortClock && cell.time_unit == "h") time_unit = "min";
  if (time_unit == kShortClock && cell.time_unit == "min") clock_time_unit_ = "s";
  const bool is_written = !written_time_unit.empty();
  auto used = std::ranges::find_if(time_units_, [&](const TimeUnitInUse& other) {
    return other.name == time_unit && other.is_written == is_written;
  });
  if (used == time_units_.end() && number.digits > 0) {
    TimeUnitInUse fresh{time_unit, is_written, std::string(cell.text)};
    if (std::string clash = clash_with(fresh); !clash.empty()) return clash;
    used = time_units_.insert(used, std::move(fresh));
  }
  if (!cell.typed && number.mark != 0 && !is_any(number.mark, marks_seen_)) marks_seen_ += number.mark;
  if (Doubt& doubt = number.doubtful_mark == '.' ? doubtful_point_ : doubtful_comma_;
      number.doubtful_mark != 0 && doubt.text.empty())
    doubt = {std::string(cell.text), line};
  entries_.push_back({number.digits, line, static_cast<std::int8_t>(number.decimals), number.doubtful_mark,
                      static_cast<std::uint8_t>(used - time_units_.begin())});
  return {};
}

/// A bare number goes with the one unit of time that a heading or a format states, and with no other.
std::string Durations::clash_with(const TimeUnitInUse& time_unit) const {
  std::vector<const TimeUnitInUse*> all{&time_unit};
  for (const TimeUnitInUse& other : time_units_) all.push_back(&other);
  const auto any = [&](auto holds) { return std::ranges::any_of(all, holds); };
  const auto is_bare = [](const TimeUnitInUse* one) { return one->name.empty(); };
  const bool clashes = any([](const TimeUnitInUse* one) { return one->name == kShortClock; })
                           ? all.size() > 1
                           : any(is_bare) && (all.size() > 2 || any(std::mem_fn(&TimeUnitInUse::is_written)));
  if (!clashes) return {};
  return fmt::format(
      "the duration {} is not in the unit of the earlier {}; write all in one unit, or give each its own",
      quote(time_unit.example), quote(time_units_[0].example));
}

std::string_view Durations::smallest_time_unit() const {
  std::string_view smallest;
  for (const TimeUnitInUse& time_unit : time_units_)
    if (smallest.empty() ||
        (!time_unit.name.empty() && milliseconds_in(time_unit.name) < milliseconds_in(smallest)))
      smallest = time_unit.name;
  return smallest;
}

void Durations::settle(char mark, const Doubt& doubt, bool point_may_group) {
  if (doubt.text.empty() || marks_seen_ == std::string{mark}) return;
  const bool plain_point = mark == '.' && !point_may_group && marks_seen_.empty();
  if (marks_seen_.size() != 1 && !plain_point)
    source_.fail(doubt.line,
                 "in the duration {}, '{}' could mark decimals or thousands; say which mark is for "
                 "decimals with `--decimal-mark .` or `--decimal-mark ,`",
                 quote(doubt.text), mark);
  source_.note(doubt.line, "in durations such as {}, '{}' is taken to mark {}; `--decimal-mark` changes that",
               quote(doubt.text), mark, plain_point ? "decimals" : "thousands");
  if (plain_point) return;
  for (Entry& entry : entries_)
    if (entry.doubtful_mark == mark)
      entry.digits = Number{entry.digits, std::exchange(entry.decimals, 0)}.ticks(3).value_or(0);
}

Durations::Ticks Durations::finish(bool point_may_group) {
  settle(',', doubtful_comma_, point_may_group);
  settle('.', doubtful_point_, point_may_group);
  Ticks ticks{.time_unit = smallest_time_unit(), .mark = marks_seen_.size() == 1 ? marks_seen_[0] : '\0'};
  std::vector<Time> factors(time_units_.size() + 1, 1);
  for (std::size_t index = 0; index < time_units_.size(); ++index)
    if (const Time size = milliseconds_in(time_units_[index].name); size > 0)
      factors[index] = size / milliseconds_in(ticks.time_unit);
  if (ticks.time_unit == kShortClock && !clock_time_unit_.empty()) ticks.time_unit = clock_time_unit_;
  const auto is_compound = [](const TimeUnitInUse& time_unit) {
    const std::string shape = skeleton(time_unit.example);
    return time_unit.is_written &&
           (contains(shape, "#:#") || (std::ranges::count(shape, '#') > 1 && shape.find_first_of(".,") != 1));
  };
  const auto compound = std::ranges::find_if(time_units_, is_compound);
  const std::string_view name = ticks.time_unit == kShortClock ? "their smaller unit: 1:30 is 90"
                                : ticks.time_unit == "s"       ? "seconds"
                                                               : ticks.time_unit;
  if (compound != time_units_.end())
    source_.note(0, "durations such as {} are counted in {}", quote(compound->example), name);
  else if (std::ranges::max(factors) > 1)
    source_.note(0, "the durations are in several units, and are counted in {}", name);

  for (Entry& entry : entries_) {
    const Time factor = factors[entry.time_unit];
    if (factor == 1) continue;
    entry.digits = entry.digits > kMaxTotalTime / factor ? kNoBound : entry.digits * factor;
    for (; entry.decimals > 0 && entry.digits % 10 == 0; --entry.decimals) entry.digits /= 10;
  }
  for (const Entry& entry : entries_) ticks.decimals = std::max<int>(ticks.decimals, entry.decimals);
  ticks.values.reserve(entries_.size());
  Time total = 0;
  for (const Entry& entry : entries_) {
    ticks.values.push_back(Number{entry.digits, entry.decimals}.ticks(ticks.decimals).value_or(kNoBound));
    if ((total += ticks.values.back()) > kMaxTotalTime)
      source_.fail(entry.line, "the durations add up to more than the limit of 2e{}", 18 - ticks.decimals);
  }
  return ticks;
}

}  // namespace blockshop::io
