#pragma once

#include <cstddef>
#include <optional>
#include <random>
#include <span>
#include <vector>

namespace blockshop {

/// A node of a sampled dive.
struct SampledNode {
  double stands_for = 1;
  /// Any measure that grows with the logarithm of its subtree's size. Without one, it is taken to be large.
  std::optional<double> room;
};

/// Keeps about `size` samples, roomy ones by preference. The others then stand for nothing, and the kept
/// ones for so much more that the expected value of each is unchanged.
void thin_out(std::span<SampledNode> samples, std::size_t size, std::mt19937_64& random);

}  // namespace blockshop
