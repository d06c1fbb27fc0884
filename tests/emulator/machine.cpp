#include "emulator/machine.hpp"

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <utility>

namespace emulator {
namespace {

constexpr std::pair<std::string_view, int Machine::*> kNumbers[] = {
    {"driver", &Machine::driver},
    {"gpus", &Machine::gpus},
    {"first_gpu", &Machine::first_gpu},
    {"capability", &Machine::capability},
    {"compute_mode", &Machine::compute_mode},
    {"multiprocessors", &Machine::multiprocessors},
    {"block_threads", &Machine::block_threads},
    {"shared_kib", &Machine::shared_kib},
    {"memory_kib", &Machine::memory_kib},
    {"seed", &Machine::seed},
    {"real_threads", &Machine::real_threads},
    {"faulty_gpu", &Machine::faulty_gpu},
    {"fail_call", &Machine::fail_call},
    {"fail_launch", &Machine::fail_launch},
    {"fail_once", &Machine::fail_once},
    {"error", &Machine::error},
    {"miscount", &Machine::miscount},
    {"lose_steals", &Machine::lose_steals},
};

bool apply_setting(std::string_view setting, Machine& machine) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string_view::npos) return false;
  const std::string_view name = setting.substr(0, equals);
  const std::string_view value = setting.substr(equals + 1);
  if (name == "removed_barrier") {
    machine.removed_barrier = value;
    return true;
  }
  for (const auto& [known, member] : kNumbers) {
    if (known != name) continue;
    const auto [end, error] = std::from_chars(value.begin(), value.end(), machine.*member);
    return error == std::errc() && end == value.end();
  }
  return false;
}

}  // namespace

Machine parse_machine(const std::string& settings) {
  Machine machine;
  for (std::size_t begin = 0, end = 0; begin < settings.size(); begin = end + 1) {
    end = std::min(settings.find(',', begin), settings.size());
    const std::string setting = settings.substr(begin, end - begin);
    if (!apply_setting(setting, machine)) abort_with("cannot read the setting '" + setting + "'");
  }
  return machine;
}

void abort_with(const std::string& fault) {
  std::fprintf(stderr, "CUDA emulator: %s\n", fault.c_str());
  std::abort();
}

}  // namespace emulator
