#pragma once

#include <cuda_runtime.h>

#include <limits>
#include <type_traits>

#include "gpu/pool.hpp"

// The lane operations of search/bounding, with a thread for a lane and a warp for a vector. To that code CUDA
// is one more of Highway's targets, so these have Highway's names, and those of search/lanes/ops-inl.hpp.
#define HWY_NAMESPACE gpu
#define HWY_BEFORE_NAMESPACE() static_assert(true)
#define HWY_AFTER_NAMESPACE() static_assert(true)
#define HWY_ATTR
#define HWY_INLINE BLOCKSHOP_DEVICE
// Everything is inlined, because a call would need a stack frame.
#define HWY_NOINLINE BLOCKSHOP_DEVICE
#define HWY_UNROLL(turns) _Pragma("unroll")
#define BLOCKSHOP_ROLLED _Pragma("unroll 1")

namespace blockshop::gpu {

template <typename T>
struct Tag {};
/// The 16-bit values of two nodes in one word: see packed.cuh.
struct PackedPair {
  unsigned bits;
};
/// A single 16-bit value is narrow only in memory, and an int in a register.
template <typename T>
using Vector = std::conditional_t<sizeof(T) == 2, int, T>;
template <typename T>
using Mask = bool;
template <typename T>
inline constexpr int kLanes = std::is_same_v<T, PackedPair> ? kWarpSize / 2 : kWarpSize;

namespace hn {

// Dead lanes may overflow, as they do on the cores.
template <typename V>
using Unsigned = std::make_unsigned_t<V>;

// clang-format off
template <typename V> HWY_INLINE V Add(V a, V b) { return static_cast<V>(static_cast<Unsigned<V>>(a) + b); }
template <typename V> HWY_INLINE V Sub(V a, V b) { return static_cast<V>(static_cast<Unsigned<V>>(a) - b); }
template <typename V> HWY_INLINE V Max(V a, V b) { return max(a, b); }
template <typename V> HWY_INLINE V Min(V a, V b) { return min(a, b); }
template <typename V> HWY_INLINE V And(V a, V b) { return a & b; }
template <typename V> HWY_INLINE V Or(V a, V b) { return a | b; }
template <typename V> HWY_INLINE V Xor(V a, V b) { return a ^ b; }
template <typename V> HWY_INLINE V AndNot(V excluded, V value) { return ~excluded & value; }
HWY_INLINE bool AndNot(bool excluded, bool value) { return !excluded && value; }
template <typename V> HWY_INLINE V OrAnd(V a, V b, V c) { return a | (b & c); }
template <typename V> HWY_INLINE V ShiftLeftSame(V value, int bits) { return value << bits; }
template <typename V> HWY_INLINE V ShiftRightSame(V value, int bits) { return value >> bits; }
template <typename V> HWY_INLINE bool Eq(V a, V b) { return a == b; }
template <typename V> HWY_INLINE bool Ne(V a, V b) { return a != b; }
template <typename V> HWY_INLINE bool Lt(V a, V b) { return a < b; }
template <typename V> HWY_INLINE bool Gt(V a, V b) { return a > b; }
template <typename V> HWY_INLINE V IfThenElse(bool mask, V yes, V no) { return mask ? yes : no; }
template <typename V> HWY_INLINE V IfThenElseZero(bool mask, V yes) { return mask ? yes : 0; }
template <typename V> HWY_INLINE V IfThenZeroElse(bool mask, V no) { return mask ? 0 : no; }
template <typename T> HWY_INLINE Vector<T> VecFromMask(Tag<T> /*tag*/, bool mask) { return mask ? -1 : 0; }
template <typename T> HWY_INLINE bool AllFalse(Tag<T> /*tag*/, bool mask) { return __ballot_sync(kAllLanes, mask) == 0; }
// clang-format on

}  // namespace hn

/// A thread's pointers to rows already point into its own lane.
template <typename T>
HWY_INLINE Vector<T> load(const T* rows, int row = 0) {
  return rows[row * kLanes<T>];
}

template <typename T>
HWY_INLINE void store(Vector<T> value, T* rows, int row = 0) {
  rows[row * kLanes<T>] = static_cast<T>(value);
}

template <typename T>
HWY_INLINE NodeRows<T> node_in(T* rows, int /*lane*/) {
  return {rows, kWarpSize};
}

template <typename T>
class ByLane {
 public:
  HWY_INLINE explicit ByLane(Vector<T> value) : value_(value) {}
  HWY_INLINE Vector<T> operator[](int /*lane*/) const { return value_; }

 private:
  Vector<T> value_;
};

template <typename T>
HWY_INLINE Vector<T> all(Time value) {
  return static_cast<T>(value);
}

template <typename T>
HWY_INLINE Vector<T> spread(Time word) {
  return static_cast<T>(word);
}

template <typename T>
HWY_INLINE Vector<T> low_bits(std::uint32_t twice) {
  return static_cast<std::int16_t>(twice);
}

template <typename T>
HWY_INLINE Vector<T> in_register(Vector<T> value) {
  return value;
}

template <typename T>
HWY_INLINE Vector<T> add_times(Vector<T> a, Vector<T> b) {
  constexpr Vector<T> kMost = std::numeric_limits<T>::max() / (sizeof(T) == 2 ? 1 : 2);
  return hn::Min(hn::Add(a, b), kMost);
}

template <typename T>
HWY_INLINE Vector<T> room_after(Vector<T> most, Vector<T> time) {
  return hn::Sub(most, time);
}

/// Multiplies a term of 16 bits by a weight, which `twice` holds in both halves. Only 16-bit lanes already
/// have the term's sign extended.
template <typename T>
HWY_INLINE Vector<T> weigh(Vector<T> value, std::uint32_t twice) {
  const int term = sizeof(T) == 2 ? static_cast<int>(value) : static_cast<std::int16_t>(value);
  return __mulhi(term, static_cast<int>(twice << 16));
}

template <typename T>
HWY_INLINE bool is_below(Vector<T> value, Vector<T> limit) {
  return value < limit;
}

template <typename T>
HWY_INLINE bool has_bit(Vector<T> bits, Vector<T> bit) {
  return (bits & bit) != 0;
}

template <typename T>
HWY_INLINE bool lack_bits(Vector<T> a, Vector<T> a_bit, Vector<T> b, Vector<T> b_bit) {
  return ((a & a_bit) | (b & b_bit)) == 0;
}

template <typename T>
HWY_INLINE Vector<T> max_where(bool mask, Vector<T> best, Vector<T> value) {
  return mask ? hn::Max(best, value) : best;
}

template <typename V>
HWY_INLINE V max_if_bit(V bits, V bit, V best, V value) {
  return (bits & bit) != 0 ? hn::Max(best, value) : best;
}

/// The largest of `best` and those of a group's rows for which `bits_at(index)` has `bit_at(index)`.
template <typename T, int kGroup, typename BitsAt, typename BitAt>
HWY_INLINE Vector<T> max_of_selected(Vector<T> best, const T* rows, BitsAt bits_at, BitAt bit_at) {
  HWY_UNROLL(16)
  for (int index = 0; index < kGroup; ++index)
    best = max_if_bit(bits_at(index), bit_at(index), best, load(rows, index));
  return best;
}

/// A bit for each of a group's rows that is above the limit. Each bit is the sign of a difference.
template <typename T, int kGroup>
requires std::is_integral_v<T> HWY_INLINE Vector<T> bits_above(Vector<T> limit, const T* rows,
                                                               const Vector<T>* /*bits*/) {
  unsigned above = 0;
  HWY_UNROLL(16)
  for (int index = kGroup - 1; index >= 0; --index) {
    const Vector<T> difference = hn::Sub(limit, load(rows, index));
    above = __funnelshift_l(static_cast<unsigned>(difference >> (sizeof difference == 8 ? 32 : 0)), above, 1);
  }
  return static_cast<Vector<T>>(above);
}

template <typename T>
HWY_INLINE void keep_least(bool mask, Vector<T> value, Vector<T> label, Vector<T>& least,
                           Vector<T>& its_label) {
  const bool wins = hn::And(mask, value < least);
  its_label = wins ? label : its_label;
  least = wins ? value : least;
}

template <typename T>
HWY_INLINE LaneMask bits_of(bool mask) {
  return __ballot_sync(kAllLanes, mask);
}

template <typename T>
HWY_INLINE LaneMask nonzero(Vector<T> value) {
  return bits_of<T>(value != 0);
}

/// The sweep copies a PlainStay into registers, which takes only three wide loads.
using PlainStayInHand = const PlainStay;

HWY_INLINE int count_lanes(LaneMask lanes) { return __popc(lanes); }
HWY_INLINE int lowest_lane(LaneMask lanes) { return __ffs(static_cast<int>(lanes)) - 1; }

}  // namespace blockshop::gpu
