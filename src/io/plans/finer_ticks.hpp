#pragma once

#include "blockshop/instance.hpp"

namespace blockshop {

/// The same shop with at least that many decimals. Throws InputError if a time then passes the limit.
Instance with_decimals(const Instance& instance, int decimals);

}  // namespace blockshop
