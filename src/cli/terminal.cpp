#include "cli/terminal.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "blockshop/error.hpp"

namespace blockshop::cli {
namespace {

std::string spell_out_controls(std::string_view text, bool keep_lines) {
  std::string shown;
  shown.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    const auto next = static_cast<unsigned char>(at + 1 < text.size() ? text[at + 1] : 0);
    if (byte == 0xC2 && next >= 0x80 && next < 0xA0) {  // The C1 controls, in UTF-8.
      shown += fmt::format("\\u{:04x}", next);
      ++at;
    } else if (byte == 0x7F || (byte < 0x20 && !(keep_lines && byte == '\n'))) {
      shown += fmt::format("\\u{:04x}", byte);
    } else {
      shown += text[at];
    }
  }
  return shown;
}

/// Returns an errno, or zero.
int write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd full{.fd = descriptor, .events = POLLOUT};
      poll(&full, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

}  // namespace

void print(std::string_view text) {
  const int error = write_all(STDOUT_FILENO, spell_out_controls(text, true));
  if (error != 0 && error != EPIPE)
    throw MachineError("standard output: cannot write: " + std::generic_category().message(error));
}

void report(std::string_view line) { write_all(STDERR_FILENO, spell_out_controls(line, true) + '\n'); }

void report_note(const std::string& note) { report("note: " + one_line(note)); }

std::string one_line(std::string_view text) { return spell_out_controls(text, false); }

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace blockshop::cli
