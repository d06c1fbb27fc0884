#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>

#include "model/calendar/working_time.hpp"
#include "model/shop/ticks.hpp"

namespace blockshop {

/// A broken rule in words, or nothing.
using Violation = std::optional<std::string>;

/// Names a shop's times and machines as its user knows them.
class Wording {
 public:
  explicit Wording(const Shop& shop) : shop_(shop) {}

  std::string length(Time ticks) const { return format_time(ticks, shop_.decimals); }
  std::string start(Time ticks) const { return moment(ticks, &WorkingTime::start_date); }
  std::string end(Time ticks) const { return moment(ticks, &WorkingTime::end_date); }

  std::string unit(int machine, int unit) const {
    const Machine& named = shop_.machines[machine];
    return named.count == 1 ? "machine " + named.label
                            : fmt::format("machine {}, unit {}", named.label, unit);
  }

 private:
  std::string moment(Time ticks, std::optional<std::int64_t> (WorkingTime::*date_of)(Time) const) const {
    const std::optional<WorkingTime> time = WorkingTime::of(shop_);
    const std::optional<std::int64_t> date = time ? ((*time).*date_of)(ticks) : std::nullopt;
    return date ? fmt::format("{} ({})", length(ticks), format_date(*date)) : length(ticks);
  }

  const Shop& shop_;
};

}  // namespace blockshop
