#include "net/launcher.hpp"

#include <charconv>
#include <cstdlib>
#include <string_view>

namespace blockshop::net {
namespace {

std::string_view text_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text == nullptr ? "" : text;
}

std::optional<int> number_in(const char* variable) {
  const std::string_view text = text_in(variable);
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || number < 0) return std::nullopt;
  return number;
}

}  // namespace

int Launch::join_seconds() const {
  return number_in("BLOCKSHOP_JOIN_SECONDS").value_or(60 + tasks.value_or(0) / 10);
}

// An mpirun inside a SLURM job passes SLURM's variables on, so mpirun's own variables are read first.
Launch find_launch() {
  if (const auto rank = number_in("OMPI_COMM_WORLD_RANK"))
    return {*rank, number_in("OMPI_COMM_WORLD_SIZE"), true};
  if (const auto rank = number_in("PMI_RANK")) return {*rank, number_in("PMI_SIZE"), true};
  if (const auto rank = number_in("PMI_ID")) return {*rank, std::nullopt, true};  // Hydra with -pmi-port.
  // SLURM_NTASKS would not do, because the single shell of a batch script has it too.
  const std::optional<int> step_tasks = number_in("SLURM_STEP_NUM_TASKS");
  if (const auto rank = number_in("PMIX_RANK"))
    return {*rank, text_in("PMIX_NAMESPACE").starts_with("slurm.") ? step_tasks : std::nullopt, true};
  if (step_tasks) return {number_in("SLURM_PROCID").value_or(0), step_tasks, false};
  return {};
}

}  // namespace blockshop::net
