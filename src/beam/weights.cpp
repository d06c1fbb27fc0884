#include "beam/weights.hpp"

#include <cmath>

namespace blockshop::beam {

Weights weights_for(const Graph& /*graph*/) { return {}; }

Weights varied(Weights weights, float spread, std::mt19937_64& random) {
  std::normal_distribution<float> normal;
  for (const Term& term : kTerms) weights.*term.weight *= std::exp(spread * normal(random));
  return weights;
}

}  // namespace blockshop::beam
