#include <algorithm>

#include "checker/rules.hpp"
#include "checker/stays.hpp"

namespace blockshop {
namespace {

class StepRules {
 public:
  StepRules(const Shop& shop, std::optional<Time> now, Deadlines deadlines)
      : shop_(shop), words_(shop), now_(now), deadlines_(deadlines) {}

  Violation check(const Job& job, std::size_t index, const Timing& timing) const {
    if (timing.start == Timing::kUnplanned) return now_ ? Violation() : "is not in the plan";
    if (Violation fault = check_machine(job.steps[index], timing)) return fault;
    if (Violation fault = check_times(job, job.steps[index], timing)) return fault;
    return index + 1 == job.steps.size() ? check_last(job, timing) : std::nullopt;
  }

  /// The rules between a step and the job's next one. Both must have passed check().
  Violation check_handover(const Step& step, const Timing& timing, const Step& next_step,
                           const Timing& next) const {
    const bool is_open = next.start == Timing::kUnplanned;
    if (timing.start == Timing::kUnplanned)
      return is_open
                 ? Violation()
                 : fmt::format("has not started, but the next step starts at {}", words_.start(next.start));
    const Time next_start = is_open ? std::max(timing.leave, now_.value_or(0)) : next.start;
    const auto then = [&] { return words_.start(next_start) + (is_open ? " or later" : ""); };
    bool can_wait = false;
    for (int option = 0; option < next_step.options(); ++option)
      if (is_open || option == next.option)
        can_wait |= places_before(shop_, next_step.option(option).machine) > 0;
    if (timing.leave != next_start && !can_wait)
      return fmt::format("leaves at {}, but must hold its machine exactly until the next step starts at {}",
                         words_.end(timing.leave), then());
    if (timing.leave > next_start)
      return fmt::format("leaves at {}, after the next step starts at {}", words_.end(timing.leave), then());
    if (step.max_wait && next_start - timing.end > *step.max_wait)
      return fmt::format("ends at {} and has a max_wait of {}, but the next step starts at {}",
                         words_.end(timing.end), words_.length(*step.max_wait), then());
    const int machine = step.option(timing.option).machine;
    if (!is_open && timing.leave == next.start && timing.unit != next.unit &&
        machine == next_step.option(next.option).machine)
      return fmt::format("is on {}, and must keep that unit as the next step follows there at once",
                         words_.unit(machine, timing.unit));
    return std::nullopt;
  }

 private:
  Violation check_machine(const Step& step, const Timing& timing) const {
    if (timing.option < 0 || timing.option >= step.options()) {
      std::string labels;
      for (int option = 0; option < step.options(); ++option)
        labels += (option == 0 ? "" : " or ") + shop_.machines[step.option(option).machine].label;
      return "is on another machine than " + labels;
    }
    const Machine& machine = shop_.machines[step.option(timing.option).machine];
    if (timing.unit < 0 || timing.unit >= machine.count)
      return fmt::format("is on unit {} of machine {}, which has a count of {}; units are numbered from 0",
                         timing.unit, machine.label, machine.count);
    return std::nullopt;
  }

  Violation check_times(const Job& job, const Step& step, const Timing& timing) const {
    const Time duration = step.option(timing.option).duration;
    if (timing.start < job.release)
      return fmt::format("starts at {}, before {}", words_.start(timing.start),
                         job.release == 0 ? "time 0" : "its release at " + words_.start(job.release));
    if (timing.end < timing.start || timing.end - timing.start != duration)
      return fmt::format("runs from {} to {}, but its duration is {}", words_.start(timing.start),
                         words_.end(timing.end), words_.length(duration));
    if (timing.leave < timing.end)
      return fmt::format("leaves at {}, before it ends at {}", words_.end(timing.leave),
                         words_.end(timing.end));
    return std::nullopt;
  }

  Violation check_last(const Job& job, const Timing& timing) const {
    if (timing.leave != timing.end)
      return fmt::format("is the last, so it must leave when it ends at {}, not at {}",
                         words_.end(timing.end), words_.end(timing.leave));
    if (deadlines_ == Deadlines::checked && job.deadline && timing.end > *job.deadline)
      return fmt::format("ends at {}, after the job's deadline at {}", words_.end(timing.end),
                         words_.end(*job.deadline));
    return std::nullopt;
  }

  const Shop& shop_;
  Wording words_;
  std::optional<Time> now_;
  Deadlines deadlines_;
};

}  // namespace

Violation check_jobs(const Instance& instance, const Plan& plan, std::optional<Time> now,
                     Deadlines deadlines) {
  const StepRules rules(instance.shop(), now, deadlines);
  const Timing* timings = plan.operations.data();
  for (const Job& job : instance.jobs()) {
    for (std::size_t index = 0; index < job.steps.size(); ++index) {
      if (const Violation fault = rules.check(job, index, timings[index]))
        return fmt::format("job {} step {} {}", job.label, index, *fault);
      if (index == 0) continue;
      if (const Violation fault = rules.check_handover(job.steps[index - 1], timings[index - 1],
                                                       job.steps[index], timings[index]))
        return fmt::format("job {} step {} {}", job.label, index - 1, *fault);
    }
    timings += job.steps.size();
  }
  return std::nullopt;
}

}  // namespace blockshop
