#pragma once

#include <string>

#include "io/text/source.hpp"

namespace blockshop::io {

struct Decoded {
  std::string text;  ///< UTF-8 without a byte-order mark. Lines end in \n.
  /// The first line with a byte that was taken for Windows-1252, or 0.
  int guessed_line = 0;
  /// False if those bytes come in runs, as they do in Cyrillic and Asian code pages.
  bool guess_is_likely = true;
};

/// Decodes by --encoding, a byte-order mark or the content. Fails on an empty file, and on one that is not
/// text.
Decoded decode(const Source& source, std::string bytes);

bool is_utf8(std::string_view text);

}  // namespace blockshop::io
