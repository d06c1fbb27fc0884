#pragma once

#include "io/shops/json/fields.hpp"
#include "io/shops/shop_flags.hpp"
#include "model/calendar/dates.hpp"

namespace blockshop::io {

/// The date in a JSON text.
std::optional<Date> date_in(Json value);

/// The shop's field "calendar", if it has one.
StatedCalendar read_calendar(Json shop, JsonFields& fields, const Source& source);

}  // namespace blockshop::io
