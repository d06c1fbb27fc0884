// Copies nodes from earlier batches into the lanes of a new one. Included once per target.
#if defined(BLOCKSHOP_LANE_GATHER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_GATHER_INL
#undef BLOCKSHOP_LANE_GATHER_INL
#else
#define BLOCKSHOP_LANE_GATHER_INL
#endif

#include "search/lanes/kernel.hpp"
#include "search/lanes/ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR
template <typename T>
void gather_lanes(std::span<const LaneSource> sources, int rows, std::byte* block) {
  std::memcpy(block, sources[0].block, rows * sizeof(T));
}

#elif HWY_TARGET <= HWY_AVX3
// One shuffle takes any 16-bit words from a row. Most batches draw on two or three blocks.
template <typename T>
void gather_lanes(std::span<const LaneSource> sources, int rows, std::byte* block) {
  constexpr int kWords = sizeof(T) / 2;
  constexpr int kAtOnce = 3;
  std::array<const std::byte*, kLanes<T> + kAtOnce> blocks{};
  std::array<__mmask32, kLanes<T> + kAtOnce> masks{};
  HWY_ALIGN std::int16_t words[kMaxLanes]{};
  int count = 0;
  for (int word = 0; word < std::ssize(sources) * kWords; ++word) {
    const LaneSource& source = sources[word / kWords];
    if (count == 0 || blocks[count - 1] != source.block) blocks[count++] = source.block;
    masks[count - 1] |= 1U << word;
    words[word] = source.lane * kWords + word % kWords;
  }
  for (; count % kAtOnce != 0; ++count) blocks[count] = blocks[count - 1];
  const __m512i shuffle = _mm512_load_si512(words);
  const std::size_t size = rows * sizeof(__m512i);
  for (int first = 0; first < count; first += kAtOnce) {
    const std::array from{blocks[first], blocks[first + 1], blocks[first + 2]};
    const std::array mask{masks[first], masks[first + 1], masks[first + 2]};
    const auto take = [&](__m512i row, int index, std::size_t at) HWY_ATTR {
      return _mm512_mask_permutexvar_epi16(row, mask[index], shuffle, _mm512_load_si512(from[index] + at));
    };
    if (first == 0) {
      for (std::size_t at = 0; at < size; at += sizeof(__m512i))
        _mm512_store_si512(block + at, take(take(take(_mm512_setzero_si512(), 0, at), 1, at), 2, at));
    } else {
      for (std::size_t at = 0; at < size; at += sizeof(__m512i))
        _mm512_store_si512(block + at, take(take(take(_mm512_load_si512(block + at), 0, at), 1, at), 2, at));
    }
  }
}

#else
// A byte shuffle reaches across 16 bytes only. So each 16-byte piece that holds a wanted node is broadcast
// and shuffled, and the results are merged.
template <typename T>
void gather_lanes(std::span<const LaneSource> sources, int rows, std::byte* block) {
  constexpr int kPieceLanes = 16 / sizeof(T);
  constexpr int kAtOnce = 3;
  const Tag<std::uint8_t> bytes;
  std::array<const std::uint8_t*, kLanes<T> + kAtOnce> pieces{};
  HWY_ALIGN std::uint8_t shuffles[kLanes<T> + kAtOnce][kLanes<T> * sizeof(T)];
  const auto selects_nothing = hn::Set(bytes, 0x80);
  int count = 0;
  for (int lane = 0; lane < std::ssize(sources); ++lane) {
    const LaneSource& source = sources[lane];
    const auto* piece = reinterpret_cast<const std::uint8_t*>(source.block) + source.lane / kPieceLanes * 16;
    if (count == 0 || pieces[count - 1] != piece) {
      hn::Store(selects_nothing, bytes, shuffles[count]);
      pieces[count++] = piece;
    }
    for (std::size_t byte = 0; byte < sizeof(T); ++byte)
      shuffles[count - 1][lane * sizeof(T) + byte] = source.lane % kPieceLanes * sizeof(T) + byte;
  }
  for (; count % kAtOnce != 0; ++count) {
    hn::Store(selects_nothing, bytes, shuffles[count]);
    pieces[count] = pieces[0];
  }
  auto* out = reinterpret_cast<std::uint8_t*>(block);
  const std::size_t size = rows * sizeof(Vector<T>);
  for (int first = 0; first < count; first += kAtOnce) {
    const auto* a = pieces[first];
    const auto* b = pieces[first + 1];
    const auto* c = pieces[first + 2];
    const auto from_a = hn::Load(bytes, shuffles[first]);
    const auto from_b = hn::Load(bytes, shuffles[first + 1]);
    const auto from_c = hn::Load(bytes, shuffles[first + 2]);
    for (std::size_t at = 0; at < size; at += sizeof(Vector<T>)) {
      auto merged = hn::Or3(hn::TableLookupBytesOr0(hn::LoadDup128(bytes, a + at), from_a),
                            hn::TableLookupBytesOr0(hn::LoadDup128(bytes, b + at), from_b),
                            hn::TableLookupBytesOr0(hn::LoadDup128(bytes, c + at), from_c));
      if (first > 0) merged = hn::Or(merged, hn::Load(bytes, out + at));
      hn::Store(merged, bytes, out + at);
    }
  }
}
#endif

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
