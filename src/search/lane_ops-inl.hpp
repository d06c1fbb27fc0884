// The few operations that the lane kernel needs and Highway 1.0 lacks. Included once per target.
#if defined(BLOCKSHOP_LANE_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_OPS_INL
#undef BLOCKSHOP_LANE_OPS_INL
#else
#define BLOCKSHOP_LANE_OPS_INL
#endif

#include <hwy/highway.h>

#include "search/lane_kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <typename T>
using Tag = hn::ScalableTag<T>;
template <typename T>
using Vector = hn::Vec<Tag<T>>;
template <typename T>
using Mask = hn::Mask<Tag<T>>;

/// The larger of the two where the mask is set, else `best`. No value is negative.
template <typename T>
HWY_INLINE Vector<T> max_where(Mask<T> mask, Vector<T> best, Vector<T> value) {
#if HWY_TARGET <= HWY_AVX3
  if constexpr (sizeof(T) == 2) return {_mm512_mask_max_epi16(best.raw, mask.raw, best.raw, value.raw)};
#endif
  return hn::Max(best, hn::IfThenElseZero(mask, value));
}

/// Sets a bit that is not set yet, where the mask is.
template <typename T>
HWY_INLINE Vector<T> set_where(Mask<T> mask, Vector<T> bits, Vector<T> bit) {
#if HWY_TARGET <= HWY_AVX3
  if constexpr (sizeof(T) == 2) return {_mm512_mask_add_epi16(bits.raw, mask.raw, bits.raw, bit.raw)};
#endif
  return hn::Or(bits, hn::IfThenElseZero(mask, bit));
}

/// A 16-bit value in the low bits of each lane, from a word that has it in both halves.
template <typename T>
HWY_INLINE Vector<T> low_bits(std::uint32_t twice) {
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(Tag<T>(), static_cast<T>(twice));
#else
  return hn::BitCast(Tag<T>(), hn::Set(Tag<std::uint32_t>(), twice));
#endif
}

/// value * weight / 2^16, for values below 2^15 and a weight as BranchWeights::table() holds it.
template <typename T>
HWY_INLINE Vector<T> weigh(Vector<T> value, std::uint32_t weight) {
  const Tag<T> d;
#if HWY_TARGET == HWY_SCALAR
  return hn::Set(d, static_cast<T>((hn::GetLane(value) & 0xffff) * (weight & 0xffff) >> 16));
#else
  const Tag<std::uint16_t> halves;
  return hn::BitCast(d, hn::MulHigh(hn::BitCast(halves, value), hn::BitCast(halves, low_bits<T>(weight))));
#endif
}

template <typename T>
HWY_INLINE LaneMask bits_of(Mask<T> mask) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(Tag<T>(), mask, bytes.data());
  return bytes[0] | bytes[1] << 8U | bytes[2] << 16U | LaneMask{bytes[3]} << 24U;
}

template <typename T>
HWY_INLINE LaneMask nonzero(Vector<T> value) {
  return bits_of<T>(hn::Ne(value, hn::Zero(Tag<T>())));
}

template <typename T>
inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(Tag<T>()));

template <typename T>
HWY_INLINE Vector<T> load(const T* rows, std::ptrdiff_t row = 0) {
  return hn::Load(Tag<T>(), rows + row * kLanes<T>);
}

template <typename T>
HWY_INLINE void store(Vector<T> value, T* rows, std::ptrdiff_t row = 0) {
  hn::Store(value, Tag<T>(), rows + row * kLanes<T>);
}

template <typename T>
HWY_INLINE Vector<T> all(Time value) {
  return hn::Set(Tag<T>(), static_cast<T>(value));
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
