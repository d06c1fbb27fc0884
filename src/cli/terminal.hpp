#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// All that the program prints passes through here, so that no control character from a file reaches the
// terminal. They are spelled as in JSON, which keeps JSON valid. Only line feeds pass.
namespace blockshop::cli {

/// To standard output. Throws MachineError, unless the reader has merely gone away.
void print(std::string_view text);

/// One line to standard error. A failure is ignored: it must not cost a run.
void report(std::string_view line);

/// Something that was ignored or assumed.
void report_note(const std::string& note);

/// Spells out line feeds too, for a label inside a line.
std::string one_line(std::string_view text);

/// "1 job", "2 jobs".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace blockshop::cli
