#include "planner/job_order/append.hpp"

#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planner/job_order/append.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace blockshop::job_order::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Each visit depends on the one before, so this many vectors are worked on at once to hide the latency.
constexpr int kVectors = 4;
using Tag = hn::CappedTag<float, kBlockStates / kVectors>;
using Vec = hn::Vec<Tag>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Tag()));

std::uint32_t score_children(const Row* block, const Row& state_scores, std::span<const Visit> visits,
                             float credit, float cutoff, Row& scores) {
  const Tag tag;
  std::uint32_t below = 0;
  for (int first = 0; first < kBlockStates; first += kVectors * kLanes) {
    Vec time[kVectors];
    Vec was_free[kVectors];
    Vec score[kVectors];
#pragma GCC unroll 4
    for (int part = 0; part < kVectors; ++part) {
      time[part] = was_free[part] = hn::Load(tag, &block[visits.front().machine][first + part * kLanes]);
      score[part] = hn::Sub(hn::Load(tag, &state_scores[first + part * kLanes]), hn::Set(tag, credit));
    }
    for (const Visit& visit : visits) {
      const Vec duration = hn::Set(tag, visit.duration);
      const Vec weight = hn::Set(tag, visit.weight);
#pragma GCC unroll 4
      for (int part = 0; part < kVectors; ++part) {
        score[part] = hn::NegMulAdd(weight, was_free[part], score[part]);
        was_free[part] = hn::Load(tag, &block[visit.next_machine][first + part * kLanes]);
        time[part] = hn::Max(hn::Add(time[part], duration), was_free[part]);
        score[part] = hn::MulAdd(weight, time[part], score[part]);
      }
    }
#pragma GCC unroll 4
    for (int part = 0; part < kVectors; ++part) {
      hn::Store(score[part], tag, &scores[first + part * kLanes]);
      std::array<std::uint8_t, 8> bits{};
      hn::StoreMaskBits(tag, hn::Lt(score[part], hn::Set(tag, cutoff)), bits.data());
      below |= std::uint32_t{bits[0]} << (first + part * kLanes);
    }
  }
  return below;
}

ScoreChildren scorer() { return score_children; }

}  // namespace blockshop::job_order::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blockshop::job_order {

HWY_EXPORT(scorer);

ScoreChildren child_scorer() { return HWY_DYNAMIC_DISPATCH(scorer)(); }

}  // namespace blockshop::job_order
#endif
