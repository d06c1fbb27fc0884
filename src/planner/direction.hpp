#pragma once

#include <cstdint>

namespace blockshop {

/// A plan read backwards is a plan of the shop with every route reversed, and just as long.
enum class Direction : std::uint8_t { forwards, backwards };

inline Direction opposite(Direction direction) {
  return direction == Direction::forwards ? Direction::backwards : Direction::forwards;
}

/// A value for each direction.
template <typename T>
struct BothWays {
  T forwards{};
  T backwards{};

  T& operator[](Direction direction) { return direction == Direction::forwards ? forwards : backwards; }
};

}  // namespace blockshop
