#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "blockshop/instance.hpp"

namespace blockshop {

/// How the routes of a generated shop run. docs/usage.md describes each.
enum class Pattern { random, line, skips, loop, merge, two_way, copies, robot };

inline constexpr std::array<std::pair<std::string_view, Pattern>, 8> kPatterns{{
    {"random", Pattern::random},
    {"line", Pattern::line},
    {"skips", Pattern::skips},
    {"loop", Pattern::loop},
    {"merge", Pattern::merge},
    {"two-way", Pattern::two_way},
    {"copies", Pattern::copies},
    {"robot", Pattern::robot},
}};

/// The same arguments give the same shop on any platform. Throws InputError.
Instance generate(Pattern pattern, int jobs, int machines, std::uint64_t seed);

}  // namespace blockshop
