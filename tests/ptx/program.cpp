#include "ptx/program.hpp"

#include <algorithm>
#include <unordered_map>

namespace ptx {
namespace {

class Decoder {
 public:
  explicit Decoder(Program& program) : program_(program), entry_(program.entry) {}

  Instruction decode(const Statement& statement) {
    Instruction instruction{.guard = statement.guard.empty() ? -1 : register_of(statement.guard),
                            .is_guard_negated = statement.is_guard_negated};
    if (statement.opcode == "ret" || statement.opcode == "exit") {
      instruction.flow = Instruction::Flow::end;
    } else if (statement.opcode == "bra" || statement.opcode == "bra.uni") {
      instruction.flow = Instruction::Flow::branch;
      const auto label = entry_.labels.find(statement.operands.at(0).names.at(0));
      if (label == entry_.labels.end()) throw Fault("a branch to an unknown label");
      instruction.target = label->second;
    } else {
      for (const Operand& operand : statement.operands) add(operand, instruction);
      instruction = with_action(statement.opcode, instruction);
    }
    return instruction;
  }

 private:
  static Instruction with_action(const std::string& text, const Instruction& bare) {
    using Decode = Decoded (*)(Opcode&, Instruction&);
    const Decode arithmetic = [](Opcode& opcode, Instruction&) { return decode_arithmetic(opcode); };
    for (const Decode decode : {arithmetic, Decode{decode_access}, Decode{decode_warp_call}}) {
      Opcode opcode(text);
      Instruction instruction = bare;
      const Decoded decoded = decode(opcode, instruction);
      instruction.action = decoded.action;
      if (decoded.action != nullptr && opcode.is_used_up() && decoded.operands == bare.operand_count)
        return instruction;
    }
    throw Fault("unknown instruction " + text + " with " + std::to_string(bare.operand_count) + " operands");
  }

  void add(const Operand& operand, Instruction& instruction) {
    const auto append = [&](int index) {
      if (instruction.operand_count == std::ssize(instruction.operands)) throw Fault("too many operands");
      instruction.operands[instruction.operand_count++] = index;
    };
    if (operand.kind == Operand::Kind::number) append(constant(operand.bits));
    if (operand.kind == Operand::Kind::address) instruction.offset = operand.bits;
    for (const std::string& name : operand.names) append(register_of(name));
  }

  int constant(std::uint64_t bits) {
    const auto [known, is_new] = program_.constants.try_emplace(bits, program_.registers);
    program_.registers += is_new ? 1 : 0;
    return known->second;
  }

  bool is_declared(const std::string& name) const {
    if (const auto single = entry_.registers.find(name); single != entry_.registers.end())
      return single->second == 0;
    const std::size_t digits = name.find_last_not_of("0123456789") + 1;
    const auto range = entry_.registers.find(name.substr(0, digits));
    return range != entry_.registers.end() && std::stoi(name.substr(digits)) < range->second;
  }

  int register_of(const std::string& name) {
    if (name.front() >= '0' && name.front() <= '9') return constant(std::stoull(name));
    // Each is the only variable of its space.
    if (name == entry_.parameter || name == entry_.shared_array) return constant(0);
    if (const auto known = names_.find(name); known != names_.end()) return known->second;
    if (!is_declared(name)) throw Fault("unknown name " + name);
    return names_[name] = program_.registers++;
  }

  Program& program_;
  const Entry& entry_;
  std::unordered_map<std::string, int> names_{{"%tid.x", Program::kThread},
                                              {"%ctaid.x", Program::kBlock},
                                              {"%ntid.x", Program::kThreads},
                                              {"%nctaid.x", Program::kBlocks},
                                              {"%laneid", Program::kLane}};
};

/// A weak topological order (Bourdoncle 1993): strongly connected parts in order, and the same within each
/// part once the arcs back to its head are gone.
class Ranker {
 public:
  explicit Ranker(const std::vector<Instruction>& instructions)
      : instructions_(instructions),
        visits_(instructions.size()),
        ranks_(instructions.size()),
        next_rank_(ranks_.size()) {
    visit(0);
  }

  std::vector<int> ranks() && { return std::move(ranks_); }

 private:
  static constexpr int kDone = 1 << 30;

  template <typename Visitor>
  void for_each_successor(int index, Visitor visit) const {
    const Instruction& instruction = instructions_[index];
    const bool jumps = instruction.flow == Instruction::Flow::branch;
    if (jumps) visit(instruction.target);
    if (instruction.guard >= 0 || (!jumps && instruction.flow != Instruction::Flow::end)) visit(index + 1);
  }

  /// Tarjan's search. Ranks are given from the last.
  int visit(int index) {
    if (index == std::ssize(instructions_)) throw Fault("the kernel runs past its end");
    if (visits_[index] != 0) return visits_[index];
    const int own = visits_[index] = ++visited_;
    const std::size_t height = stack_.size();
    stack_.push_back(index);
    int least = own;
    for_each_successor(index, [&](int next) { least = std::min(least, visit(next)); });
    if (least < own) return least;
    for (std::size_t member = height + 1; member < stack_.size(); ++member) visits_[stack_[member]] = 0;
    stack_.resize(height);
    visits_[index] = kDone;
    for_each_successor(index, [&](int next) { visit(next); });
    ranks_[index] = static_cast<int>(--next_rank_);
    return kDone;
  }

  const std::vector<Instruction>& instructions_;
  std::vector<int> visits_;
  std::vector<int> ranks_;
  std::size_t next_rank_;
  std::vector<int> stack_;
  int visited_ = 0;
};

}  // namespace

Program::Program(Entry parsed) : entry(std::move(parsed)) {
  Decoder decoder(*this);
  for (const Statement& statement : entry.statements) instructions.push_back(decoder.decode(statement));
  ranks = Ranker(instructions).ranks();
}

std::string Program::source_of(int instruction,
                               const std::function<bool(std::string_view)>& is_wanted) const {
  for (const SourceLine& origin : entry.statements[instruction].origin)
    if (const auto file = entry.files.find(origin.file); file != entry.files.end() && is_wanted(file->second))
      return file->second.substr(file->second.rfind('/') + 1) + ":" + std::to_string(origin.line);
  return "unknown";
}

}  // namespace ptx
