#include "io/shops/shop_flags.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "io/text/number.hpp"
#include "io/text/text.hpp"
#include "model/calendar/dates.hpp"
#include "model/calendar/shifts.hpp"
#include "model/shop/fields.hpp"

namespace blockshop::io {
namespace {

/// Besides the shop's fields, --ignore takes two things that only tables have.
std::string names_to_ignore() {
  std::vector<std::string_view> names = ignorable_fields();
  names.insert(std::ranges::find(names, "calendar"), "quantity");
  return fmt::format("{} orders", fmt::join(names, " "));
}

/// The items of flags that may each be a list with commas.
std::vector<std::string> listed_items(const std::vector<std::string>& lists) {
  std::vector<std::string> items;
  for (const std::string_view list : lists) {
    for (std::size_t start = 0, end = 0; start <= list.size(); start = end + 1) {
      end = std::min(list.find(',', start), list.size());
      if (const std::string_view item = trim(list.substr(start, end - start)); !item.empty())
        items.emplace_back(item);
    }
  }
  return items;
}

std::vector<std::string> ignored_fields(const ReadOptions& options) {
  std::vector<std::string> fields = listed_items(options.ignore);
  for (std::string& field : fields) {
    std::string name = lower_case(field);
    std::ranges::replace_if(
        name, [](char letter) { return is_any(letter, "- "); }, '_');
    if (name == "set_up") name = "setup";
    if (!is_one_of(name, names_to_ignore()))
      refuse_option("ignore",
                    fmt::format("knows no field {}; it takes: {}", quote(field), names_to_ignore()));
    field = name;
  }
  if (options.ignore_dates) fields.insert(fields.end(), {"release", "due", "deadline"});
  return fields;
}

StatedCalendar calendar_of_flags(const ReadOptions& options) {
  StatedCalendar calendar;
  if (!options.start.empty()) {
    const std::optional<Date> start = parse_iso_date(trim(options.start));
    if (!start)
      refuse_option("start",
                    fmt::format("needs a date such as \"2027-01-04 06:00\", not {}", quote(options.start)));
    calendar.start = start->seconds;
  }
  if (!options.time_unit.empty()) {
    calendar.time_unit = parse_time_unit(lower_case(options.time_unit)).value_or(TimeUnit::unknown);
    if (calendar.time_unit == TimeUnit::unknown)
      refuse_option("time-unit", fmt::format("must be s, min, h or d, not {}", quote(options.time_unit)));
  }
  for (const std::string& text : options.shifts) {
    const auto shifts = parse_shifts(text);
    if (!shifts)
      refuse_option("shift",
                    fmt::format("needs days and hours such as \"Mon-Fri 06:00-14:00\", not {}", quote(text)));
    calendar.shifts.insert(calendar.shifts.end(), shifts->begin(), shifts->end());
  }
  for (const std::string& text : listed_items(options.holidays)) {
    const std::optional<Date> day = parse_iso_date(text);
    if (!day) refuse_option("holiday", fmt::format("needs a day such as 2027-01-06, not {}", quote(text)));
    calendar.holidays.push_back(day_of(day->seconds));
  }
  return calendar;
}

}  // namespace

void check_shop_flags(const ReadOptions& options) {
  ignored_fields(options);
  calendar_of_flags(options);
  default_buffer(options);
}

bool is_ignored(const ReadOptions& options, std::string_view field) {
  return std::ranges::count(ignored_fields(options), field) > 0;
}

int default_buffer(const ReadOptions& options) {
  if (options.buffer.empty()) return 0;
  if (options.buffer == "unlimited") return kUnlimited;
  const Time places = parse_whole(options.buffer).value_or(-1);
  if (places < 0)
    refuse_option("buffer", fmt::format("needs a number of places from 0, or unlimited, not {}",
                                        quote(options.buffer)));
  return static_cast<int>(std::min<Time>(places, kUnlimited));
}

StatedCalendar with_flags(StatedCalendar of_file, const ReadOptions& options) {
  if (is_ignored(options, "calendar")) of_file = {};
  if (is_ignored(options, "shifts")) of_file.shifts.clear();
  if (is_ignored(options, "holidays")) of_file.holidays.clear();
  StatedCalendar calendar = calendar_of_flags(options);
  if (!calendar.start) calendar.start = of_file.start;
  if (calendar.time_unit == TimeUnit::unknown) calendar.time_unit = of_file.time_unit;
  if (calendar.shifts.empty()) calendar.shifts = std::move(of_file.shifts);
  if (calendar.holidays.empty()) calendar.holidays = std::move(of_file.holidays);
  return calendar;
}

void set_calendar(Shop& shop, const Source& source, const StatedCalendar& of_file,
                  std::optional<std::int64_t> earliest_release) {
  const ReadOptions& options = source.options();
  StatedCalendar stated = with_flags(of_file, options);
  const bool is_wanted = stated.start || !stated.shifts.empty() || !stated.holidays.empty();
  if (!stated.start) stated.start = earliest_release;
  shop.time_unit = stated.time_unit;
  if (stated.start && stated.time_unit != TimeUnit::unknown) {
    shop.calendar = {*stated.start, std::move(stated.shifts), std::move(stated.holidays)};
    return;
  }
  const std::string_view lack = stated.start ? "the unit of the durations; give `--time-unit s, min, h or d`"
                                             : "a start; give one such as `--start \"2027-01-04 06:00\"`";
  if (!options.start.empty() || !options.shifts.empty() || !options.holidays.empty())
    source.fail({.option = option_name(first_flag_in(lack))}, 0, "a calendar needs {}", spell_options(lack));
  if (is_wanted) source.note(0, "the calendar is ignored, as it needs {}", spell_options(lack));
}

Instance with_flags(Instance instance, const Source& source) {
  Shop flagged;
  set_calendar(flagged, source, {});
  const int buffer = default_buffer(source.options());
  if (buffer == 0 && flagged.time_unit == TimeUnit::unknown) return instance;
  Shop shop = instance.shop();
  shop.time_unit = flagged.time_unit;
  shop.calendar = std::move(flagged.calendar);
  for (Machine& machine : shop.machines) machine.buffer = buffer;
  return Instance(std::move(shop));
}

}  // namespace blockshop::io
