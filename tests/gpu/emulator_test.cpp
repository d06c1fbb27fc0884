// The emulator must object to what a GPU would, or its silence means nothing.
#include <cuda_runtime.h>

#include <set>

#include "gpu/on_emulator.hpp"
#include "gpu/stream.hpp"

namespace blockshop::gpu {
namespace {

using Emulator = OnEmulator;

/// Runs a kernel on `Pool::nodes_left`, which holds 128 zeros, and returns them.
std::vector<int> run_kernel(const Gpu& gpu, const Launch& launch) {
  Stream stream(gpu);
  int* const cells = stream.uploaded<int>(std::vector<int>(128)).data();
  stream.launch(launch, {.nodes_left = cells});
  return stream.downloaded(cells, 128);
}

void take_tickets(Pool pool) { pool.nodes_left[1 + threadIdx.x] = atomicAdd(pool.nodes_left, 1); }

void meet(Pool pool) {
  const int me = static_cast<int>(threadIdx.x);
  pool.nodes_left[me] =
      __shfl_sync(~0U, +me, (me ^ 1) % 32) + 100 * static_cast<int>(__ballot_sync(~0U, me == 40));
}

void leave_early(Pool /*pool*/) {
  if (threadIdx.x != 5) __syncthreads();
}

void wait_apart(Pool /*pool*/) {
  if (threadIdx.x < 32) __syncthreads();
  if (threadIdx.x >= 32) __syncthreads();
}

void meet_apart(Pool /*pool*/) {
  if (threadIdx.x != 5) __syncwarp();
  __syncthreads();
}

TEST_F(Emulator, ShufflesAndVotesOnFibersAndOnThreads) {
  for (const int real_threads : {0, 1}) {
    emulator::install({.real_threads = real_threads});
    const std::vector<int> cells = run_kernel(gpu_, {meet, 1, 64});
    for (int me = 0; me < 64; ++me) EXPECT_EQ(cells[me], (me ^ 1) + (me < 32 ? 0 : 100 << 8));
  }
}

TEST_F(Emulator, TheSeedDecidesTheOrderOfThreads) {
  std::set<std::vector<int>> orders;
  for (const int seed : {1, 2, 3, 1}) {
    emulator::install({.seed = seed});
    orders.insert(run_kernel(gpu_, {take_tickets, 1, 64}));
  }
  EXPECT_GE(orders.size(), 3U);
  EXPECT_TRUE(orders.size() == 3 || kUnderTsan);  // real threads keep no order
}

TEST_F(Emulator, RefusesLaunchesPastTheLimits) {
  EXPECT_NO_THROW(run_kernel(gpu_, {take_tickets, 1, 32, 48 << 10}));
  EXPECT_THROW(run_kernel(gpu_, {take_tickets, 0, 32}), MachineError);
  EXPECT_THROW(run_kernel(gpu_, {take_tickets, 1, 1025}), MachineError);
  EXPECT_THROW(run_kernel(gpu_, {take_tickets, 1, 32, (48 << 10) + 1}), MachineError);
  Stream(gpu_).prepare({take_tickets});
  EXPECT_NO_THROW(run_kernel(gpu_, {take_tickets, 1, 32, 64 << 10}));
  EXPECT_THROW(run_kernel(gpu_, {take_tickets, 1, 32, (64 << 10) + 1}), MachineError);
}

TEST_F(Emulator, KeepsDeviceMemoryApart) {
  emulator::install({.gpus = 2});
  Stream stream(gpu_);
  int* const cells = stream.allocate<int>(4).data();
  int host[5] = {};
  EXPECT_THROW(stream.upload(cells, host, 5), MachineError);
  EXPECT_THROW(stream.upload(host, cells, 4), MachineError);
  EXPECT_THROW(stream.download(host, host + 1, 1), MachineError);
  EXPECT_THROW(Stream({1, "the other"}).download(host, cells, 1), MachineError);
  EXPECT_NE(stream.downloaded(cells, 1).front(), 0);
  EXPECT_DEATH(*cells = 1, "");
}

TEST_F(Emulator, CatchesThreadsThatDiverge) {
  EXPECT_DEATH(run_kernel(gpu_, {leave_early, 1, 64}), "divergent barrier.*thread 5 has ended");
  EXPECT_DEATH(run_kernel(gpu_, {wait_apart, 1, 64}), "divergent barrier.*thread 32 waits");
  EXPECT_DEATH(run_kernel(gpu_, {meet_apart, 1, 64}), "divergent warp call.*thread 5 waits");
}

#ifdef __SANITIZE_ADDRESS__
TEST_F(Emulator, AddressSanitizerSeesKernelsPassTheEndsOfMemory) {
  EXPECT_DEATH(run_kernel(gpu_, {take_tickets, 1, 128}), "AddressSanitizer");
  const Kernel overrun = [](Pool /*pool*/) { dynamic_shared_memory()[threadIdx.x] = 0; };
  EXPECT_DEATH(run_kernel(gpu_, {overrun, 1, 32, 31}), "AddressSanitizer");
}
#endif

#ifdef __SANITIZE_THREAD__
TEST_F(Emulator, ThreadSanitizerSeesARaceBetweenBlocks) {
  const Kernel race = [](Pool pool) { pool.nodes_left[threadIdx.x] = 1; };
  EXPECT_DEATH((run_kernel(gpu_, {race, 2, 32}), std::abort()), "data race");
}
#endif

}  // namespace
}  // namespace blockshop::gpu
