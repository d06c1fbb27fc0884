#include "io/shops/json/read_calendar.hpp"

#include "io/shops/json/json_shops.hpp"
#include "io/text/text.hpp"
#include "model/calendar/shifts.hpp"

namespace blockshop::io {
namespace {

/// The items of a list. A single value is a list of one.
std::vector<Json> items_in(std::optional<Json> value) {
  if (!value) return {};
  if (!value->is_array()) return {*value};
  std::vector<Json> items;
  for (const Json item : *value) items.push_back(item);
  return items;
}

}  // namespace

std::optional<Date> date_in(Json value) { return parse_iso_date(trim(value.cell().text)); }

StatedCalendar read_calendar(Json shop, JsonFields& fields, const Source& source) {
  StatedCalendar calendar;
  const std::optional<Json> stated = fields.find(shop, "calendar");
  if (stated && !is_nested(*stated)) fields.ignore(*stated);
  if (!stated || !is_nested(*stated)) return calendar;
  fields.check_all(*stated, Part::calendar);
  const auto require = [&](const auto& parsed, Json value, std::string_view rule) {
    if (!parsed) source.fail(value.line(), "calendar: {}, not {}", rule, quote(value.cell().text));
    return *parsed;
  };
  if (const std::optional<Json> start = fields.find(*stated, "start"))
    calendar.start =
        require(date_in(*start), *start, "the start must be a date such as 2027-01-04 06:00").seconds;
  if (const std::optional<Json> time_unit = fields.find(*stated, "unit"))
    calendar.time_unit = require(parse_time_unit(lower_case(trim(time_unit->cell().text))), *time_unit,
                                 "the unit must be s, min, h or d");
  for (const Json text : items_in(fields.find(*stated, "shifts")))
    for (const Shift& shift :
         require(parse_shifts(text.cell().text), text, "a shift must be a text such as Mon-Fri 06:00-14:00"))
      calendar.shifts.push_back(shift);
  for (const Json day : items_in(fields.find(*stated, "holidays")))
    calendar.holidays.push_back(
        day_of(require(date_in(day), day, "a holiday must be a day such as 2027-01-06").seconds));
  return calendar;
}

}  // namespace blockshop::io
