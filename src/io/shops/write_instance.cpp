#include <fmt/format.h>

#include "io/shops/instance_file.hpp"
#include "model/shop/fields.hpp"
#include "model/shop/ticks.hpp"

namespace blockshop {

std::string to_or_library(const Instance& instance) {
  if (const std::vector<std::string_view> rules = rules_in_use(instance.shop()); !rules.empty())
    throw InputError(
        fmt::format("the OR-Library form cannot state the shop's '{}'; write it as JSON", rules[0]));
  std::string text = fmt::format("{} {}\n", instance.jobs().size(), instance.machines().size());
  for (const Job& job : instance.jobs()) {
    for (const Step& step : job.steps)
      text += fmt::format("{} {} ", step.machine, format_time(step.duration, instance.decimals()));
    text.back() = '\n';
  }
  return text;
}

}  // namespace blockshop
