#pragma once

#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "io/shops/shop_flags.hpp"
#include "io/text/number.hpp"
#include "model/calendar/dates.hpp"
#include "model/shop/fields.hpp"

namespace blockshop::io {

/// A number in the shop's unit of time, or a date, and where the file has it.
struct StatedTime {
  std::variant<Number, Date> value;
  const Source* source = nullptr;
  int line = 0;
  std::string_view text;

  const Date* date() const { return std::get_if<Date>(&value); }
};

/// The times in a shop's rules. They become ticks only once all are known, as the finest of them sets the
/// shop's decimals and the earliest release may set its start.
class StatedTimes {
 public:
  /// One of the kinds of time. All but a length may be given as a date.
  using Kind = FieldKind;

  explicit StatedTimes(const Source& source) : source_(source) {}

  /// `target` must stay where it is until settle().
  void add(const StatedTime& time, Kind kind, Time& target);
  /// Adds both ends of a down time. `machine` is the label of its machine.
  void add_down_time(const StatedTime& from, const StatedTime& to, std::string_view machine,
                     DownTime& target);

  /// Gives the shop its calendar and decimals, and fills in the targets.
  void settle(Shop& shop, const StatedCalendar& calendar);

 private:
  struct Entry {
    StatedTime time;
    Kind kind;
    Time* target;
  };
  struct DownEntry {
    std::size_t from;  ///< The position of its beginning in entries_. Its end is the next entry.
    std::string_view machine;
  };

  void drop_closed_down_times(Shop& shop) const;

  const Source& source_;
  std::vector<Entry> entries_;
  std::vector<DownEntry> down_times_;
  std::optional<std::int64_t> earliest_release_;
};

/// Counts the times of the shop's steps in ticks of more decimals. Fails on one that is then past the limit.
void refine_steps(Shop& shop, int decimals, const Source& source);

/// Counts the times of the shop's steps in the fewest decimals that keep them exact.
void coarsen_steps(Shop& shop);

}  // namespace blockshop::io
