#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/shops/shop_flags.hpp"
#include "io/tables/json_tree.hpp"
#include "io/text/number.hpp"
#include "model/calendar/dates.hpp"

namespace blockshop::io {

/// The times in a JSON shop's rules. They become ticks only once all are known, as the finest of them sets
/// the shop's decimals and the earliest release may set its start.
class StatedTimes {
 public:
  /// All but a length may be a date.
  enum class Kind { length, release, due, deadline, down_from, down_to };

  explicit StatedTimes(const Source& source) : source_(source) {}

  /// `target` must stay where it is until settle(). Returns what is wrong with the value, or "".
  std::string add(Json value, Kind kind, Time& target);

  /// Gives the shop its calendar and decimals, and fills in the targets.
  void settle(Shop& shop, const StatedCalendar& calendar);

 private:
  struct Entry {
    Json value;
    Kind kind;
    Time* target;
  };

  Number number_in(Json value) const;
  void rescale_durations(Shop& shop) const;
  [[noreturn]] void refuse_date(const Shop& shop, Json value) const;

  const Source& source_;
  std::vector<Entry> numbers_;
  std::vector<Entry> dates_;
  std::optional<std::int64_t> earliest_release_;
  int decimals_ = 0;
};

/// The date in a JSON text.
std::optional<Date> date_in(Json value);

}  // namespace blockshop::io
