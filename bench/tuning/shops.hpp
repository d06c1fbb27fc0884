#pragma once

#include <random>

#include "blockshop/instance.hpp"

namespace blockshop::tuning {

/// A random shop of a random shape: 5 to 250 jobs, 4 to 30 machines, routes in any order, in stages or
/// ragged, machines evenly loaded or not, and durations from nearly equal to widely spread.
Instance training_shop(std::mt19937_64& random);

/// The same for one size. Ragged routes are shorter, and such a shop may have up to five times the jobs.
Instance training_shop(std::mt19937_64& random, int jobs, int machines);

}  // namespace blockshop::tuning
