#include "checker/replanning.hpp"

#include <algorithm>

#include "checker/rules.hpp"
#include "checker/stays.hpp"
#include "model/shop/limits.hpp"

namespace blockshop {
namespace {

/// An option that leads to the only buffer in which a job can wait for the step. Returns -1 if the step has
/// no buffer, or several.
int option_waited_for(const Shop& shop, const Step& step) {
  int found = -1;
  for (int option = 0; option < step.options(); ++option) {
    const int machine = step.option(option).machine;
    if (places_before(shop, machine) == 0) continue;
    if (found >= 0 && buffer_before(shop, machine) != buffer_before(shop, step.option(found).machine))
      return -1;
    found = option;
  }
  return found;
}

/// The part of the earlier plan that replanning keeps. A job that is still on its unit at `now` is taken to
/// leave as soon as it can.
Plan past_of(const Shop& shop, const Plan& earlier, Time now) {
  Plan past = earlier;
  auto timing = past.operations.begin();
  for (const Job& job : shop.jobs) {
    for (const Step& step : job.steps) {
      if (timing->start >= now) {
        *timing = {Timing::kUnplanned, Timing::kUnplanned, Timing::kUnplanned, option_waited_for(shop, step)};
      } else if (timing->option >= 0 && timing->option < step.options()) {
        timing->end = std::min(timing->start, 2 * kMaxTotalTime) + step.option(timing->option).duration;
        if (timing->leave >= now)
          timing->leave = &step == &job.steps.back() ? timing->end : std::max(timing->end, now);
      }
      ++timing;
    }
  }
  return past;
}

Violation check_kept_step(const Wording& words, const Timing& earlier, Time now, const Timing& timing,
                          bool is_last) {
  if (earlier.start >= now) {
    if (timing.start >= now) return std::nullopt;
    return fmt::format("starts at {}, which is in the past at {}", words.start(timing.start),
                       words.start(now));
  }
  if (timing.start != earlier.start)
    return fmt::format("has started at {}, not at {}", words.start(earlier.start), words.start(timing.start));
  if (timing.option != earlier.option || timing.unit != earlier.unit)
    return "has started on another machine or unit";
  if (earlier.leave < now && timing.leave != earlier.leave)
    return fmt::format("has left at {}, not at {}", words.end(earlier.leave), words.end(timing.leave));
  if (earlier.leave >= now && timing.leave < now && !is_last)
    return fmt::format("leaves at {}, which is in the past at {}", words.end(timing.leave), words.start(now));
  return std::nullopt;
}

}  // namespace

std::optional<std::string> verify_past(const Instance& instance, const Plan& earlier, Time now, Swaps swaps) {
  if (Violation violation = check_size(instance, earlier)) return violation;
  const Plan past = past_of(instance.shop(), earlier, now);
  if (Violation violation = check_jobs(instance, past, now, Deadlines::checked)) return violation;
  return check_resources(instance, past, swaps, now);
}

std::optional<std::string> verify_kept(const Instance& instance, const Plan& earlier, Time now,
                                       const Plan& plan) {
  for (const Plan* either : {&earlier, &plan})
    if (Violation violation = check_size(instance, *either)) return violation;
  const Wording words(instance.shop());
  std::size_t operation = 0;
  for (const Job& job : instance.jobs())
    for (std::size_t step = 0; step < job.steps.size(); ++step, ++operation)
      if (const Violation fault = check_kept_step(words, earlier.operations[operation], now,
                                                  plan.operations[operation], step + 1 == job.steps.size()))
        return fmt::format("job {} step {} {}", job.label, step, *fault);
  return std::nullopt;
}

}  // namespace blockshop
