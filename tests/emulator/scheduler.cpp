#include "emulator/scheduler.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <string_view>

#include "emulator/memory.hpp"

namespace emulator {

constinit thread_local Place* place = nullptr;

namespace {

constexpr int kWarpSize = 32;
/// Blocks on different teams are not ordered, so ThreadSanitizer sees the races between them too.
constexpr int kThreadTeams = 2;

#ifdef EMULATOR_UNDER_TSAN
constexpr bool kUnderTsan = true;
#else
constexpr bool kUnderTsan = false;
#endif

std::string removed_barrier;

bool is_removed(const char* site) {
  return !removed_barrier.empty() && std::string_view(site).ends_with(removed_barrier);
}

void expect_same_stop(const Thread& a, const Thread& b, const char* kind) {
  if (a.stop == b.stop && (a.site == b.site || a.stop == Thread::Stop::end)) return;
  const auto describe = [](const Thread& thread) {
    return "thread " + std::to_string(thread.thread.x) +
           (thread.stop == Thread::Stop::end ? " has ended" : std::string(" waits at ") + thread.site);
  };
  abort_with(std::string("divergent ") + kind + " in block " + std::to_string(a.block.x) + ": " +
             describe(a) + ", and " + describe(b));
}

long long stop_at(Thread::Stop stop, const char* site, long long value) {
  Thread& thread = *static_cast<Thread*>(place);
  thread.stop = stop;
  thread.site = site;
  thread.value = value;
  thread.team->pause(thread);
  return thread.value;
}

}  // namespace

void meet_block(const char* site) {
  if (!is_removed(site)) stop_at(Thread::Stop::barrier, site, 0);
}

long long meet_warp(WarpCall call, unsigned mask, long long value, int source, const char* site) {
  if (mask != ~0U) abort_with(std::string("only whole warps can meet here, at ") + site);
  if (is_removed(site)) return value;
  static_cast<Thread*>(place)->call = call;
  static_cast<Thread*>(place)->source_lane = source;
  return stop_at(Thread::Stop::warp, site, value);
}

void fence() { static_cast<Thread*>(place)->team->fence(); }

Scheduler::Scheduler(const Machine& machine, bool is_faulty)
    : miscount_(is_faulty ? machine.miscount : 0),
      loses_steals_(is_faulty && machine.lose_steals != 0),
      random_(machine.seed) {
  removed_barrier = machine.removed_barrier;
  if (kUnderTsan || machine.real_threads != 0) {
    for (int team = 0; team < kThreadTeams; ++team) teams_.push_back(make_thread_team());
  } else {
    teams_.push_back(make_fiber_team());
  }
}

// This runs at every barrier, where std::shuffle would cost as much as the threads do.
template <typename T>
void Scheduler::shuffle(std::vector<T>& items) {
  for (std::size_t count = items.size(); count > 1; --count) {
    random_ = random_ * 6364136223846793005U + 1442695040888963407U;  // Knuth's MMIX generator
    std::swap(items[count - 1], items[(random_ >> 32) * count >> 32]);
  }
}

void Scheduler::run(const Grid& grid) {
  std::vector<unsigned> blocks(grid.blocks.x);
  std::iota(blocks.begin(), blocks.end(), 0);
  shuffle(blocks);
  std::vector<std::vector<char>> shared(blocks.size(), std::vector<char>(grid.shared_bytes, kJunk));
  threads_.resize(grid.threads.x);
  for (std::size_t turn = 0; turn < blocks.size(); ++turn) {
    Team& team = *teams_[turn % teams_.size()];
    for (unsigned index = 0; index < grid.threads.x; ++index) {
      Thread& thread = threads_[index];
      thread = {
          {dim3(index), dim3(blocks[turn]), grid.threads, shared[turn].data(), miscount_, loses_steals_},
          &team,
          &grid.body};
      ready_.push_back(&thread);
    }
    run_block(team);
  }
  for (const auto& team : teams_) team->collect();
}

void Scheduler::run_block(Team& team) {
  while (!ready_.empty()) {
    shuffle(ready_);
    team.advance(ready_);
    ready_.clear();
    finish_warp_calls();
    if (ready_.empty()) finish_barrier();
  }
}

void Scheduler::finish_warp_calls() {
  for (std::size_t first = 0; first < threads_.size(); first += kWarpSize) {
    const std::span warp(&threads_[first], std::min<std::size_t>(kWarpSize, threads_.size() - first));
    const auto caller = std::find_if(warp.begin(), warp.end(),
                                     [](const Thread& thread) { return thread.stop == Thread::Stop::warp; });
    if (caller == warp.end()) continue;
    if (warp.size() < kWarpSize) abort_with(std::string("a partial warp meets at ") + caller->site);
    long long values[kWarpSize];
    long long ballot = 0;
    for (int lane = 0; lane < kWarpSize; ++lane) {
      values[lane] = warp[lane].value;
      ballot |= (values[lane] != 0 ? 1LL : 0LL) << lane;
    }
    for (Thread& thread : warp) {
      expect_same_stop(*caller, thread, "warp call");
      thread.value = thread.call == WarpCall::ballot ? ballot : values[thread.source_lane];
      ready_.push_back(&thread);
    }
  }
}

void Scheduler::finish_barrier() {
  for (const Thread& thread : threads_) expect_same_stop(threads_.front(), thread, "barrier");
  if (threads_.front().stop == Thread::Stop::end) return;
  for (Thread& thread : threads_) ready_.push_back(&thread);
}

}  // namespace emulator
