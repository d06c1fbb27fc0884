#include "io/plans/finer_ticks.hpp"

#include <fmt/format.h>

#include "blockshop/error.hpp"
#include "io/text/number.hpp"

namespace blockshop {

Instance with_decimals(const Instance& instance, int decimals) {
  if (decimals <= instance.decimals()) return instance;
  const auto refine = [&](Time& time) {
    const std::optional<Time> ticks = io::Number{time, instance.decimals()}.ticks(decimals);
    if (!ticks)
      throw InputError(
          fmt::format("the shop's times are too large to be counted with {} decimals", decimals));
    time = *ticks;
  };
  Shop shop = instance.shop();
  shop.decimals = decimals;
  for (Job& job : shop.jobs) {
    refine(job.release);
    if (job.due) refine(*job.due);
    if (job.deadline) refine(*job.deadline);
    for (Step& step : job.steps) {
      refine(step.duration);
      refine(step.setup);
      if (step.max_wait) refine(*step.max_wait);
      for (Option& option : step.alternatives) {
        refine(option.duration);
        refine(option.setup);
      }
    }
  }
  for (Machine& machine : shop.machines) {
    refine(machine.clearance);
    for (Changeover& changeover : machine.changeovers) refine(changeover.time);
    for (DownTime& down : machine.down) {
      refine(down.from);
      refine(down.to);
    }
  }
  return Instance(std::move(shop));
}

}  // namespace blockshop
