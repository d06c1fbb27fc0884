#include "cli/selftest/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/display/figures.hpp"
#include "cli/terminal.hpp"

namespace blockshop::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string row(std::string_view evaluator, std::string_view speed, std::string_view verdict) {
  return fmt::format("{:<40} {:>8}  {}\n", evaluator, speed, verdict);
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json json_of(const Findings& findings, std::optional<double> core_speed) {
  const std::optional<double> speed = findings.nodes_per_second;
  Json checks = Json::array();
  for (const Check& check : findings.checks)
    checks.push_back({{"name", check.name},
                      {"ok", check.fault.empty()},
                      {"nodes", check.nodes},
                      {"proofs", check.proofs},
                      {"fault", text_or_null(check.fault)}});
  return {
      {"name", findings.evaluator},
      {"gpu", findings.gpu ? Json(*findings.gpu) : Json()},
      {"ok", findings.first_failure() == nullptr},
      {"nodes_per_second", speed ? Json(std::llround(*speed)) : Json()},
      {"over_one_core", speed && core_speed ? Json(std::round(1e4 * *speed / *core_speed) / 1e4) : Json()},
      {"checks", checks}};
}

}  // namespace

const Check* Findings::first_failure() const {
  const auto failure = std::ranges::find_if(checks, [](const Check& check) { return !check.fault.empty(); });
  return failure == checks.end() ? nullptr : &*failure;
}

std::string findings_heading(const std::string& timed_shop) {
  return row(fmt::format("evaluator (speed on {})", timed_shop), "nodes/s", "result");
}

std::string findings_row(const Findings& findings) {
  if (const Check* failure = findings.first_failure())
    return row(findings.evaluator, "-", fmt::format("FAILED: {}: {}", failure->name, failure->fault));
  Check total;
  for (const Check& check : findings.checks) {
    total.nodes += check.nodes;
    total.proofs += check.proofs;
  }
  const std::string verdict = fmt::format("ok: {}{} equal the reference's",
                                          total.nodes > 0 ? counted(total.nodes, "node") + " and " : "",
                                          counted(total.proofs, "proof"));
  return row(findings.evaluator, format_count(findings.nodes_per_second.value_or(0)),
             findings.checks.empty() ? "the reference; its plans pass the checker" : verdict);
}

std::string skipped_gpu_row(const std::string& reason) { return row("GPU", "-", "skipped: " + reason); }

std::string findings_json(const std::vector<Findings>& all, const gpu::Inventory& inventory,
                          const gpu::Versions& versions, const std::string& timed_shop, bool is_ok) {
  const std::optional<double> core_speed = all.at(1).nodes_per_second;
  Json gpus = Json::array();
  for (const gpu::Gpu& gpu : inventory.gpus)
    gpus.push_back({{"index", gpu.index},
                    {"name", gpu.name},
                    {"capability", gpu.capability},
                    {"multiprocessors", gpu.multiprocessors},
                    {"shared_bytes", gpu.shared_bytes}});
  Json evaluators = Json::array();
  for (const Findings& findings : all) evaluators.push_back(json_of(findings, core_speed));
  const Json report{{"ok", is_ok},
                    {"version", BLOCKSHOP_VERSION},
                    {"driver", text_or_null(versions.driver)},
                    {"toolkit", text_or_null(versions.toolkit)},
                    {"gpus", gpus},
                    {"why_no_gpu", text_or_null(inventory.why_none)},
                    {"timed_shop", timed_shop},
                    {"core_nodes_per_second", core_speed ? Json(std::llround(*core_speed)) : Json()},
                    {"evaluators", evaluators}};
  return report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace blockshop::cli
