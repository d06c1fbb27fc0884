// This file is compiled without sanitizers and waits on bare futexes. A mutex here would order every access
// of the kernels in ThreadSanitizer's eyes, and hide their races.
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <thread>

#include "emulator/team.hpp"

#ifdef EMULATOR_UNDER_TSAN
#include <sanitizer/tsan_interface.h>
#endif

namespace emulator {
namespace {

/// What a thread did before release() happens before what another does after acquire().
struct Gate {
#ifdef EMULATOR_UNDER_TSAN
  void release() { __tsan_release(this); }
  void acquire() { __tsan_acquire(this); }
#else
  void release() {}
  void acquire() {}
#endif
};

class Countdown {
 public:
  explicit Countdown(int count) : count_(count) {}

  void reset(int count) { __atomic_store_n(&count_, count, __ATOMIC_SEQ_CST); }

  void tick() {
    if (__atomic_sub_fetch(&count_, 1, __ATOMIC_SEQ_CST) == 0)
      syscall(SYS_futex, &count_, FUTEX_WAKE_PRIVATE, 1, nullptr, nullptr, 0);
  }

  void wait() {
    while (const int count = __atomic_load_n(&count_, __ATOMIC_SEQ_CST))
      syscall(SYS_futex, &count_, FUTEX_WAIT_PRIVATE, count, nullptr, nullptr, 0);
  }

 private:
  int count_;
};

class ThreadTeam final : public Team {
 public:
  ~ThreadTeam() override {
    for (Runner& runner : runners_) {
      if (!runner.host_thread.joinable()) continue;
      runner.thread = nullptr;
      runner.turn.tick();
      runner.host_thread.join();
    }
  }

  void advance(std::span<Thread* const> threads) override {
    running_.reset(static_cast<int>(threads.size()));
    launched_.release();
    for (Thread* thread : threads) {
      Runner& runner = runners_[thread->thread.x];
      runner.thread = thread;
      if (!runner.host_thread.joinable())
        runner.host_thread = std::thread([this, &runner] { serve(runner); });
      runner.turn.tick();
    }
    running_.wait();
  }

  // A thread that wakes late must not acquire what an early one has released at the next barrier.
  void pause(Thread& thread) override {
    Runner& runner = runners_[thread.thread.x];
    Gate* gate = nullptr;
    if (thread.stop == Thread::Stop::barrier) {
      gate = &barriers_[runner.barriers++ % 2];
    } else if (thread.call == WarpCall::sync) {
      gate = &warps_[thread.thread.x / 32][runner.warp_syncs++ % 2];
    }
    if (gate != nullptr) gate->release();
    running_.tick();
    await_turn(runner);
    if (gate != nullptr) gate->acquire();
  }

  // Any fence counts as ordered after all earlier ones, which is more than CUDA promises.
  void fence() override {
    static Gate device;
    device.acquire();
    device.release();
  }

  void collect() override { ended_.acquire(); }

 private:
  /// The system thread that runs one of a block's CUDA threads.
  struct Runner {
    std::thread host_thread;
    Countdown turn{1};
    Thread* thread = nullptr;
    int barriers = 0;
    int warp_syncs = 0;
  };

  static void await_turn(Runner& runner) {
    runner.turn.wait();
    runner.turn.reset(1);
  }

  void serve(Runner& runner) {
    for (await_turn(runner); runner.thread != nullptr; await_turn(runner)) {
      launched_.acquire();
      place = runner.thread;
      runner.barriers = runner.warp_syncs = 0;
      (*runner.thread->body)();
      runner.thread->stop = Thread::Stop::end;
      ended_.release();
      running_.tick();
    }
  }

  std::array<Runner, kMaxBlockThreads> runners_;
  Countdown running_{0};
  Gate launched_;
  Gate barriers_[2];
  Gate warps_[kMaxBlockThreads / 32][2];
  Gate ended_;
};

}  // namespace

std::unique_ptr<Team> make_thread_team() { return std::make_unique<ThreadTeam>(); }

}  // namespace emulator
