#include "emulator/memory.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "emulator/machine.hpp"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

namespace emulator {
namespace {

constexpr std::size_t kAlignment = 256;
/// Memory is opened and closed at every wait, at a cost for each page.
constexpr std::size_t kHugePage = 2 << 20;

/// With a gap after it.
std::size_t footprint(std::size_t bytes) { return (bytes / kAlignment + 2) * kAlignment; }

void set_usable([[maybe_unused]] const void* start, [[maybe_unused]] std::size_t bytes,
                [[maybe_unused]] bool usable) {
#ifdef __SANITIZE_ADDRESS__
  (usable ? __asan_unpoison_memory_region : __asan_poison_memory_region)(start, bytes);
#endif
}

/// Wider than asked, so that the huge page at the end is not split.
void protect(char* start, std::size_t bytes, int rights) {
  const std::size_t rest = kHugePage - reinterpret_cast<std::uintptr_t>(start + bytes) % kHugePage;
  if (mprotect(start, bytes + rest, rights) != 0) abort_with("mprotect failed");
}

}  // namespace

Memory::Access::Access(const Memory& memory) : memory_(memory) {
  protect(memory_.base_, memory_.ever_used_, PROT_READ | PROT_WRITE);
}

Memory::Access::~Access() { protect(memory_.base_, memory_.ever_used_, PROT_NONE); }

Memory::Memory(std::size_t bytes)
    : bytes_(bytes),
      base_(static_cast<char*>(
          mmap(nullptr, bytes + kHugePage, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0))) {
  if (base_ == MAP_FAILED) abort_with("mmap failed");
  madvise(base_, bytes + kHugePage, MADV_HUGEPAGE);
}

Memory::~Memory() {
  set_usable(base_, ever_used_, true);
  munmap(base_, bytes_ + kHugePage);
}

void* Memory::allocate(std::size_t bytes) {
  if (bytes > bytes_) return nullptr;
  std::size_t offset = 0;
  for (const auto& [start, size] : allocations_) {
    if (base_ + offset + footprint(bytes) <= start) break;
    offset = start - base_ + footprint(size);
  }
  if (offset + footprint(bytes) > bytes_) return nullptr;
  char* const start = base_ + offset;
  ever_used_ = std::max(ever_used_, offset + footprint(bytes));
  allocations_[start] = bytes;
  set_usable(start, footprint(bytes), false);
  set_usable(start, bytes, true);
  const Access access(*this);
  std::memset(start, kJunk, bytes);
  return start;
}

bool Memory::release(void* start) {
  const auto allocation = allocations_.find(static_cast<char*>(start));
  if (allocation == allocations_.end()) return false;
  set_usable(start, footprint(allocation->second), false);
  allocations_.erase(allocation);
  return true;
}

std::span<char> Memory::around(const void* byte) const {
  auto allocation = allocations_.upper_bound(static_cast<const char*>(byte));
  if (allocation == allocations_.begin()) return {};
  const auto [start, size] = *--allocation;
  return byte < start + size ? std::span(const_cast<char*>(start), size) : std::span<char>();
}

bool Memory::holds(const void* start, std::size_t bytes) const {
  const std::span<char> allocation = around(start);
  return !allocation.empty() &&
         static_cast<const char*>(start) + bytes <= allocation.data() + allocation.size();
}

std::size_t Memory::free_bytes() const {
  std::size_t free = bytes_;
  for (const auto& [start, size] : allocations_) free -= footprint(size);
  return free;
}

}  // namespace emulator
