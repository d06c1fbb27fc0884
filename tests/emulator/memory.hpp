#pragma once

#include <cstddef>
#include <map>
#include <span>

namespace emulator {

/// One GPU's memory. Its pages are closed except while the GPU works, so the host crashes if it touches them.
/// Fresh memory holds junk, and AddressSanitizer guards the ends of each allocation.
class Memory {
 public:
  class Access {
   public:
    explicit Access(const Memory& memory);
    Access(const Access&) = delete;
    Access& operator=(const Access&) = delete;
    ~Access();

   private:
    const Memory& memory_;
  };

  explicit Memory(std::size_t bytes);
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;
  ~Memory();

  /// Null if there is no room.
  void* allocate(std::size_t bytes);
  /// False if this is not the start of an allocation.
  bool release(void* start);

  /// The allocation that holds this byte, or an empty one.
  std::span<char> around(const void* byte) const;
  /// Whether one allocation holds all these bytes.
  bool holds(const void* start, std::size_t bytes) const;
  std::size_t free_bytes() const;
  std::size_t total_bytes() const { return bytes_; }

 private:
  std::size_t bytes_;
  char* base_;
  std::size_t ever_used_ = 0;
  std::map<const char*, std::size_t> allocations_;
};

inline constexpr char kJunk = 0x5b;

}  // namespace emulator
