#include <array>
#include <boost/context/fiber.hpp>

#include "emulator/team.hpp"

namespace emulator {
namespace {

namespace context = boost::context;

/// Room for a sanitizer's report. A power of two would put all the stacks into the same lines of the cache.
constexpr std::size_t kStackBytes = (128 << 10) + 5 * 64;

/// Lends a stack that outlives the fiber.
struct Loan {
  char* bottom;

  context::stack_context allocate() const {
    context::stack_context stack;
    stack.size = kStackBytes;
    stack.sp = bottom + kStackBytes;
    return stack;
  }
  void deallocate(context::stack_context& /*stack*/) const {}
};

class FiberTeam final : public Team {
 public:
  void advance(std::span<Thread* const> threads) override {
    for (Thread* thread : threads) {
      context::fiber& fiber = fibers_[thread->thread.x];
      if (thread->stop == Thread::Stop::start) fiber = start(*thread);
      place = thread;
      fiber = std::move(fiber).resume();
    }
    place = nullptr;
  }

  void pause(Thread& /*thread*/) override { scheduler_ = std::move(scheduler_).resume(); }

 private:
  context::fiber start(Thread& thread) {
    return {std::allocator_arg, Loan{stacks_.get() + thread.thread.x * kStackBytes},
            [this, &thread](context::fiber&& scheduler) {
              scheduler_ = std::move(scheduler);
              (*thread.body)();
              thread.stop = Thread::Stop::end;
              return std::move(scheduler_);
            }};
  }

  std::unique_ptr<char[]> stacks_ = std::make_unique_for_overwrite<char[]>(kMaxBlockThreads * kStackBytes);
  std::array<context::fiber, kMaxBlockThreads> fibers_;
  context::fiber scheduler_;
};

}  // namespace

std::unique_ptr<Team> make_fiber_team() { return std::make_unique<FiberTeam>(); }

}  // namespace emulator
