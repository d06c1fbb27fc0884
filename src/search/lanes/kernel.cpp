// Compiles kernel-inl.hpp once per instruction set, and picks one at run time.
#include "search/lanes/kernel.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <numeric>
#include <stdexcept>

// Each target costs compile time, and the kernel needs vectors whose size is known when it is compiled.
// The bits below HWY_AVX3 are its extensions, which newer versions of Highway keep adding.
// A sanitizer makes each several times as costly, and finds the same in all.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define BLOCKSHOP_SKIPPED_TARGETS (HWY_AVX3 | HWY_SSE4)
#elif defined(BLOCKSHOP_WITHOUT_SSE4)
#define BLOCKSHOP_SKIPPED_TARGETS HWY_SSE4
#else
#define BLOCKSHOP_SKIPPED_TARGETS 0
#endif
#define HWY_DISABLED_TARGETS                                                                   \
  (BLOCKSHOP_SKIPPED_TARGETS | (HWY_AVX3 - 1) | HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | \
   HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "search/lanes/kernel.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h

#include <hwy/aligned_allocator.h>
#include <hwy/highway.h>

#include "search/lanes/kernel-inl.hpp"

#if HWY_ONCE
namespace blockshop {
namespace {

struct Target {
  std::int64_t bit;
  LaneTarget (*describe)(int lane_bytes);
};

std::vector<Target> runnable_targets() {
  std::vector<Target> targets{{HWY_AVX3, HWY_CHOOSE_AVX3(describe_target)},
                              {HWY_AVX2, HWY_CHOOSE_AVX2(describe_target)},
                              {HWY_SSE4, HWY_CHOOSE_SSE4(describe_target)},
                              {HWY_NEON, HWY_CHOOSE_NEON(describe_target)}};
  static const std::int64_t supported = hwy::SupportedTargets();
  std::erase_if(targets, [](const Target& target) {
    return target.describe == nullptr || (target.bit & supported) == 0 || target.bit == HWY_STATIC_TARGET;
  });
  targets.push_back({HWY_STATIC_TARGET, &HWY_STATIC_DISPATCH(describe_target)});
  return targets;
}

}  // namespace

LaneTarget lane_target(const std::string& target, int lane_bytes) {
  for (const Target& candidate : runnable_targets())
    if (target.empty() || target == hwy::TargetName(candidate.bit)) return candidate.describe(lane_bytes);
  throw std::invalid_argument("this processor or build has no vector target " + target);
}

std::vector<std::string> lane_targets() {
  std::vector<std::string> names;
  for (const Target& target : runnable_targets()) names.emplace_back(hwy::TargetName(target.bit));
  return names;
}

}  // namespace blockshop
#endif
