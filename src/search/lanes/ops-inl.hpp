// The lane operations that search/bounding needs and Highway 1.0 lacks. Included once per target.
#if defined(BLOCKSHOP_LANE_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_OPS_INL
#undef BLOCKSHOP_LANE_OPS_INL
#else
#define BLOCKSHOP_LANE_OPS_INL
#endif

#include <hwy/highway.h>

#include "search/bounding/batch.hpp"

/// Before a loop that nvcc should not unroll.
#define BLOCKSHOP_ROLLED

// Given the choice, clang spills a register to make a memory operand.
#if HWY_COMPILER_CLANG
#define BLOCKSHOP_IN_MEMORY "v"
#else
#define BLOCKSHOP_IN_MEMORY "vm"
#endif

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <typename T>
using Tag = hn::ScalableTag<T>;
template <typename T>
using Vector = hn::Vec<Tag<T>>;
template <typename T>
using Mask = hn::Mask<Tag<T>>;

// The inner loops are bound by their count of instructions. With intrinsics for these masked operations, g++
// 12 adds a copy or a load of its own to each, which makes a sweep half as long again.

/// The larger of the two where the mask is set, else `best`. No value is negative.
template <typename T>
HWY_INLINE Vector<T> max_where(Mask<T> mask, Vector<T> best, Vector<T> value) {
#if HWY_TARGET <= HWY_AVX3
  if constexpr (sizeof(T) == 2) {
    asm("vpmaxsw %2, %0, %0%{%1%}" : "+v"(best.raw) : "Yk"(mask.raw), BLOCKSHOP_IN_MEMORY(value.raw));
    return best;
  }
#endif
  return hn::Max(best, hn::IfThenElseZero(mask, value));
}

/// Adds the value where the mask is set.
template <typename T>
HWY_INLINE Vector<T> add_where(Mask<T> mask, Vector<T> sum, Vector<T> value) {
#if HWY_TARGET <= HWY_AVX3
  if constexpr (sizeof(T) == 2) {
    asm("vpaddw %2, %0, %0%{%1%}" : "+v"(sum.raw) : "Yk"(mask.raw), BLOCKSHOP_IN_MEMORY(value.raw));
    return sum;
  }
#endif
  return hn::Add(sum, hn::IfThenElseZero(mask, value));
}

template <typename T>
HWY_INLINE Mask<T> is_below(Vector<T> value, Vector<T> limit) {
#if HWY_TARGET <= HWY_AVX3
  if constexpr (sizeof(T) == 2) {
    Mask<T> mask;
    asm("vpcmpw $1, %2, %1, %0" : "=k"(mask.raw) : "v"(value.raw), BLOCKSHOP_IN_MEMORY(limit.raw));
    return mask;
  }
#endif
  return hn::Lt(value, limit);
}

template <typename T>
HWY_INLINE Mask<T> has_bit(Vector<T> bits, Vector<T> bit) {
#if HWY_TARGET <= HWY_AVX3
  if constexpr (sizeof(T) == 2) {
    Mask<T> mask;
    asm("vptestmw %2, %1, %0" : "=k"(mask.raw) : "v"(bit.raw), BLOCKSHOP_IN_MEMORY(bits.raw));
    return mask;
  }
#endif
  return hn::TestBit(bits, bit);
}

/// The value where `bits` has the bit, else 0. With `kLowBit`, the bit is not that of the sign.
template <typename T, bool kLowBit>
HWY_INLINE Vector<T> if_bit(Vector<T> bits, Vector<T> bit, Vector<T> value) {
#if HWY_TARGET == HWY_AVX2
  if constexpr (sizeof(T) == 2 && kLowBit) return {_mm256_sign_epi16(value.raw, hn::And(bits, bit).raw)};
#endif
  return hn::IfThenElseZero(has_bit<T>(bits, bit), value);
}

template <typename T, bool kLowBit>
HWY_INLINE Vector<T> max_if_bit(Vector<T> bits, Vector<T> bit, Vector<T> best, Vector<T> value) {
  if constexpr (HWY_TARGET <= HWY_AVX3) return max_where<T>(has_bit<T>(bits, bit), best, value);
  return hn::Max(best, if_bit<T, kLowBit>(bits, bit, value));
}

/// Where neither value has its bit.
template <typename T>
HWY_INLINE Mask<T> lack_bits(Vector<T> a, Vector<T> a_bit, Vector<T> b, Vector<T> b_bit) {
#if HWY_TARGET <= HWY_AVX3
  if constexpr (sizeof(T) == 2) {
    Mask<T> mask;
    asm("vptestnmw %1, %2, %0; vptestnmw %3, %4, %0%{%0%}"
        : "=Yk"(mask.raw)
        : "v"(a.raw), "v"(a_bit.raw), BLOCKSHOP_IN_MEMORY(b.raw), "v"(b_bit.raw));
    return mask;
  }
#endif
  return hn::Eq(hn::OrAnd(hn::And(a, a_bit), b, b_bit), hn::Zero(Tag<T>()));
}

/// Where the mask is set and the value is below `least`, takes the value and its label.
template <typename T>
HWY_INLINE void keep_least(Mask<T> mask, Vector<T> value, Vector<T> label, Vector<T>& least,
                           Vector<T>& its_label) {
#if HWY_TARGET <= HWY_AVX3
  if constexpr (sizeof(T) == 2) {
    asm("vpcmpw $1, %1, %3, %0%{%0%}; vmovdqu16 %3, %1%{%0%}; vmovdqu16 %4, %2%{%0%}"
        : "+Yk"(mask.raw), "+&v"(least.raw), "+v"(its_label.raw)
        : "v"(value.raw), "v"(label.raw));
    return;
  }
#endif
  value = hn::IfThenElse(mask, value, hn::Set(Tag<T>(), hwy::LimitsMax<T>()));
  its_label = hn::IfThenElse(hn::Lt(value, least), label, its_label);
  least = hn::Min(least, value);
}

/// Keeps a constant from being made anew in every turn of a loop.
template <typename T>
HWY_INLINE Vector<T> in_register(Vector<T> value) {
#if HWY_TARGET <= HWY_AVX3
  asm("" : "+v"(value.raw));
#endif
  return value;
}

/// The sum of two times, or some value above every bound. Sums of such sums do not overflow.
template <typename T>
HWY_INLINE Vector<T> add_times(Vector<T> a, Vector<T> b) {
  if constexpr (sizeof(T) == 2) {
    return hn::SaturatedAdd(a, b);
  } else {
    return hn::Min(hn::Add(a, b), hn::Set(Tag<T>(), hwy::LimitsMax<T>() / 2));
  }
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

/// Of the low 16 bits of each lane: value * factor / 2^16, with its sign. `twice` is as for low_bits().
template <typename T>
HWY_INLINE Vector<T> weigh(Vector<T> value, std::uint32_t twice) {
  const Tag<T> d;
#if HWY_TARGET == HWY_SCALAR
  const auto low = [](auto word) { return int{static_cast<std::int16_t>(word)}; };
  return hn::Set(d, static_cast<T>(low(hn::GetLane(value)) * low(twice) >> 16));
#else
  const Tag<std::int16_t> parts;
  const auto high = hn::MulHigh(hn::BitCast(parts, value), hn::BitCast(parts, low_bits<T>(twice)));
  constexpr int kUpperBits = 8 * sizeof(T) - 16;
  if constexpr (kUpperBits == 0) {
    return high;
  } else {
    return hn::ShiftRight<kUpperBits>(hn::ShiftLeft<kUpperBits>(hn::BitCast(d, high)));
  }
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

/// A value for all lanes. For 16 bits it stands in both halves of the word, which takes a load and no
/// shuffle.
template <typename T, typename Word>
HWY_INLINE Vector<T> spread(const Word& word) {
  if constexpr (sizeof(T) == 2) return low_bits<T>(static_cast<std::uint32_t>(word));
  return all<T>(word);
}

/// A masked operation on words takes three cycles, so a group's are spread over as many chains.
inline constexpr int kChains = 3;

/// A bit for each of a group's rows that is above the limit.
template <typename T, int kGroup>
HWY_INLINE Vector<T> bits_above(Vector<T> limit, const T* rows, const Vector<T>* bits) {
  if constexpr (sizeof(T) == 2 && HWY_TARGET > HWY_AVX3 && HWY_TARGET != HWY_SCALAR) {
    // Where masks are vectors, the mean with a mask shifts its bit in from the top.
    const Tag<std::uint16_t> words;
    auto above = hn::Zero(words);
    HWY_UNROLL(16)
    for (int index = 0; index < kGroup; ++index)
      above = hn::AverageRound(
          above, hn::BitCast(words, hn::VecFromMask(Tag<T>(), hn::Lt(limit, load(rows, index)))));
    return hn::BitCast(Tag<T>(), hn::ShiftRight<16 - kGroup>(above));
  }
  Vector<T> chains[kChains];
  HWY_UNROLL(16)
  for (int index = 0; index < kGroup; ++index) {
    const Mask<T> is_above = is_below<T>(limit, load(rows, index));
    Vector<T>& chain = chains[index % kChains];
    chain = index < kChains ? hn::IfThenElseZero(is_above, bits[index])
                            : add_where<T>(is_above, chain, bits[index]);
  }
  return hn::Or3(chains[0], chains[1], chains[2]);
}

/// The largest of `best` and those of a group's rows for which `bits_at(index)` has `bit_at(index)`.
template <typename T, int kGroup, typename BitsAt, typename BitAt>
HWY_INLINE Vector<T> max_of_selected(Vector<T> best, const T* rows, BitsAt bits_at, BitAt bit_at) {
  constexpr bool kLowBits = kGroup < 16;
  Vector<T> chains[kChains];
  chains[0] = best;
  HWY_UNROLL(16)
  for (int index = 0; index < kGroup; ++index) {
    Vector<T>& chain = chains[index % kChains];
    chain = index > 0 && index < kChains
                ? if_bit<T, kLowBits>(bits_at(index), bit_at(index), load(rows, index))
                : max_if_bit<T, kLowBits>(bits_at(index), bit_at(index), chain, load(rows, index));
  }
  return hn::Max(hn::Max(chains[kGroup % kChains], chains[(kGroup + 1) % kChains]),
                 chains[(kGroup + 2) % kChains]);
}

/// What is left up to `most`. It may be anything if the time is later.
template <typename T>
HWY_INLINE Vector<T> room_after(Vector<T> most, Vector<T> time) {
  return hn::Sub(most, time);
}

/// A core broadcasts a PlainStay's fields straight from memory, so it needs no copy.
using PlainStayInHand = const PlainStay&;

inline int count_lanes(LaneMask lanes) { return static_cast<int>(hwy::PopCount(lanes)); }
inline int lowest_lane(LaneMask lanes) { return std::countr_zero(lanes); }

template <typename T>
NodeRows<T> node_in(T* rows, int lane) {
  return {rows + lane, kLanes<T>};
}

/// A vector, to be read lane by lane.
template <typename T>
class ByLane {
 public:
  HWY_INLINE explicit ByLane(Vector<T> vector) { store(vector, values_); }
  T operator[](int lane) const { return values_[lane]; }

 private:
  HWY_ALIGN T values_[kLanes<T>];
};

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
