#include "model/shop/shop_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "blockshop/error.hpp"
#include "model/shop/limits.hpp"

namespace blockshop {
namespace {

class ShopChecker {
 public:
  explicit ShopChecker(const Shop& shop) : shop_(shop), named_by_(shop.machines.size()) {}

  void check() {
    if (shop_.jobs.empty()) throw InputError("the shop has no jobs");
    if (shop_.decimals < 0 || shop_.decimals > kMaxDecimals)
      throw InputError(
          fmt::format("durations may have 0 to {} decimals, not {}", kMaxDecimals, shop_.decimals));
    if (shop_.machines.size() > kMaxMachines || shop_.stores.size() > kMaxMachines)
      throw InputError(fmt::format("the shop is past the limit of {} machines", kMaxMachines));
    if (shop_.calendar && shop_.time_unit == TimeUnit::unknown)
      throw InputError("a shop with dates needs a unit of time");
    for (const Store& store : shop_.stores)
      if (store.places < 0)
        throw InputError(fmt::format("store {}: the number of places is negative", store.label));
    for (const Machine& machine : shop_.machines) check_machine(machine);
    for (const Job& job : shop_.jobs) check_job(job);
    if (latest_date_ > kMaxTotalTime - total_)
      throw InputError(fmt::format(
          "the latest release or down time and the durations add up to more than the limit of {} ticks",
          kMaxTotalTime));
  }

 private:
  template <typename Refuse>
  static void check_time(Time time, std::string_view what, Refuse refuse) {
    if (time < 0) refuse(fmt::format("the {} is negative", what));
    if (time > kMaxTotalTime)
      refuse(fmt::format("the {} is past the limit of {} ticks", what, kMaxTotalTime));
  }

  void check_machine(const Machine& machine) {
    const auto refuse = [&](std::string_view cause) {
      throw InputError(fmt::format("machine {}: {}", machine.label, cause));
    };
    if (machine.count < 1) refuse("the count must be at least 1");
    if (machine.buffer < 0) refuse("the buffer is negative");
    if (machine.store && (*machine.store < 0 || *machine.store >= std::ssize(shop_.stores)))
      refuse(fmt::format("there is no store {}", *machine.store));
    if (machine.store && machine.buffer > 0) refuse("it has both a store and a buffer of its own");
    check_time(machine.clearance, "clearance", refuse);
    Time longest = 0;
    std::set<std::pair<std::string_view, std::string_view>> listed;
    for (const Changeover& changeover : machine.changeovers) {
      check_time(changeover.time, "changeover time", refuse);
      if (!listed.emplace(changeover.from, changeover.to).second)
        refuse(fmt::format("the changeover from {} to {} is listed twice", changeover.from, changeover.to));
      longest = std::max(longest, changeover.time);
    }
    longest_changeovers_.push_back(longest);
    for (const DownTime& down : machine.down) {
      if (down.to <= down.from) refuse("a down time must end after it starts");
      check_time(std::max(std::abs(std::max(down.from, -kNoBound)), down.to), "down time", refuse);
      latest_date_ = std::max(latest_date_, down.to);
    }
  }

  void check_job(const Job& job) {
    const auto refuse = [&](std::string_view cause) {
      throw InputError(fmt::format("job {}: {}", job.label, cause));
    };
    if (job.steps.empty()) throw InputError(fmt::format("job {} has no steps", job.label));
    if (job.copies < 1 || job.copies > kMaxCopies)
      refuse(fmt::format("the copies must be 1 to {}, not {}", kMaxCopies, job.copies));
    if (job.weight < 0) refuse("the weight is negative");
    if (!(job.weight <= kMaxJobWeight) || decimals_of_weight(job.weight) > kMaxWeightDecimals)
      refuse(fmt::format("the weight must be a number up to {:.0f}, with at most {} decimals", kMaxJobWeight,
                         kMaxWeightDecimals));
    if (!job.step_names.empty() && job.step_names.size() != job.steps.size())
      refuse("it must name all of its steps, or none");
    check_time(job.release, "release", refuse);
    if (job.due) check_time(std::abs(std::max(*job.due, -kNoBound)), "due date", refuse);
    if (job.deadline) check_time(std::abs(std::max(*job.deadline, -kNoBound)), "deadline", refuse);
    latest_date_ = std::max(latest_date_, job.release);
    for (std::size_t index = 0; index < job.steps.size(); ++index) check_step(job, index);
  }

  void check_step(const Job& job, std::size_t index) {
    const auto refuse = [&](std::string_view cause) {
      throw InputError(fmt::format("job {} step {}: {}", job.label, index, cause));
    };
    const Step& step = job.steps[index];
    if (step.max_wait) check_time(*step.max_wait, "max_wait", refuse);
    Time longest = 0;
    for (int choice = 0; choice < step.options(); ++choice) {
      const auto [machine, duration, setup] = step.option(choice);
      if (machine < 0 || machine >= std::ssize(shop_.machines))
        refuse(fmt::format("there is no machine {}", machine));
      if (std::exchange(named_by_[machine], &step) == &step)
        refuse(fmt::format("machine {} is named twice", shop_.machines[machine].label));
      if (duration < 0) refuse("the duration is negative");
      check_time(setup, "set-up", refuse);
      longest = std::max(longest, std::min(duration, kNoBound) + shop_.machines[machine].clearance +
                                      std::max(setup, longest_changeovers_[machine]));
    }
    if (longest > (kMaxTotalTime - total_) / job.copies)
      refuse(fmt::format("the durations add up to more than the limit of {} ticks", kMaxTotalTime));
    total_ += longest * job.copies;
    if ((operations_ += job.copies) > kMaxOperations)
      throw InputError(fmt::format("the shop is past the limit of {} operations", kMaxOperations));
    if ((options_ += Time{job.copies} * step.options()) > kMaxOptions)
      throw InputError(fmt::format("the shop is past the limit of {} options", kMaxOptions));
  }

  const Shop& shop_;
  std::vector<const Step*> named_by_;  // by machine: the last step that named it
  std::vector<Time> longest_changeovers_;
  Time latest_date_ = 0;
  Time total_ = 0;  // of each step's longest duration and gap
  Time operations_ = 0;
  Time options_ = 0;
};

}  // namespace

void require_sound(const Shop& shop) { ShopChecker(shop).check(); }

int decimals_of_weight(double weight) {
  int decimals = 0;
  for (double scale = 1; decimals <= kMaxWeightDecimals; ++decimals, scale *= 10)
    if (std::abs(weight * scale - std::round(weight * scale)) <= 1e-15 * weight * scale) break;
  return decimals;
}

}  // namespace blockshop
