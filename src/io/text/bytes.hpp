#pragma once

#include <filesystem>
#include <string>

#include "io/text/source.hpp"

namespace blockshop::io {

/// What messages call the file.
std::string display_name(const std::filesystem::path& file);

/// The content of a file, or of standard input for "-".
std::string load_bytes(const Source& source, const std::filesystem::path& file);

bool is_workbook(const Source& source, std::string_view bytes);

/// What becomes of a zip archive of several files.
enum class Several { refused, kept };

/// Takes off gzip, or a zip archive around a single file. A workbook and all else come back as they are.
std::string unpack(const Source& source, std::string bytes, Several several = Several::refused);

}  // namespace blockshop::io
