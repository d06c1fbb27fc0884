#pragma once

#include <string_view>

// The files in assets/, which the build embeds.
namespace blockshop::gantt {

extern const std::string_view kChartCss;
extern const std::string_view kPageCss;
extern const std::string_view kPageHtml;
extern const std::string_view kPageJs;
extern const std::string_view kPrintJs;

}  // namespace blockshop::gantt
