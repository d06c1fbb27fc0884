#pragma once

#include <string>
#include <string_view>

// What stands in a cell in place of a value.
namespace blockshop::io {

/// Stands for a formula that was saved without its value.
inline constexpr std::string_view kUnsavedFormula = "#FORMULA?";

/// If the text is a spreadsheet's error such as #REF!, its cause and remedy, worded to follow "the job".
/// Otherwise "".
std::string cell_error(std::string_view text);

/// Whether the text is a mark for "as above".
bool is_ditto(std::string_view text);

/// Whether the text is empty, a dash or "n/a".
bool is_blank(std::string_view text);

/// Whether the cells only fill up the row of a job that has fewer steps than others.
bool is_padding(std::string_view machine, std::string_view duration);

}  // namespace blockshop::io
