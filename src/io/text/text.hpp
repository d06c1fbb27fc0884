#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace blockshop::io {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
inline bool is_space(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }
/// Every byte past ASCII counts as part of a letter.
inline bool is_letter(char letter) {
  return ((letter | ' ') >= 'a' && (letter | ' ') <= 'z') || static_cast<unsigned char>(letter) >= 0x80;
}
inline bool is_any(char letter, std::string_view set) { return set.find(letter) != std::string_view::npos; }
inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool is_ascii(std::string_view text);
bool has_digit(std::string_view text);
std::string_view trim(std::string_view text);

/// Removes the first line from `text`, and returns it without its line break.
std::string_view take_line(std::string_view& text);

/// Folds the case of each letter, in any script. The length in bytes may change.
std::string lower_case(std::string_view text);

/// Whether `word` is in `words`, a list with spaces between.
bool is_one_of(std::string_view word, std::string_view words);

/// Turns Unicode's spaces into plain ones, and drops what cannot be seen: NUL, zero widths, colour codes.
std::string tidy(std::string text);

/// The text with ASCII in place of full-width forms, the minus sign and the curly apostrophe.
std::string narrowed(std::string_view text);

/// A key that is equal for labels that differ only in letter case, width, spacing, the coding of accents or a
/// closing ".0".
std::string label_key(std::string_view label);

/// The text in lower case, with ASCII for full-width forms, and without accents.
std::string folded(std::string_view text);

/// Orders runs of digits by value: M2 comes before M10.
bool natural_less(std::string_view left, std::string_view right);

/// The text in lower case with each run of digits as '#': equal for "Op1" and "op12".
std::string skeleton(std::string_view text);

/// The text for a message: in quotes, shortened, on one line.
std::string quote(std::string_view text);

/// For a message: the first `most` names with commas between.
std::string list_of(const std::vector<std::string>& names, std::size_t most = 20);

}  // namespace blockshop::io
