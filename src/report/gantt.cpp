#include "report/gantt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "blockshop/io.hpp"
#include "report/assets.hpp"
#include "report/chart/chart.hpp"
#include "report/tables.hpp"
#include "report/text.hpp"
#include "support/atomic_file.hpp"

namespace blockshop {
namespace {

gantt::ShownPlan checked(const Instance& instance, const Plan& plan, PlanFacts facts) {
  if (const auto violation = verify(instance, plan)) throw InputError("the plan is invalid: " + *violation);
  // A plan that breaks its stated swap rule was edited after it was made, so that rule and its bound no
  // longer apply.
  if (facts.swaps == Swaps::forbidden && verify(instance, plan, Swaps::forbidden))
    facts = {.objective = facts.objective};
  return {instance, plan, facts};
}

std::string extension(const std::filesystem::path& file) {
  std::string text = file.extension().string();
  std::transform(text.begin(), text.end(), text.begin(),
                 [](unsigned char byte) { return std::tolower(byte); });
  return text;
}

}  // namespace

std::string gantt_svg(const Instance& instance, const Plan& plan, const PlanFacts& facts) {
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" +
         gantt::draw(checked(instance, plan, facts), gantt::Medium::picture);
}

std::string report_html(const Instance& instance, const Plan& plan, const PlanFacts& facts) {
  const gantt::ShownPlan shown = checked(instance, plan, facts);
  return fmt::format(fmt::runtime(gantt::kPageHtml), fmt::arg("title", gantt::escape(shown.title())),
                     fmt::arg("style", gantt::kPageCss), fmt::arg("script", gantt::kPageJs),
                     fmt::arg("print_script", gantt::kPrintJs),
                     fmt::arg("chart", gantt::draw(shown, gantt::Medium::page)),
                     fmt::arg("tables", gantt::report_tables(shown)));
}

void require_gantt_extension(const std::filesystem::path& file) {
  if (const std::string kind = extension(file); kind != ".html" && kind != ".htm" && kind != ".svg")
    throw InputError(fmt::format("{}: a chart's name must end in .html or .svg", file.string()));
}

void write_report(const std::filesystem::path& file, const Instance& instance, const Plan& plan,
                  const PlanFacts& facts) {
  require_gantt_extension(file);
  write_atomically(file, extension(file) == ".svg" ? gantt_svg(instance, plan, facts)
                                                   : report_html(instance, plan, facts));
}

void write_report(const std::filesystem::path& file, const Instance& instance, const Result& result) {
  if (!result.has_plan) throw InputError(fmt::format("{}: the result has no plan to draw", file.string()));
  write_report(file, instance, result.plan, facts_of(result));
}

void write_gantt(const std::filesystem::path& file, const Instance& instance, const Plan& plan) {
  write_report(file, instance, plan, {});
}

}  // namespace blockshop
