#include "cli/memory_reserve.hpp"

#include <sys/mman.h>

#include <array>
#include <atomic>
#include <exception>
#include <new>

namespace blockshop::cli {
namespace {

// The reserve is given up block by block, since another thread may take a block before the one that needs it.
// The blocks are never written, so they count against a limit on the process but use no physical memory.
constexpr std::size_t kReserveBlockBytes = 1 << 20;
std::array<std::atomic<void*>, 16> reserve_blocks;

bool release_one_block() {
  for (std::atomic<void*>& block : reserve_blocks)
    if (void* memory = block.exchange(nullptr)) return munmap(memory, kReserveBlockBytes) == 0;
  return false;
}

/// `new` calls this when it finds no memory, and tries again if it returns.
void on_failed_allocation() {
  const bool is_handling_error = std::uncaught_exceptions() > 0 || std::current_exception() != nullptr;
  if (!is_handling_error || !release_one_block()) throw std::bad_alloc();
}

}  // namespace

MemoryReserve::MemoryReserve() {
  for (std::atomic<void*>& block : reserve_blocks) {
    void* memory =
        mmap(nullptr, kReserveBlockBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    block = memory == MAP_FAILED ? nullptr : memory;
  }
  std::set_new_handler(on_failed_allocation);
}

MemoryReserve::~MemoryReserve() {
  std::set_new_handler(nullptr);
  while (release_one_block()) {
  }
}

}  // namespace blockshop::cli
