#pragma once

#include <string_view>

namespace blockshop {

inline constexpr std::string_view kTaillardNames = "ta01 to ta80 or tfs001 to tfs120";

/// Whether generate() knows this name.
bool is_taillard_name(std::string_view name);

}  // namespace blockshop
