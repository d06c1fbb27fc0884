#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// All that the program prints passes through here, so that no control character from a file reaches the
// terminal. Control characters other than line feeds are escaped as in JSON, which keeps JSON output valid.
namespace blockshop::cli {

/// Writes to standard output. Throws MachineError if that fails, except for a closed pipe.
void print(std::string_view text);

/// Writes one line to standard error. A failure is ignored, so that it cannot end a run.
void report(std::string_view line);

/// Reports something that was ignored or assumed.
void report_note(const std::string& note);

/// Escapes all control characters, line feeds included, for a label inside a line.
std::string one_line(std::string_view text);

/// "1 job", "2 jobs".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace blockshop::cli
