#pragma once

#include <random>

#include "model/graph/graph.hpp"

namespace blockshop::tuning {

/// A random shop of a random shape: 5 to 250 jobs, 4 to 30 machines, routes in any order, in stages or
/// ragged, machines evenly loaded or not, and durations from nearly equal to widely spread.
Instance training_shop(std::mt19937_64& random);

/// A random shop of one size. Ragged routes are shorter, and such a shop may have up to five times the jobs.
Instance training_shop(std::mt19937_64& random, int jobs, int machines);

/// 15 to 70 jobs in one of the patterns of `generate`, or in two of them mixed. Durations vary as above, and
/// any pattern may come with a robot or in copies.
Instance structured_shop(std::mt19937_64& random);

/// 12 to 44 jobs with any of the rules and either swap rule, for the makespan or for one of the sums.
Graph ruled_graph(std::mt19937_64& random, bool is_sum);

}  // namespace blockshop::tuning
