#pragma once

namespace blockshop::cli {

/// Sets memory aside for reporting that memory has run out, which needs memory itself. While the reserve
/// exists, only threads that are handling an exception draw on it. Its end frees the rest, for writing the
/// result. At most one may exist at a time.
class MemoryReserve {
 public:
  MemoryReserve();
  MemoryReserve(const MemoryReserve&) = delete;
  MemoryReserve& operator=(const MemoryReserve&) = delete;
  ~MemoryReserve();
};

}  // namespace blockshop::cli
