#pragma once

#include <cuda_runtime.h>

#include <memory>
#include <span>

namespace emulator {

inline constexpr int kMaxBlockThreads = 1024;

class Team;

/// One CUDA thread, and where it stopped last.
struct Thread : Place {
  enum class Stop { start, barrier, warp, end };

  Team* team = nullptr;
  const std::function<void()>* body = nullptr;
  Stop stop = Stop::start;
  const char* site = nullptr;
  long long value = 0;  ///< What it brings to a meeting, and then what it takes away.
  WarpCall call = WarpCall::sync;
  int source_lane = 0;
};

/// Gives the threads of one block at a time something to run on.
class Team {
 public:
  virtual ~Team() = default;

  /// Runs each of these threads up to its next stop.
  virtual void advance(std::span<Thread* const> threads) = 0;

  /// Called by a thread that has come to a stop other than the end.
  virtual void pause(Thread& thread) = 0;

  /// Called by a thread for __threadfence().
  virtual void fence() {}

  /// Called when all blocks of a grid have ended.
  virtual void collect() {}
};

/// Threads take turns in the order given, on the caller's thread.
std::unique_ptr<Team> make_fiber_team();

/// Threads run at once. ThreadSanitizer is told of no order between them but those that CUDA promises.
std::unique_ptr<Team> make_thread_team();

}  // namespace emulator
