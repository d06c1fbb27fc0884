#pragma once

#include <cstdint>
#include <limits>

#include "gpu/stream.hpp"
#include "gpu/tables.hpp"

namespace blockshop::gpu {

/// Caps on what the device would allow. The least that the shop needs is taken regardless.
struct PoolLimits {
  static constexpr int kNone = std::numeric_limits<int>::max();

  int sharers = 1;  ///< Processes that use this GPU's memory.
  int batch = kNone;
  int states = kNone;
  int spare_forks = kNone;
  int block_threads = kNone;
  int shared_bytes = kNone;
};

struct Sizing {
  int clock_bytes = 0;
  Time largest_bound = 0;  ///< That such clocks allow.
  Placement placement = Placement::all_shared;
  Capacity capacity{};
  int parcels = 0;
  int parcel_orders = 0;
  Launch bounding;
  Launch branching;
};

/// Fits blocks, batches and memory to the shop and the device.
Sizing choose_sizing(Stream& stream, const Tables& tables, Time horizon, const PoolLimits& limits);

}  // namespace blockshop::gpu
