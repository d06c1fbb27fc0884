#pragma once

#include <compare>

#include "blockshop/shop.hpp"

namespace blockshop {

/// A cost on an event, which never falls with time. The weight counts 10^-Instance::weight_decimals().
struct Penalty {
  int event = 0;
  Time weight = 0;
  Time due = 0;

  constexpr Time at(Time time) const { return time > due ? weight * (time - due) : 0; }
  auto operator<=>(const Penalty&) const = default;
};

}  // namespace blockshop
