#include "cli/given_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/terminal.hpp"
#include "io/plans/finer_ticks.hpp"
#include "io/text/number.hpp"
#include "io/text/typed_dates.hpp"
#include "model/calendar/working_time.hpp"
#include "model/shop/limits.hpp"
#include "model/shop/objective.hpp"

namespace blockshop::cli {
namespace {

/// The value of --now as working time, in the shop's time unit. A date before the shop's start gives 0.
io::Number parse_now(const std::string& text, const Shop& shop) {
  const io::TypedDate typed = io::parse_typed_date(text);
  const bool is_ambiguous =
      typed.day_first && typed.month_first && typed.day_first != typed.month_first && !typed.has_dots;
  if (const std::optional<Date> date = typed.day_first ? typed.day_first : typed.month_first;
      date && !is_ambiguous) {
    if (!shop.calendar)
      throw InputError(fmt::format(
          "--now {} is a date, but the shop has no calendar; give a number, or --start and --time-unit",
          text));
    const int needed = WorkingTime(*shop.calendar, shop.time_unit, 0).decimals_for(date->seconds);
    const int decimals = std::max(needed, shop.decimals);
    const Time ticks = WorkingTime(*shop.calendar, shop.time_unit, decimals).ticks_not_before(date->seconds);
    return ticks > 0 ? io::Number{ticks, decimals} : io::Number{};
  }
  const io::Number number = io::parse_number(text, '.');
  if (number.fault == io::Number::Fault::not_a_number || number.digits < 0 || text.find(',') != text.npos)
    throw InputError(
        fmt::format("--now needs a time from 0, or a date such as \"2027-01-04 10:30\", not '{}'", text));
  if (!number.valid()) throw InputError(fmt::format("--now {} {}", text, describe(number.fault)));
  return number;
}

void read_plan_to_improve(const std::filesystem::path& file, Instance& instance, Options& options) {
  PlanFile start;
  try {
    start = read_valid_plan(file, instance, options.swaps);
  } catch (const PlanMismatch& mismatch) {
    throw InputError(
        fmt::format("{}. If the shop has changed, add --now 0 to take the plan as a hint, or --now T to keep "
                    "what it does "
                    "before T",
                    mismatch.what()));
  }
  if (start.made_without_swaps && options.swaps == Swaps::allowed)
    report(
        "warning: the plan to start from was made without swaps, but this run allows them; add --no-swap "
        "to keep that rule");
  if (start.facts.objective && start.facts.objective != options.objective)
    report(fmt::format(
        "warning: the plan to start from was made for --objective {}, but this run minimises the {}",
        name_of(*start.facts.objective), name_of(options.objective)));
  options.start_from = std::move(start.plan);
}

}  // namespace

PlanFile read_given_plan(const std::filesystem::path& file, Instance& instance) {
  try {
    return read_plan_file(file, instance);
  } catch (const PlanMismatch& mismatch) {
    // A pipe can be read only once.
    if (std::error_code unknown; !is_regular_file(file, unknown)) throw;
    const int decimals = instance.decimals();
    try {
      instance = read_earlier_plan(file, instance).instance;
    } catch (const InputError&) {
      throw PlanMismatch(mismatch.what());
    }
    if (instance.decimals() == decimals) throw;
    return read_plan_file(file, instance);
  }
}

PlanFile read_valid_plan(const std::filesystem::path& file, Instance& instance, Swaps swaps) {
  PlanFile found = read_given_plan(file, instance);
  if (const auto violation = verify(instance, found.plan, swaps))
    throw PlanMismatch(fmt::format("{}: the plan is invalid: {}", file.string(), one_line(*violation)));
  return found;
}

void read_starting_plan(const std::filesystem::path& file, const std::string& now, Instance& instance,
                        Options& options) {
  if (now.empty()) return read_plan_to_improve(file, instance, options);
  const io::Number time = parse_now(now, instance.shop());
  EarlierPlan earlier = read_earlier_plan(file, with_decimals(instance, time.decimals), report_note);
  instance = std::move(earlier.instance);
  options.start_from = std::move(earlier.plan);
  options.now = time.ticks(instance.decimals());
  if (!options.now || *options.now > kMaxTotalTime)
    throw InputError(fmt::format("--now {} is past the limit on times", now));
}

}  // namespace blockshop::cli
