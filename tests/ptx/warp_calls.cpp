// Shuffles and votes. The lanes that they name have all arrived.
#include "ptx/instruction.hpp"

namespace ptx {
namespace {

enum class Shuffle { up, down, butterfly, index };

/// The operands are `d[|p], a, b, c, membermask`.
template <Shuffle kMode>
void shuffle(const Instruction& instruction, Context& context, Mask lanes) {
  const auto operand = [&](int from_end) -> Lanes& {
    return context.registers[instruction.operands[instruction.operand_count - from_end]];
  };
  const Lanes values = operand(4);
  for_each_lane(lanes, [&](int lane) {
    const auto distance = static_cast<int>(operand(3)[lane] & 31);
    const auto segment = static_cast<int>(operand(2)[lane] >> 8 & 31);
    const int limit = (lane & segment) | (static_cast<int>(operand(2)[lane] & 31) & ~segment);
    int source = (lane & segment) | (distance & ~segment);
    if (kMode == Shuffle::up) source = lane - distance;
    if (kMode == Shuffle::down) source = lane + distance;
    if (kMode == Shuffle::butterfly) source = lane ^ distance;
    const bool is_valid = kMode == Shuffle::up ? source >= limit : source <= limit;
    if (!is_valid) source = lane;
    if ((lanes >> source & 1) == 0) throw Fault("a shuffle from a lane that takes no part");
    context.registers[instruction.operands[0]][lane] = values[source];
    if (instruction.operand_count == 6) context.registers[instruction.operands[1]][lane] = is_valid ? 1 : 0;
  });
}

/// `Result` takes the lanes that say yes, and those that vote.
template <typename Result>
Action vote(Result /*result*/) {
  return [](const Instruction& instruction, Context& context, Mask lanes) {
    Mask yes = 0;
    for_each_lane(lanes, [&](int lane) {
      yes |= static_cast<Mask>(context.registers[instruction.operands[1]][lane]) << lane;
    });
    for_each_lane(lanes,
                  [&](int lane) { context.registers[instruction.operands[0]][lane] = Result()(yes, lanes); });
  };
}

Action decode_shuffle(Opcode& opcode) {
  if (opcode.take("up")) return shuffle<Shuffle::up>;
  if (opcode.take("down")) return shuffle<Shuffle::down>;
  if (opcode.take("bfly")) return shuffle<Shuffle::butterfly>;
  return opcode.take("idx") ? shuffle<Shuffle::index> : nullptr;
}

Action decode_vote(Opcode& opcode) {
  if (opcode.take("ballot")) return opcode.take("b32") ? vote([](Mask yes, Mask) { return yes; }) : nullptr;
  if (opcode.take("any"))
    return opcode.take("pred") ? vote([](Mask yes, Mask) { return yes != 0; }) : nullptr;
  return opcode.take("all") && opcode.take("pred") ? vote([](Mask yes, Mask all) { return yes == all; })
                                                   : nullptr;
}

}  // namespace

Decoded decode_warp_call(Opcode& opcode, Instruction& instruction) {
  const Action nothing = [](const Instruction&, Context&, Mask) {};
  instruction.flow = Instruction::Flow::warp_sync;
  if (opcode.take("shfl") && opcode.take("sync")) {
    const Action action = decode_shuffle(opcode);
    return {opcode.take("b32") ? action : nullptr, instruction.operand_count == 6 ? 6 : 5};
  }
  if (opcode.take("vote") && opcode.take("sync")) return {decode_vote(opcode), 3};
  if (!opcode.take("bar")) return {};
  if (!opcode.take("warp")) instruction.flow = Instruction::Flow::barrier;
  return {opcode.take("sync") ? nothing : nullptr, 1};
}

}  // namespace ptx
