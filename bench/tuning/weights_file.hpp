#pragma once

#include <fmt/format.h>

#include <bit>
#include <cstddef>
#include <fstream>
#include <stdexcept>
#include <string>

#include "planner/beam/network.hpp"
#include "support/atomic_file.hpp"

namespace blockshop::tuning {

/// A list of numbers that the compiler can include, after one line of comment.
inline void write_weights(const std::string& file, const beam::Network& network) {
  std::string text = "// Written by bench/tuning: the members of Network in order.\n";
  int count = 0;
  for (const float weight : std::bit_cast<beam::FlatNetwork>(network))
    text += fmt::format("{:.4f},{}", weight, ++count % 16 == 0 ? "\n" : "");
  write_atomically(file, text);
}

inline beam::Network read_weights(const std::string& file) {
  std::ifstream stream(file);
  std::string comment;
  std::getline(stream, comment);
  beam::FlatNetwork weights{};
  char comma = 0;
  // The weights of the last stage inputs may be left out, and are then zero.
  std::size_t count = 0;
  while (count < weights.size() && stream >> weights[count] >> comma) ++count;
  if (count * sizeof(float) <= offsetof(beam::Network, staged))
    throw std::runtime_error(file + " does not hold the weights of this network");
  return std::bit_cast<beam::Network>(weights);
}

}  // namespace blockshop::tuning
