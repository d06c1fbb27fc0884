#pragma once

#include <cstdint>
#include <string_view>

// Numbers on the command line. They are read here, as the parser's own conversions let "nan", "-1" for an
// unsigned type and octal "010" through. Each throws InputError, naming the flag.
namespace blockshop::cli {

std::uint64_t parse_whole_number(std::string_view flag, std::string_view text, std::uint64_t least,
                                 std::uint64_t most);

enum class Zero { allowed, refused };

double parse_seconds(std::string_view flag, std::string_view text, Zero zero);

}  // namespace blockshop::cli
