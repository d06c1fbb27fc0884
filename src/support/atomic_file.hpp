#pragma once

#include <filesystem>
#include <string_view>

namespace blockshop {

/// Replaces the file, or leaves it as it was and throws MachineError. A link is followed, and what is not a
/// regular file, such as a pipe, is written in place. Also removes the folder's abandoned drafts.
void write_atomically(const std::filesystem::path& file, std::string_view content);

/// Throws InputError if the file plainly cannot be written, so that a run can fail before it starts.
void require_writable(const std::filesystem::path& file);

}  // namespace blockshop
