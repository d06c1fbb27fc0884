#pragma once

#include <functional>
#include <string_view>

#include "io/tables/grid.hpp"

namespace blockshop::io {

/// Stands for two or more spaces, which separate the columns of a table that is laid out for the eye.
inline constexpr char kAligned = '\v';

/// The first rows of the text, split by the delimiter that `score` rates highest. Among equals, the one that
/// gives the most cells in rows of one width wins. A first line such as "sep=;" settles it.
Grid sample_delimited(const Source& source, std::string_view text,
                      const std::function<int(const Grid&)>& score);

/// Splits all of the text. Quotes are as in RFC 4180.
Grid split_delimited(const Source& source, std::string_view text, char delimiter);

}  // namespace blockshop::io
