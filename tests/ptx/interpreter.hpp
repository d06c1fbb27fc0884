#pragma once

#include <memory>
#include <random>

#include "ptx/program.hpp"

namespace ptx {

struct Launch {
  unsigned blocks = 1;
  unsigned threads = kWarpSize;
  std::size_t shared_bytes = 0;
  std::span<const std::byte> parameter;
  std::function<std::span<char>(const void*)> find_global;  ///< As in Context.
};

/// Runs a kernel in warps of 32.
///
/// Lanes that part at a branch run in the order of Program::ranks, and so join again at the first instruction
/// that they have in common. A warp runs until it meets a barrier or an atomic; then a random warp of a
/// random block goes on.
class Interpreter {
 public:
  Interpreter(Program program, std::uint64_t seed) : program_(std::move(program)), random_(seed) {}

  const Program& program() const { return program_; }

  /// Adds to the counts of each instruction. Throws Fault, naming the thread's block and line.
  void run(const Launch& launch, std::span<Counts> counts);

 private:
  Program program_;
  std::mt19937_64 random_;
  std::vector<std::unique_ptr<Lanes[]>> registers_;  // by resident warp
};

}  // namespace ptx
