#pragma once

#include <map>
#include <string>
#include <vector>

#include "ptx/instruction.hpp"

namespace ptx {

/// A kernel, decoded. Throws Fault if any of its instructions is unknown, whether or not a run would meet it.
struct Program {
  /// The first registers.
  enum Special { kThread, kBlock, kThreads, kBlocks, kLane, kSpecials };

  explicit Program(Entry parsed);

  /// As FILE:LINE. Where code is inlined, the innermost line whose file is wanted.
  std::string source_of(int instruction, const std::function<bool(std::string_view)>& is_wanted) const;

  Entry entry;
  std::vector<Instruction> instructions;
  int registers = kSpecials;
  std::map<std::uint64_t, int> constants;  ///< The register that holds each.
  /// By instruction: an order in which all of a loop, and both sides of a branch, come before what follows.
  std::vector<int> ranks;
};

}  // namespace ptx
