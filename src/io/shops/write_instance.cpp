#include <fmt/format.h>

#include "io/shops/instance_file.hpp"
#include "model/ticks.hpp"

namespace blockshop {

std::string to_or_library(const Instance& instance) {
  std::string text = fmt::format("{} {}\n", instance.jobs().size(), instance.machines().size());
  for (const Job& job : instance.jobs()) {
    for (const Step& step : job.steps)
      text += fmt::format("{} {} ", step.machine, format_time(step.duration, instance.decimals()));
    text.back() = '\n';
  }
  return text;
}

}  // namespace blockshop
