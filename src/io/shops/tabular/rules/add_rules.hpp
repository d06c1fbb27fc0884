#pragma once

#include <span>
#include <string>
#include <unordered_set>

#include "io/shops/instance_file.hpp"
#include "io/shops/tabular/routes.hpp"
#include "io/shops/tabular/table_kinds.hpp"

namespace blockshop::io {

/// The keys of the names in the tables of machines.
std::unordered_set<std::string> listed_machines(std::span<const SideTable> tables);

/// Completes a shop with the other columns of its steps, the other tables and the flags. Clears `is_used` of
/// a table that turns out to be about something else.
InstanceFile add_rules(const Source& source, Routes routes, std::span<SideTable> tables);

}  // namespace blockshop::io
