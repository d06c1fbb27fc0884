#include "model/calendar/shifts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "model/calendar/dates.hpp"

namespace blockshop {
namespace {

constexpr std::array<std::string_view, 7> kWeekdays{"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                    "Friday", "Saturday", "Sunday"};

/// The text in lower case, with a hyphen for each way to write a range, and no spaces next to a hyphen.
std::string in_plain_form(std::string_view text) {
  std::string plain;
  for (const char letter : text) {
    if (letter == ' ' && (plain.empty() || plain.back() == ' ')) continue;
    plain += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter | ' ') : letter;
  }
  for (const std::string_view range : {"\u2013", "\u2014", " to ", " -", "- "})
    for (std::size_t at = 0; (at = plain.find(range, at)) != std::string::npos;)
      plain.replace(at, range.size(), "-");
  plain.erase(plain.find_last_not_of(' ') + 1);
  return plain;
}

std::optional<int> parse_weekday(std::string_view word) {
  if (word.ends_with('.')) word.remove_suffix(1);
  for (int day = 0; day < 7 && word.size() >= 2; ++day)
    if (in_plain_form(kWeekdays[day]).starts_with(word)) return day;
  return std::nullopt;
}

std::string format_time_of_day(int seconds) {
  const std::string text = fmt::format("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
  return seconds % 60 == 0 ? text : fmt::format("{}:{:02}", text, seconds % 60);
}

constexpr std::size_t kLongestShiftText = 200;

}  // namespace

std::optional<std::vector<int>> parse_weekdays(std::string_view text) {
  if (text.size() > kLongestShiftText) return std::nullopt;
  std::string plain = in_plain_form(text);
  if (plain == "daily" || plain == "every day" || plain == "all") plain = "mon-sun";
  if (plain == "weekdays") plain = "mon-fri";
  std::vector<int> days;
  for (std::size_t start = 0, end = 0; start < plain.size(); start = end + 1) {
    end = std::min(plain.find_first_of(",;/+& ", start), plain.size());
    const std::string_view range = std::string_view(plain).substr(start, end - start);
    if (range.empty()) continue;
    const std::size_t hyphen = range.find('-');
    const std::optional<int> first = parse_weekday(range.substr(0, hyphen));
    const std::optional<int> last =
        hyphen == std::string_view::npos ? first : parse_weekday(range.substr(hyphen + 1));
    if (!first || !last) return std::nullopt;
    for (int offset = 0; offset <= (*last - *first + 7) % 7; ++offset) days.push_back((*first + offset) % 7);
  }
  if (days.empty()) return std::nullopt;
  return days;
}

std::vector<Shift> shifts_on(const std::vector<int>& weekdays, int from, int to) {
  from %= kSecondsPerDay;
  std::vector<Shift> shifts;
  shifts.reserve(weekdays.size());
  for (const int day : weekdays) shifts.push_back({day, from, to > from ? to : to + kSecondsPerDay});
  return shifts;
}

std::optional<std::vector<Shift>> parse_shifts(std::string_view text) {
  if (text.size() > kLongestShiftText) return std::nullopt;
  const std::string plain = in_plain_form(text);
  const std::size_t hours = plain.find_first_of("0123456789");
  const std::size_t hyphen = plain.find('-', hours);
  if (hyphen == std::string::npos) return std::nullopt;
  const auto days = parse_weekdays(hours == 0 ? "daily" : plain.substr(0, hours));
  const std::optional<int> from = parse_time_of_day(plain.substr(hours, hyphen - hours));
  const std::optional<int> to = parse_time_of_day(plain.substr(hyphen + 1));
  if (!days || !from || !to || *from == kSecondsPerDay) return std::nullopt;
  return shifts_on(*days, *from, *to);
}

std::vector<std::string> format_shifts(std::vector<Shift> shifts) {
  std::ranges::sort(shifts, {},
                    [](const Shift& shift) { return std::tuple(shift.from, shift.to, shift.day); });
  std::vector<std::string> texts;
  for (std::size_t first = 0, end = 0; first < shifts.size(); first = end) {
    const auto [day, from, to] = shifts[first];
    int last_day = day;
    for (end = first + 1; end < shifts.size() && shifts[end] == Shift{last_day + 1, from, to}; ++end)
      ++last_day;
    std::string days(kWeekdays.at(day).substr(0, 3));
    if (last_day > day) days += fmt::format("-{}", kWeekdays.at(last_day).substr(0, 3));
    texts.push_back(fmt::format("{} {}-{}", days, format_time_of_day(from),
                                format_time_of_day(to > kSecondsPerDay ? to - kSecondsPerDay : to)));
  }
  return texts;
}

}  // namespace blockshop
