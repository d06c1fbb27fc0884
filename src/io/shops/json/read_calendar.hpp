#pragma once

#include "io/shops/json/fields.hpp"
#include "io/shops/shop_flags.hpp"

namespace blockshop::io {

/// The shop's field "calendar", if it has one.
StatedCalendar read_calendar(Json shop, JsonFields& fields, const Source& source);

}  // namespace blockshop::io
