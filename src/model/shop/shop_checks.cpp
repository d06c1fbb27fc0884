#include "model/shop/shop_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <utility>

#include "model/shop/fault.hpp"
#include "model/shop/fields.hpp"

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
      check_fields(store, [&](std::string cause, std::string_view field) {
        throw_fault({.subject = "store " + store.label}, std::move(cause), field);
      });
    for (const Machine& machine : shop_.machines) check_machine(machine);
    for (const Job& job : shop_.jobs) check_job(job);
    if (latest_date_ > kMaxTotalTime - total_)
      throw InputError(fmt::format(
          "the latest release or down time and the durations add up to more than the limit of {} ticks",
          kMaxTotalTime));
  }

 private:
  /// Throws, with the job or machine that is being checked as the subject.
  using Refuse = std::function<void(std::string cause, std::string_view field)>;

  /// Checks each single value of the part against its row in the table of fields.
  template <typename Owner>
  void check_fields(const Owner& part, const Refuse& refuse) {
    for_each_field(part, [&]<typename T>(const T& value, const Field& field) {
      if constexpr (std::is_arithmetic_v<T>) {
        check_value(value, field, refuse);
      } else if constexpr (Optional<T>) {
        if (value) check_value(*value, field, refuse);
      }
    });
  }

  void check_value(Time time, const Field& field, const Refuse& refuse) {
    const bool is_from_zero = field.kind == FieldKind::length || field.kind == FieldKind::release;
    if (time < 0 && is_from_zero) refuse(fmt::format("the {} is negative", field.noun), field.name);
    // A duration that is too long is refused with the sum of all durations.
    if ((time > kMaxTotalTime || time < -kMaxTotalTime) && field.name != "duration")
      refuse(fmt::format("the {} is past the limit of {} ticks", field.noun, kMaxTotalTime), field.name);
    if (field.kind == FieldKind::release || field.kind == FieldKind::down_to)
      latest_date_ = std::max(latest_date_, time);
  }

  void check_value(int number, const Field& field, const Refuse& refuse) {
    if (field.kind == FieldKind::places && number < 0)
      refuse(fmt::format("the {} is negative", field.noun), field.name);
    if (field.kind == FieldKind::count && (number < field.least || number > field.most))
      refuse(field.most == kUnlimited ? fmt::format("the {} must be at least {}", field.noun, field.least)
                                      : fmt::format("the {} must be {} to {}, not {}", field.noun,
                                                    field.least, field.most, number),
             field.name);
    if (field.kind == FieldKind::machine && (number < 0 || number >= std::ssize(shop_.machines)))
      refuse(fmt::format("there is no machine {}", number), field.name);
    if (field.kind == FieldKind::store && (number < 0 || number >= std::ssize(shop_.stores)))
      refuse(fmt::format("there is no store {}", number), field.name);
  }

  static void check_value(double weight, const Field& field, const Refuse& refuse) {
    if (weight < 0) refuse(fmt::format("the {} is negative", field.noun), field.name);
    if (!(weight <= kMaxJobWeight) || decimals_of_weight(weight) > kMaxWeightDecimals)
      refuse(fmt::format("the {} must be a number up to {:.0f}, with at most {} decimals", field.noun,
                         kMaxJobWeight, kMaxWeightDecimals),
             field.name);
  }

  void check_machine(const Machine& machine) {
    const Refuse refuse = [&](std::string cause, std::string_view field) {
      throw_fault(Fault::of_machine(machine.label), std::move(cause), field);
    };
    check_fields(machine, refuse);
    if (machine.store && machine.buffer > 0) refuse("it has both a store and a buffer of its own", "buffer");
    Time longest = 0;
    std::set<std::pair<std::string_view, std::string_view>> listed;
    for (const Changeover& changeover : machine.changeovers) {
      check_fields(changeover, refuse);
      if (!listed.emplace(changeover.from, changeover.to).second)
        refuse(fmt::format("the changeover from {} to {} is listed twice", changeover.from, changeover.to),
               "changeovers");
      longest = std::max(longest, changeover.time);
    }
    longest_changeovers_.push_back(longest);
    for (const DownTime& down : machine.down) {
      if (down.to <= down.from) refuse("a down time must end after it starts", "down");
      check_fields(down, refuse);
    }
  }

  void check_job(const Job& job) {
    const Refuse refuse = [&](std::string cause, std::string_view field) {
      throw_fault(Fault::of_job(job.label), std::move(cause), field);
    };
    if (job.steps.empty())
      throw_fault({.job = job.label}, fmt::format("job {} has no steps", job.label), "steps");
    check_fields(job, refuse);
    if (!job.step_names.empty() && job.step_names.size() != job.steps.size())
      refuse("it must name all of its steps, or none", "name");
    for (int index = 0; index < std::ssize(job.steps); ++index) check_step(job, index);
  }

  void check_step(const Job& job, int index) {
    const Refuse refuse = [&](std::string cause, std::string_view field) {
      throw_fault(Fault::of_job(job.label, index), std::move(cause), field);
    };
    const Step& step = job.steps[index];
    check_fields(step, refuse);
    for (const Option& option : step.alternatives) check_fields(option, refuse);
    Time longest = 0;
    for (int option_index = 0; option_index < step.options(); ++option_index) {
      const Option option = step.option(option_index);
      const Machine& machine = shop_.machines[option.machine];
      if (std::exchange(named_by_[option.machine], &step) == &step)
        refuse(fmt::format("machine {} is named twice", machine.label), "options");
      longest = std::max(longest, std::min(option.duration, kNoBound) + machine.clearance +
                                      std::max(option.setup, longest_changeovers_[option.machine]));
    }
    for_each_field(step, [&]<typename T>(const T& value, const Field& field) {
      if constexpr (std::is_convertible_v<T, std::optional<Time>>)
        if (field.kind == FieldKind::length && !field.is_per_option && !field.is_upper_limit)
          longest = std::min(longest, kNoBound) + std::optional<Time>(value).value_or(0);
    });
    if (longest > (kMaxTotalTime - total_) / job.copies)
      refuse(fmt::format("the durations add up to more than the limit of {} ticks", kMaxTotalTime),
             "duration");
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
