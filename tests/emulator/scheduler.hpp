#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "emulator/machine.hpp"
#include "emulator/team.hpp"

namespace emulator {

/// Runs the grids of one GPU, block after block. It aborts if the threads of a block do not all come to the
/// same barrier, or those of a warp to the same shuffle, ballot or __syncwarp().
class Scheduler {
 public:
  Scheduler(const Machine& machine, bool is_faulty);

  void run(const Grid& grid);

 private:
  void run_block(Team& team);
  void finish_warp_calls();
  void finish_barrier();
  template <typename T>
  void shuffle(std::vector<T>& items);

  int miscount_;
  bool loses_steals_;
  std::uint64_t random_;
  std::vector<std::unique_ptr<Team>> teams_;
  std::vector<Thread> threads_;
  std::vector<Thread*> ready_;
};

}  // namespace emulator
