#pragma once

#include <string_view>

namespace blockshop {

/// Whether generate() knows this name.
bool is_taillard_name(std::string_view name);

}  // namespace blockshop
