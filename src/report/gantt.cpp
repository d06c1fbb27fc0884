#include "report/gantt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "blockshop/io.hpp"
#include "report/assets.hpp"
#include "report/chart.hpp"
#include "report/text.hpp"
#include "support/atomic_file.hpp"

namespace blockshop {
namespace {

void require_valid(const Instance& instance, const Plan& plan) {
  if (const auto violation = verify(instance, plan)) throw InputError("the plan is invalid: " + *violation);
}

std::string extension(const std::filesystem::path& file) {
  std::string text = file.extension().string();
  std::transform(text.begin(), text.end(), text.begin(),
                 [](unsigned char byte) { return std::tolower(byte); });
  return text;
}

}  // namespace

std::string gantt_svg(const Instance& instance, const Plan& plan) {
  require_valid(instance, plan);
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + gantt::draw(instance, plan, gantt::Medium::picture);
}

std::string gantt_html(const Instance& instance, const Plan& plan) {
  require_valid(instance, plan);
  return fmt::format(fmt::runtime(gantt::kPageHtml), fmt::arg("title", gantt::escape(gantt::title(instance))),
                     fmt::arg("style", gantt::kPageCss), fmt::arg("script", gantt::kPageJs),
                     fmt::arg("chart", gantt::draw(instance, plan, gantt::Medium::page)));
}

void require_gantt_extension(const std::filesystem::path& file) {
  if (const std::string kind = extension(file); kind != ".html" && kind != ".htm" && kind != ".svg")
    throw InputError(fmt::format("{}: a chart's name must end in .html or .svg", file.string()));
}

void write_gantt(const std::filesystem::path& file, const Instance& instance, const Plan& plan) {
  require_gantt_extension(file);
  write_atomically(file, extension(file) == ".svg" ? gantt_svg(instance, plan) : gantt_html(instance, plan));
}

}  // namespace blockshop
