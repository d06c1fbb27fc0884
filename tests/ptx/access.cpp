// Loads, stores and atomics, with their checks and counts.
#include <algorithm>
#include <cstring>

#include "ptx/instruction.hpp"

namespace ptx {
namespace {

constexpr int kBanks = 32;
constexpr int kBankBytes = 4;
constexpr int kSectorBytes = 32;

using Pointers = std::array<char*, kWarpSize>;

/// The distinct pieces of memory, of this size, that the lanes touch.
std::span<std::uint64_t> pieces_of(const Pointers& pointers, Mask lanes, int bytes, int piece_bytes,
                                   std::span<std::uint64_t> room) {
  auto end = room.begin();
  for_each_lane(lanes, [&](int lane) {
    const auto address = reinterpret_cast<std::uint64_t>(pointers[lane]);
    for (std::uint64_t piece = address / piece_bytes; piece <= (address + bytes - 1) / piece_bytes; ++piece)
      if (end == room.begin() || end[-1] != piece) *end++ = piece;
  });
  if (!std::is_sorted(room.begin(), end)) std::sort(room.begin(), end);
  return {room.begin(), std::unique(room.begin(), end)};
}

void count_conflicts(const Pointers& pointers, Mask lanes, int bytes, Counts& counts) {
  std::array<std::uint64_t, 4 * kWarpSize> room;
  const std::span<std::uint64_t> words = pieces_of(pointers, lanes, bytes, kBankBytes, room);
  std::array<int, kBanks> by_bank{};
  for (const std::uint64_t word : words) ++by_bank[word % kBanks];
  counts.bank_conflicts += std::ranges::max(by_bank) - (words.size() + kBanks - 1) / kBanks;
}

void count_sectors(const Pointers& pointers, Mask lanes, int bytes, Counts& counts) {
  std::array<std::uint64_t, kWarpSize> room;
  counts.sectors += pieces_of(pointers, lanes, bytes, kSectorBytes, room).size();
}

bool holds(std::span<char> memory, std::uint64_t offset, std::size_t bytes) {
  return offset <= memory.size() && bytes <= memory.size() - offset;
}

/// Checks each lane's access, and counts what they cost together.
Pointers locate(const Instruction& instruction, int operand, int bytes, bool writes, Context& context,
                Mask lanes) {
  const Lanes& addresses = context.registers[instruction.operands[operand]];
  Pointers pointers;
  if (instruction.space == Space::shared) {
    std::uint32_t least = ~0U;
    std::uint32_t most = 0;
    std::uint32_t together = 0;
    for_each_lane(lanes, [&](int lane) {
      const auto offset = static_cast<std::uint32_t>(addresses[lane] + instruction.offset);
      least = std::min(least, offset);
      most = std::max(most, offset);
      together |= offset;
      pointers[lane] = context.shared.data() + offset;
    });
    if (together % bytes != 0) throw Fault("a misaligned access");
    if (!holds(context.shared, most, bytes)) throw Fault("an access beyond the shared memory");
    if (most - least + bytes > kBanks * kBankBytes) count_conflicts(pointers, lanes, bytes, *context.counts);
    return pointers;
  }
  Mask in_shared = 0;
  Mask in_global = 0;
  std::span<char> allocation;
  for_each_lane(lanes, [&](int lane) {
    std::uint64_t address = addresses[lane] + instruction.offset;
    if (address % bytes != 0) throw Fault("a misaligned access");
    const std::uint64_t window =
        instruction.space == Space::generic ? address & (kSharedWindow | kParamWindow) : 0;
    std::span<char> memory = context.shared;
    if (instruction.space == Space::param || window == kParamWindow) {
      if (writes) throw Fault("a store to a parameter");
      memory = context.parameter;
    } else if (window == kSharedWindow) {
      in_shared |= 1U << lane;
    } else {
      if (!holds(allocation, address - reinterpret_cast<std::uint64_t>(allocation.data()), 1))
        allocation = context.find_global(std::bit_cast<const void*>(address));
      memory = allocation;
      address -= reinterpret_cast<std::uint64_t>(allocation.data());
      in_global |= 1U << lane;
    }
    if (!holds(memory, address - window, bytes)) throw Fault("an access beyond its memory");
    pointers[lane] = memory.data() + (address - window);
  });
  if (in_shared != 0) count_conflicts(pointers, in_shared, bytes, *context.counts);
  if (in_global != 0) count_sectors(pointers, in_global, bytes, *context.counts);
  return pointers;
}

template <typename T>
T read(const char* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <typename T>
void write(char* to, T value) {
  std::memcpy(to, &value, sizeof value);
}

template <typename T>
void load(const Instruction& instruction, Context& context, Mask lanes) {
  const int count = instruction.operand_count - 1;
  const Pointers from = locate(instruction, count, count * sizeof(T), false, context, lanes);
  for (int index = 0; index < count; ++index) {
    Lanes& to = context.registers[instruction.operands[index]];
    for_each_lane(lanes, [&](int lane) { to[lane] = to_bits(read<T>(from[lane] + index * sizeof(T))); });
  }
}

template <typename T>
void store(const Instruction& instruction, Context& context, Mask lanes) {
  const int count = instruction.operand_count - 1;
  const Pointers to = locate(instruction, 0, count * sizeof(T), true, context, lanes);
  for (int index = 0; index < count; ++index) {
    const Lanes& from = context.registers[instruction.operands[index + 1]];
    for_each_lane(lanes, [&](int lane) { write(to[lane] + index * sizeof(T), from_bits<T>(from[lane])); });
  }
}

/// `Update` takes the old value, and the first and the last of the instruction's own.
template <typename T, typename Update>
Action atomic(Update /*update*/) {
  return [](const Instruction& instruction, Context& context, Mask lanes) {
    const Pointers at = locate(instruction, 1, sizeof(T), true, context, lanes);
    for_each_lane(lanes, [&](int lane) {
      const auto input = [&](int index) {
        return from_bits<T>(context.registers[instruction.operands[index]][lane]);
      };
      const T old = read<T>(at[lane]);
      write<T>(at[lane], Update()(old, input(2), input(instruction.operand_count - 1)));
      context.registers[instruction.operands[0]][lane] = to_bits(old);
    });
  };
}

Decoded decode_atomic(Opcode& opcode) {
  using Word = std::uint32_t;
  if (opcode.take("add")) {
    const auto add = [](auto old, auto value, auto) { return old + value; };
    if (opcode.take("f32")) return {atomic<float>(add), 3};
    return {opcode.take("u32") ? atomic<Word>(add) : nullptr, 3};
  }
  if (opcode.take("exch"))
    return {opcode.take("b32") ? atomic<Word>([](Word, Word value, Word) { return value; }) : nullptr, 3};
  if (!opcode.take("cas") || !opcode.take("b32")) return {};
  return {atomic<Word>([](Word old, Word expected, Word value) { return old == expected ? value : old; }), 4};
}

Space take_space(Opcode& opcode) {
  if (opcode.take("global")) return Space::global;
  if (opcode.take("shared")) return Space::shared;
  return opcode.take("param") ? Space::param : Space::generic;
}

void shift_address(const Instruction& instruction, Context& context, Mask lanes) {
  for_each_lane(lanes, [&](int lane) {
    context.registers[instruction.operands[0]][lane] =
        context.registers[instruction.operands[1]][lane] + instruction.offset;
  });
}

}  // namespace

Decoded decode_access(Opcode& opcode, Instruction& instruction) {
  if (opcode.take("cvta")) {
    const bool leaves_generic = opcode.take("to");
    const Space space = take_space(opcode);
    const std::uint64_t window = space == Space::shared  ? kSharedWindow
                                 : space == Space::param ? kParamWindow
                                                         : 0;
    instruction.offset = leaves_generic ? -window : window;
    return {space != Space::generic && opcode.take("u64") ? shift_address : nullptr, 2};
  }
  // Every access is seen by all threads at once, so there is nothing to order.
  if (opcode.take("membar"))
    return {opcode.take("gl") ? +[](const Instruction&, Context&, Mask) {} : nullptr, 0};
  if (opcode.take("atom")) {
    instruction.flow = Instruction::Flow::atomic;
    instruction.space = take_space(opcode);
    return decode_atomic(opcode);
  }
  const bool loads = opcode.take("ld");
  if (!loads && !opcode.take("st")) return {};
  instruction.space = take_space(opcode);
  if (loads) opcode.take("nc");
  const int count = opcode.take("v4") ? 4 : opcode.take("v2") ? 2 : 1;
  const auto make = [&]<typename T>(T) -> Action { return loads ? load<T> : store<T>; };
  return {opcode.take("f32") ? make(std::uint32_t{}) : opcode.with_any_integer(make), count + 1};
}

}  // namespace ptx
