// Stands where gpu/kernels.cu would: a launch runs the PTX that nvcc made of that file.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <optional>

#include "emulator/replacement.hpp"
#include "gpu/pool.hpp"
#include "ptx/interpreter.hpp"
#include "support/atomic_file.hpp"

asm(".pushsection .rodata\n"
    "blockshop_ptx: .incbin \"" BLOCKSHOP_PTX_FILE
    "\"\n"
    ".byte 0\n"
    ".popsection");
extern "C" __attribute__((visibility("hidden"))) const char blockshop_ptx[];

namespace blockshop::gpu {
namespace {

/// In the order of Variant.
constexpr const char* kNames[] = {"blockshop_shared16", "blockshop_shared32", "blockshop_global32",
                                  "blockshop_global64"};

/// Only its address matters.
template <int kVariant>
void stand_in(Pool /*pool*/) {
  emulator::abort_with(std::string(kNames[kVariant]) + " was not interpreted");
}
constexpr Kernel kStandIns[] = {stand_in<0>, stand_in<1>, stand_in<2>, stand_in<3>};

/// The lane operations and the standard library say nothing of where the work comes from.
bool is_worth_naming(std::string_view file) {
  return file.find("/src/") != std::string_view::npos && !file.ends_with("/ops.cuh");
}

/// When the program ends it reports its counts, which leave out the audits.
class Kernels {
 public:
  Kernels() {
    for (int variant = 0; variant < std::ssize(kStandIns); ++variant)
      emulator::replace_kernel(reinterpret_cast<const void*>(kStandIns[variant]),
                               [this, variant](const auto&... launch) { run(variant, launch...); });
  }
  Kernels(const Kernels&) = delete;
  Kernels& operator=(const Kernels&) = delete;

  ~Kernels() {
    ptx::Counts total;
    for (const Loaded& kernel : kernels_)
      for (const ptx::Counts& counts : kernel.counts) total += counts;
    std::fprintf(stderr, "warp_instructions %s thread_instructions %s\n",
                 std::to_string(total.warp_instructions).c_str(),
                 std::to_string(total.thread_instructions).c_str());
    try {
      if (const char* file = std::getenv("BLOCKSHOP_PTX_PROFILE")) write_atomically(file, profile());
    } catch (const std::exception& error) {
      std::fprintf(stderr, "error: %s\n", error.what());
    }
  }

 private:
  struct Loaded {
    std::optional<ptx::Interpreter> interpreter;
    std::vector<ptx::Counts> counts;  // by instruction
    std::string launch;               // its threads and shared bytes
  };

  void run(int variant, const emulator::Grid& grid, const emulator::Memory& memory,
           const emulator::Machine& machine) {
    const std::lock_guard lock(mutex_);
    if (machine.miscount != 0 || machine.lose_steals != 0 || !machine.removed_barrier.empty())
      emulator::abort_with("miscount, lose_steals and removed_barrier do not apply to PTX");
    Loaded& kernel = kernels_[variant];
    try {
      if (!kernel.interpreter) {
        kernel.interpreter.emplace(ptx::Program(ptx::parse(blockshop_ptx, kNames[variant])), machine.seed);
        kernel.counts.resize(kernel.interpreter->program().instructions.size());
      }
      kernel.launch = fmt::format("{},{}", grid.threads.x, grid.shared_bytes);
      Pool pool{};
      std::memcpy(static_cast<void*>(&pool), grid.argument.data(), sizeof pool);
      std::vector<ptx::Counts> unreported(pool.is_audit ? kernel.counts.size() : 0);
      kernel.interpreter->run({grid.blocks.x, grid.threads.x, grid.shared_bytes, grid.argument,
                               [&](const void* byte) { return memory.around(byte); }},
                              pool.is_audit ? unreported : kernel.counts);
    } catch (const ptx::Fault& fault) {
      emulator::abort_with(fault.what());
    }
  }

  std::string profile() const {
    std::map<std::string, ptx::Counts> by_line;
    for (const Loaded& kernel : kernels_) {
      for (int index = 0; index < std::ssize(kernel.counts); ++index) {
        const ptx::Program& program = kernel.interpreter->program();
        if (kernel.counts[index].warp_instructions > 0)
          by_line[fmt::format("{},{},{}", program.entry.name, kernel.launch,
                              program.source_of(index, is_worth_naming))] += kernel.counts[index];
      }
    }
    std::vector<std::pair<std::string, ptx::Counts>> lines(by_line.begin(), by_line.end());
    std::ranges::stable_sort(lines, std::greater(),
                             [](const auto& line) { return line.second.warp_instructions; });
    std::string text =
        "kernel,threads,shared_bytes,line,warp_instructions,thread_instructions,bank_conflicts,sectors\n";
    for (const auto& [line, counts] : lines)
      text += fmt::format("{},{},{},{},{}\n", line, counts.warp_instructions, counts.thread_instructions,
                          counts.bank_conflicts, counts.sectors);
    return text;
  }

  std::mutex mutex_;
  std::array<Loaded, std::size(kNames)> kernels_;
};

Kernels kernels;

}  // namespace

Kernel search_kernel(Variant variant) { return kStandIns[static_cast<int>(variant)]; }

int oldest_capability() { return BLOCKSHOP_CAPABILITY; }

}  // namespace blockshop::gpu
