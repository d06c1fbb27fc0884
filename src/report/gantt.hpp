#pragma once

#include <filesystem>
#include <string>

#include "blockshop/plan.hpp"

namespace blockshop {

/// A picture without scripts, as wide as its labels need. Throws InputError if the plan is invalid.
std::string gantt_svg(const Instance& instance, const Plan& plan);

/// A self-contained page that zooms. Throws InputError if the plan is invalid.
std::string gantt_html(const Instance& instance, const Plan& plan);

/// Throws InputError unless write_gantt() knows the file's extension.
void require_gantt_extension(const std::filesystem::path& file);

}  // namespace blockshop
