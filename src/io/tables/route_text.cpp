#include "io/tables/route_text.hpp"

#include <algorithm>

#include "io/tables/durations.hpp"
#include "io/text/text.hpp"
#include "io/text/typed_dates.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

constexpr std::string_view kArrow = "→";

void skip_separators(std::string_view& text) {
  while (!text.empty()) {
    if (text.starts_with(kArrow) || text.starts_with("–"))
      text.remove_prefix(kArrow.size());
    else if (is_space(text[0]) || is_any(text[0], ",;|/->=]") || text.starts_with("[("))
      text.remove_prefix(1);
    else
      return;
  }
}

/// The length of the duration after "M1:". In "0:3,1:2" the comma separates; in "0:3,5 1:2" it does not.
std::size_t open_duration_length(std::string_view text) {
  const auto end_of_word = [&](std::size_t from) {
    return std::min(text.size(), text.find_first_of(" \t\n,;|/->\xE2", from));
  };
  const std::size_t end = end_of_word(std::min(text.size(), text.find_first_not_of(' ')));
  if (end == text.size() || text[end] != ',') return end;
  const std::string_view after = text.substr(end + 1, end_of_word(end + 1) - end - 1);
  return !after.empty() && std::ranges::all_of(after, is_digit) ? end + 1 + after.size() : end;
}

/// Clock times, spans of them and dates have colons too.
bool tells_the_time(std::string_view text) {
  if (!contains(text, ":")) return false;
  const std::size_t dash = text.find('-');
  const bool is_span = dash != std::string_view::npos && parse_typed_time(trim(text.substr(0, dash))) &&
                       parse_typed_time(trim(text.substr(dash + 1)));
  return is_span || is_duration(text) || skeleton(text).ends_with("#:#:#") || is_date(text);
}

}  // namespace

bool take_route_step(std::string_view& route, RouteStep& step) {
  skip_separators(route);
  const std::size_t open = route.find_first_of("[(:=");
  if (open == std::string_view::npos) return false;
  const std::string_view machine = trim(route.substr(0, open));
  if (machine.find_first_of(",;>") != std::string_view::npos || contains(machine, kArrow)) return false;
  const std::string_view rest = route.substr(open + 1);
  const bool is_enclosed = is_any(route[open], "[(");
  const std::size_t end =
      is_enclosed ? rest.find(route[open] == '[' ? ']' : ')') : open_duration_length(rest);
  if (end == std::string_view::npos) return false;
  step = {machine, trim(rest.substr(0, end))};
  if (machine.empty()) {
    const std::size_t cut = step.duration.find_first_of(",;:");
    if (!is_enclosed || cut == std::string_view::npos) return false;
    step = {trim(step.duration.substr(0, cut)), trim(step.duration.substr(cut + 1))};
    if (step.machine.size() > 2 && is_any(step.machine[0], "'\"") && step.machine.ends_with(step.machine[0]))
      step.machine = step.machine.substr(1, step.machine.size() - 2);
  }
  route = rest.substr(end + (is_enclosed ? 1 : 0));
  return true;
}

bool is_route(std::string_view text) {
  RouteStep step;
  return take_route_step(text, step) && is_duration(step.duration);
}

int route_column(const Grid& grid, int row, int job_column, int first) {
  for (int column = first; column < grid.width(row); ++column) {
    const std::string_view text = grid.text(row, column);
    if (column != job_column && is_route(text) && !tells_the_time(text)) return column;
  }
  return -1;
}

std::vector<std::string_view> list_items(std::string_view text) {
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  std::string_view separator = " ";
  for (const std::string_view stronger : {"-", ",", "|", ";", ">", "->", "→"})
    if (contains(text, stronger)) separator = stronger;
  std::vector<std::string_view> items;
  while (!(text = trim(text)).empty() && items.size() <= kMaxOperations) {
    const std::size_t end = std::min(text.size(), text.find(separator));
    items.push_back(trim(text.substr(0, end)));
    text.remove_prefix(std::min(text.size(), end + separator.size()));
  }
  return items;
}

}  // namespace blockshop::io
