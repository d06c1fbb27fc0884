#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "ptx/syntax.hpp"

namespace ptx {

inline constexpr int kWarpSize = 32;
using Mask = std::uint32_t;
inline constexpr Mask kAllLanes = ~Mask{0};

/// A register in each lane. A reader takes as many low bits as its type has, and a writer extends its value.
using Lanes = std::array<std::uint64_t, kWarpSize>;

template <typename T>
T from_bits(std::uint64_t bits) {
  if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  } else {
    return static_cast<T>(bits);
  }
}

template <typename T>
std::uint64_t to_bits(T value) {
  if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<std::uint32_t>(value);
  } else {
    return static_cast<std::uint64_t>(value);
  }
}

/// A thread counts if it is at the instruction, whatever its guard says.
struct Counts {
  std::uint64_t warp_instructions = 0;
  std::uint64_t thread_instructions = 0;
  std::uint64_t bank_conflicts = 0;  ///< Passes over shared memory beyond those that the bytes need.
  std::uint64_t sectors = 0;         ///< Of 32 bytes of global memory, summed over the requests.

  void operator+=(const Counts& other) {
    warp_instructions += other.warp_instructions;
    thread_instructions += other.thread_instructions;
    bank_conflicts += other.bank_conflicts;
    sectors += other.sectors;
  }
};

enum class Space { generic, global, shared, param };

/// Where the other spaces lie among generic addresses. No host address is so high.
inline constexpr std::uint64_t kSharedWindow = std::uint64_t{1} << 60;
inline constexpr std::uint64_t kParamWindow = std::uint64_t{1} << 61;

/// What a warp's instructions work on.
struct Context {
  Lanes* registers = nullptr;
  std::span<char> shared;
  std::span<char> parameter;
  /// The allocation that holds this byte, or an empty one.
  std::function<std::span<char>(const void*)> find_global;
  Counts* counts = nullptr;  ///< Of the instruction in hand.
};

struct Instruction;
using Action = void (*)(const Instruction&, Context&, Mask);

struct Instruction {
  enum class Flow {
    plain,
    atomic,     ///< Other blocks get their turn after it.
    warp_sync,  ///< It waits for the lanes that its last operand names.
    barrier,
    branch,
    end,
  };

  Action action = nullptr;
  Flow flow = Flow::plain;
  /// Numbers and special registers are registers too, and lists are spelt out.
  std::array<int, 6> operands{};
  int operand_count = 0;
  int guard = -1;
  bool is_guard_negated = false;
  Space space = Space::generic;
  std::uint64_t offset = 0;  ///< Of its address.
  int target = 0;
};

/// An opcode's suffixes, which a decoder takes off one by one. One that is left makes the instruction
/// unknown.
class Opcode {
 public:
  explicit Opcode(const std::string& text) {
    for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
      end = std::min(text.find('.', begin), text.size());
      parts_.push_back(text.substr(begin, end - begin));
    }
  }

  bool take(std::string_view part) {
    if (is_used_up() || parts_[next_] != part) return false;
    ++next_;
    return true;
  }
  bool is_used_up() const { return next_ == parts_.size(); }

  /// Takes an integer type of 16 bits or more, and calls `make` with a value of it. Otherwise returns null.
  template <typename Make>
  Action with_integer(Make make) {
    if (take("s16")) return make(std::int16_t{});
    if (take("u16") || take("b16")) return make(std::uint16_t{});
    if (take("s32")) return make(std::int32_t{});
    if (take("u32") || take("b32")) return make(std::uint32_t{});
    if (take("s64")) return make(std::int64_t{});
    if (take("u64") || take("b64")) return make(std::uint64_t{});
    return nullptr;
  }

  /// The same, for bytes too.
  template <typename Make>
  Action with_any_integer(Make make) {
    if (take("s8")) return make(std::int8_t{});
    if (take("u8") || take("b8")) return make(std::uint8_t{});
    return with_integer(make);
  }

 private:
  std::vector<std::string> parts_;
  std::size_t next_ = 0;
};

/// An action, and how many operands it takes.
struct Decoded {
  Action action = nullptr;
  int operands = 0;
};

/// Each returns no action if the opcode is none of its own.
Decoded decode_arithmetic(Opcode& opcode);
Decoded decode_access(Opcode& opcode, Instruction& instruction);
Decoded decode_warp_call(Opcode& opcode, Instruction& instruction);

template <typename Visitor>
void for_each_lane(Mask lanes, Visitor visit) {
  if (lanes == kAllLanes) {
    for (int lane = 0; lane < kWarpSize; ++lane) visit(lane);
  } else {
    for (; lanes != 0; lanes &= lanes - 1) visit(std::countr_zero(lanes));
  }
}

}  // namespace ptx
