#include "ptx/interpreter.hpp"

#include <algorithm>

namespace ptx {
namespace {

using Flow = Instruction::Flow;

constexpr unsigned kResidentBlocks = 8;
constexpr char kJunk = 0x5b;

class Warp {
 public:
  enum class State { ready, at_barrier, ended };

  Warp(const Program& program, Context context, Mask lanes)
      : program_(program), context_(std::move(context)), paths_{{0, lanes}}, living_(lanes) {}

  State state() const { return state_; }
  /// Of the instruction in hand, or the barrier.
  int position() const { return position_; }
  void release() { state_ = State::ready; }

  /// Runs to a barrier, an atomic or the end.
  void advance(std::span<Counts> counts) {
    for (bool pauses = false; !pauses && state_ == State::ready;) {
      Path& path = next_path();
      const Instruction& instruction = program_.instructions[position_ = path.next];
      const Mask lanes = path.lanes & guard_of(instruction);
      path.waits = must_wait(instruction, path.lanes, lanes);
      if (path.waits) continue;
      context_.counts = &counts[position_];
      ++context_.counts->warp_instructions;
      context_.counts->thread_instructions += path.lanes == kAllLanes ? kWarpSize : std::popcount(path.lanes);
      ++path.next;
      if (lanes == 0) continue;
      if (instruction.action != nullptr) instruction.action(instruction, context_, lanes);
      if (instruction.flow == Flow::plain) continue;
      pauses = instruction.flow == Flow::atomic;
      if (instruction.flow == Flow::barrier) state_ = State::at_barrier;
      if (instruction.flow == Flow::branch) branch(path, lanes, instruction.target);
      if (instruction.flow == Flow::end) end(path, lanes);
    }
  }

 private:
  /// Lanes that are at one instruction.
  struct Path {
    int next;
    Mask lanes;
    bool waits = false;
  };

  Path& next_path() {
    if (paths_.size() == 1 && !paths_.front().waits) return paths_.front();
    std::ranges::sort(paths_, {}, [&](const Path& path) { return program_.ranks[path.next]; });
    for (std::size_t index = paths_.size() - 1; index > 0; --index) {
      if (paths_[index].next != paths_[index - 1].next) continue;
      paths_[index - 1] = {paths_[index].next, paths_[index].lanes | paths_[index - 1].lanes};
      paths_.erase(paths_.begin() + static_cast<std::ptrdiff_t>(index));
    }
    const auto path = std::ranges::find(paths_, false, &Path::waits);
    if (path == paths_.end()) throw Fault("the lanes of a warp wait for each other at different places");
    return *path;
  }

  Mask guard_of(const Instruction& instruction) const {
    if (instruction.guard < 0) return kAllLanes;
    Mask mask = 0;
    for (int lane = 0; lane < kWarpSize; ++lane)
      mask |= static_cast<Mask>(context_.registers[instruction.guard][lane] & 1) << lane;
    return instruction.is_guard_negated ? ~mask : mask;
  }

  bool must_wait(const Instruction& instruction, Mask arrived, Mask active) const {
    if (instruction.flow != Flow::warp_sync && instruction.flow != Flow::barrier) return false;
    if (active == 0) return false;
    const Lanes& last = context_.registers[instruction.operands[instruction.operand_count - 1]];
    const Mask members =
        instruction.flow == Flow::barrier ? kAllLanes : static_cast<Mask>(last[std::countr_zero(active)]);
    if ((members & living_ & ~arrived) != 0) return true;
    if (active != (members & living_)) throw Fault("the lanes that synchronise are not those that are named");
    return false;
  }

  void branch(Path& path, Mask lanes, int target) {
    if (lanes == path.lanes) {
      path.next = target;
    } else {
      path.lanes &= ~lanes;
      paths_.push_back({target, lanes});
    }
  }

  void end(Path& path, Mask lanes) {
    path.lanes &= ~lanes;
    living_ &= ~lanes;
    std::erase_if(paths_, [](const Path& other) { return other.lanes == 0; });
    for (Path& other : paths_) other.waits = false;
    if (living_ == 0) state_ = State::ended;
  }

  const Program& program_;
  Context context_;
  std::vector<Path> paths_;
  Mask living_;
  State state_ = State::ready;
  int position_ = 0;
};

struct Block {
  unsigned index;
  std::vector<char> shared;
  std::vector<Warp> warps;

  /// Opens a barrier that all have reached. Returns null once all have ended.
  Warp* next_warp(std::mt19937_64& random) {
    const std::size_t first = random() % warps.size();
    for (std::size_t step = 0; step < warps.size(); ++step)
      if (Warp& warp = warps[(first + step) % warps.size()]; warp.state() == Warp::State::ready) return &warp;
    const Warp::State state = warps.front().state();
    for (const Warp& warp : warps)
      if (warp.state() != state ||
          (state == Warp::State::at_barrier && warp.position() != warps.front().position()))
        throw Fault("the warps of a block do not all come to the same barrier");
    if (state == Warp::State::ended) return nullptr;
    for (Warp& warp : warps) warp.release();
    return &warps[first];
  }
};

}  // namespace

void Interpreter::run(const Launch& launch, std::span<Counts> counts) {
  if (launch.parameter.size() != program_.entry.parameter_bytes)
    throw Fault("the parameter has the wrong size");
  if (launch.threads > program_.entry.max_threads)
    throw Fault("the block has more threads than the kernel allows");
  std::vector<char> parameter(launch.parameter.size());
  std::ranges::copy(launch.parameter, std::as_writable_bytes(std::span(parameter)).begin());
  const unsigned warps = (launch.threads + kWarpSize - 1) / kWarpSize;
  std::vector<Block> resident(std::min(launch.blocks, kResidentBlocks));
  while (registers_.size() < resident.size() * warps) {
    Lanes* registers = registers_.emplace_back(new Lanes[program_.registers]).get();
    for (const auto& [bits, index] : program_.constants) registers[index].fill(bits);
  }

  unsigned started = 0;
  const auto start = [&](Block& block) {
    block = {started++, std::vector<char>(launch.shared_bytes, kJunk), {}};
    for (unsigned warp = 0; warp < warps; ++warp) {
      Lanes* registers = registers_[(&block - resident.data()) * warps + warp].get();
      for (unsigned lane = 0; lane < kWarpSize; ++lane) {
        registers[Program::kThread][lane] = warp * kWarpSize + lane;
        registers[Program::kLane][lane] = lane;
      }
      registers[Program::kBlock].fill(block.index);
      registers[Program::kThreads].fill(launch.threads);
      registers[Program::kBlocks].fill(launch.blocks);
      const unsigned lanes = std::min<unsigned>(launch.threads - warp * kWarpSize, kWarpSize);
      block.warps.emplace_back(program_, Context{registers, block.shared, parameter, launch.find_global},
                               kAllLanes >> (kWarpSize - lanes));
    }
  };
  std::vector<Block*> running;
  for (Block& block : resident) start(*running.emplace_back(&block));
  while (!running.empty()) {
    Block& block = *running[random_() % running.size()];
    const Warp* in_hand = &block.warps.front();
    try {
      if (Warp* warp = block.next_warp(random_)) {
        in_hand = warp;
        warp->advance(counts);
      } else if (started < launch.blocks) {
        start(block);
      } else {
        std::erase(running, &block);
      }
    } catch (const Fault& fault) {
      throw Fault(std::string(fault.what()) + ", in block " + std::to_string(block.index) + " of " +
                  program_.entry.name + ", at " + program_.entry.statements[in_hand->position()].opcode +
                  " from " + program_.source_of(in_hand->position(), [](std::string_view) { return true; }));
    }
  }
}

}  // namespace ptx
