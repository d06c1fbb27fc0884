#pragma once

#include "gpu/team.cuh"

// The operations of the plain sweep for two 16-bit nodes in a thread. Half a warp then holds a whole row, so
// the two halves visit different stays, and one instruction serves both.
namespace blockshop::gpu {

/// How the plain sweep and the implications see rows of T.
template <typename T>
using Packed = std::conditional_t<sizeof(T) == 2, PackedPair, T>;

/// A *subteam* is the threads that together hold all 32 nodes: a warp, or half of one with packed pairs.
template <typename T>
HWY_INLINE int subteams() {
  return static_cast<int>(blockDim.x / kLanes<T>);
}

template <typename T>
HWY_INLINE int own_subteam() {
  return static_cast<int>(threadIdx.x / kLanes<T>);
}

template <typename T>
HWY_INLINE Packed<T>* packed(T* rows) {
  return reinterpret_cast<Packed<T>*>(rows - own_lane()) + threadIdx.x % kLanes<Packed<T>>;
}

/// Gives each thread its own node's value again, combined over the subteams of its warp.
template <typename T, typename Combine>
HWY_INLINE Vector<T> unpacked(Vector<Packed<T>> value, Combine combine) {
  if constexpr (sizeof(T) == 2) {
    const auto of_subteam = [&](int first) {
      return static_cast<int>(
          __shfl_sync(kAllLanes, value.bits, first + own_lane() / 2) >> own_lane() % 2 * 16 & 0xffff);
    };
    const int lower = of_subteam(0);
    return combine(lower, of_subteam(kLanes<PackedPair>));
  } else {
    return value;
  }
}

/// One instruction for any function of three bits. `kTable` is its value for 0xf0, 0xcc and 0xaa.
template <unsigned kTable>
HWY_INLINE unsigned of_three(unsigned a, unsigned b, unsigned c) {
#ifdef __CUDACC__
  asm("lop3.b32 %0, %1, %2, %3, %4;" : "=r"(a) : "r"(a), "r"(b), "r"(c), "n"(kTable & 0xff));
  return a;
#else
  return emulator::look_up_bits<kTable>(a, b, c);
#endif
}

/// Like the function above, where the third operand is a constant, which then needs no register.
template <unsigned kTable, unsigned kThird>
HWY_INLINE unsigned of_three(unsigned a, unsigned b) {
#ifdef __CUDACC__
  asm("lop3.b32 %0, %1, %2, %3, %4;" : "=r"(a) : "r"(a), "r"(b), "n"(kThird), "n"(kTable & 0xff));
  return a;
#else
  return of_three<kTable>(a, b, kThird);
#endif
}

HWY_INLINE PackedPair choose_halves(unsigned mask, unsigned yes, unsigned no) {
  return {of_three<(0xf0 & 0xcc) | (~0xf0 & 0xaa)>(mask, yes, no)};
}

/// All ones in each half where `a` is above `b`. Before sm_90 only floats of 16 bits are compared in pairs,
/// and up to 0x7c00 their order is that of their bits. A larger half compares as false, and one with its top
/// bit set is below all.
HWY_INLINE unsigned halves_above(unsigned a, unsigned b) {
#ifdef __CUDACC__
  unsigned mask;
  asm("set.gt.u32.f16x2 %0, %1, %2;" : "=r"(mask) : "r"(a), "r"(b));
  return mask;
#else
  return emulator::halves_above(a, b);
#endif
}

// A dead node may hold any times up to 0x7fff, and nothing below carries or borrows from it into the other
// node.
namespace hn {

HWY_INLINE PackedPair Max(PackedPair best, PackedPair value) {
  return choose_halves(halves_above(value.bits, best.bits), value.bits, best.bits);
}
/// No half of `a` may be below that of `b`.
HWY_INLINE PackedPair Sub(PackedPair a, PackedPair b) { return {a.bits - b.bits}; }
HWY_INLINE PackedPair Or(PackedPair a, PackedPair b) { return {a.bits | b.bits}; }
HWY_INLINE PackedPair OrAnd(PackedPair a, PackedPair b, PackedPair c) {
  return {of_three<0xf0 | (0xcc & 0xaa)>(a.bits, b.bits, c.bits)};
}
HWY_INLINE PackedPair AndNot(PackedPair excluded, PackedPair value) { return {~excluded.bits & value.bits}; }

}  // namespace hn

HWY_INLINE PackedPair at_most(unsigned most, unsigned value) {
  return choose_halves(halves_above(most, value), value, most);
}

template <>
HWY_INLINE PackedPair all<PackedPair>(Time value) {
  return {in_both_halves(value)};
}

template <>
HWY_INLINE PackedPair spread<PackedPair>(Time word) {
  return {static_cast<unsigned>(word)};
}

template <>
HWY_INLINE PackedPair low_bits<PackedPair>(std::uint32_t twice) {
  return {twice};
}

/// The sum is capped at a value that no bound of 16-bit lanes exceeds.
template <>
HWY_INLINE PackedPair add_times<PackedPair>(PackedPair a, PackedPair b) {
  return at_most(in_both_halves(std::numeric_limits<std::int16_t>::max() / 2), a.bits + b.bits);
}

template <>
HWY_INLINE PackedPair room_after<PackedPair>(PackedPair most, PackedPair time) {
  return hn::Sub(most, at_most(most.bits, time.bits));
}

/// Where the bit is clear, the value gets a float's sign bit, and so loses the comparison.
HWY_INLINE PackedPair max_if_bit(PackedPair bits, PackedPair bit, PackedPair best, PackedPair value) {
  const unsigned at_top = bits.bits << __clz(static_cast<int>(bit.bits));
  return hn::Max(best, PackedPair{of_three<0xf0 | (~0xcc & 0xaa), 0x80008000>(value.bits, at_top)});
}

template <typename T, int kGroup>
requires std::is_same_v<T, PackedPair> HWY_INLINE Vector<T> bits_above(Vector<T> limit, const T* rows,
                                                                       const Vector<T>* bits) {
  if constexpr (kGroup == 0) {
    return {0};
  } else {
    const unsigned is_above = halves_above(load(rows, kGroup - 1).bits, limit.bits);
    return {of_three<0xf0 | (0xcc & 0xaa), in_both_halves(1 << (kGroup - 1))>(
        bits_above<T, kGroup - 1>(limit, rows, bits).bits, is_above)};
  }
}

}  // namespace blockshop::gpu
