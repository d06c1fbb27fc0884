#pragma once

#include <cstdint>
#include <string>

namespace emulator {

/// The computer that is imitated. Its GPUs are like a Turing card with few multiprocessors.
struct Machine {
  int driver = 13000;  ///< The CUDA version that it supports, or 0 for no driver.
  int gpus = 1;
  int first_gpu = 0;  ///< The position of GPU 0 among all of the host's, from which the UUIDs follow.
  int capability = 75;
  int compute_mode = 0;  ///< As CUDA reports it: 2 is prohibited, and 3 exclusive to one process.
  int multiprocessors = 1;
  int block_threads = 1024;
  int shared_kib = 64;
  int memory_kib = 128 << 10;
  int seed = 0;  ///< Decides the order of blocks, and of threads between two barriers.
  /// One thread of the system for each of CUDA's, in place of fibers. Always so under ThreadSanitizer.
  int real_threads = 0;

  int faulty_gpu = -1;  ///< The one that has the faults below, or -1 for all.
  int fail_call = 0;    ///< From this call of the runtime on, counted from 1, a GPU returns `error`.
  int fail_launch = 0;  ///< The same, from when this kernel is due to run.
  int fail_once = 0;    ///< Only that one call fails.
  int error = 719;
  int miscount = 0;     ///< min() adds this to its result.
  int lose_steals = 0;  ///< In all blocks but the first, atomicCAS() clears its target and reports a failure.

  /// Threads pass the barrier at this line, such as "team.cuh:54", as if it were not written there.
  std::string removed_barrier;
};

/// Reads settings such as "gpus=2,fail_launch=100".
Machine parse_machine(const std::string& settings);

/// Replaces the machine, which at first is that of $BLOCKSHOP_EMULATOR. Nothing of the old one may be in use.
void install(const Machine& machine);

/// Totals over the GPUs of the installed machine.
struct Usage {
  std::uint64_t calls = 0;
  std::uint64_t launches = 0;
  std::uint64_t copied_bytes = 0;
  std::int64_t resources = 0;  ///< Allocations, streams and events that have not been released.
};
Usage usage();

/// For what CUDA leaves undefined. An error code would do less, because the solver carries on after one.
[[noreturn]] void abort_with(const std::string& fault);

}  // namespace emulator
