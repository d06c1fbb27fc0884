#include "io/text/text.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

#include "io/text/limits.hpp"

namespace blockshop::io {
namespace {

/// The length of a character at the start that stands for a space, or 0.
std::size_t odd_space(std::string_view text) {
  if (text.starts_with("\u00A0")) return 2;
  const std::string_view three = text.substr(0, 3);
  const bool is_wide = three.size() == 3 && three >= "\u2000" && three <= "\u200A";
  return is_wide || three == "\u202F" || three == "\u3000" ? 3 : 0;
}

/// The length of something invisible at the start, or 0.
std::size_t invisible(std::string_view text) {
  if (text[0] == '\0' || text[0] == '\x1A') return 1;
  if (text.starts_with("\x1B[")) {
    const std::size_t end = text.substr(0, 24).find_first_not_of("0123456789;", 2);
    if (end != std::string_view::npos && text[end] == 'm') return end + 1;
  }
  const std::string_view three = text.substr(0, 3);
  return three == "\uFEFF" || three == "\u200B" || three == "\u200E" || three == "\u2060" ? 3 : 0;
}

std::string_view take_digits(std::string_view& text) {
  while (text.size() > 1 && text[0] == '0' && is_digit(text[1])) text.remove_prefix(1);
  const std::string_view digits = text.substr(0, std::ranges::find_if_not(text, is_digit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

using CodePoint = utf8proc_int32_t;

const utf8proc_uint8_t* utf8_bytes(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

constexpr CodePoint kDropped = -1;

/// Replaces each character past ASCII by what `replace` returns for it. Bytes that are not UTF-8 stay.
std::string with_characters_replaced(std::string_view text, CodePoint (*replace)(CodePoint)) {
  std::string replaced;
  while (!text.empty()) {
    CodePoint code = 0;
    const auto length = utf8proc_iterate(utf8_bytes(text), std::ssize(text), &code);
    std::array<utf8proc_uint8_t, 4> bytes{};
    if (length < 2)
      replaced += text[0];
    else if (code = replace(code); code != kDropped)
      replaced.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
    text.remove_prefix(length < 2 ? 1 : length);
  }
  return replaced;
}

/// What one of utf8proc's mappings makes of the character. `otherwise` if that is not a single character.
CodePoint mapped_character(CodePoint code, int mapping, CodePoint otherwise) {
  std::array<CodePoint, 4> mapped{};
  int boundary = 0;
  const auto count = utf8proc_decompose_char(code, mapped.data(), mapped.size(),
                                             static_cast<utf8proc_option_t>(mapping), &boundary);
  return count == 1 ? mapped[0] : otherwise;
}

/// The text with its accents apart (UTF8PROC_DECOMPOSE) or on their letters (UTF8PROC_COMPOSE). Text that is
/// longer than any label stays as it is, since sorting a long run of accents takes quadratic time.
std::string normalised(std::string text, utf8proc_option_t form) {
  if (text.size() > 3 * kMaxLabelBytes) return text;
  utf8proc_uint8_t* bytes = nullptr;
  const auto length = utf8proc_map(utf8_bytes(text), std::ssize(text), &bytes, form);
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(bytes, std::free);
  if (length == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  return length < 0 ? text : std::string(bytes, bytes + length);
}

/// Equal for texts that differ only in letter case, width or the coding of accents.
std::string caseless(std::string_view text) {
  return lower_case(normalised(narrowed(text), UTF8PROC_DECOMPOSE));
}

}  // namespace

// Unicode's other compatibility mappings would join labels that differ to the eye, such as M2 and M².
std::string narrowed(std::string_view text) {
  return with_characters_replaced(text, [](CodePoint code) -> CodePoint {
    if (code == U'\u2212') return '-';
    if (code == U'\u2019') return '\'';
    const bool is_wide = utf8proc_get_property(code)->decomp_type == UTF8PROC_DECOMP_TYPE_WIDE;
    return is_wide ? mapped_character(code, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, code) : code;
  });
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

bool has_digit(std::string_view text) { return std::ranges::any_of(text, is_digit); }

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower)
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  if (is_ascii(lower)) return lower;
  // No letter is folded into two, which would make "Maße" and "Masse" one word.
  return with_characters_replaced(lower, [](CodePoint code) {
    return mapped_character(code, UTF8PROC_CASEFOLD, utf8proc_tolower(code));
  });
}

bool is_one_of(std::string_view word, std::string_view words) {
  if (word.empty() || contains(word, " ")) return false;
  for (std::size_t at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) return true;
  }
  return false;
}

std::string tidy(std::string text) {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size();) {
    const char first = text[at];
    const bool plain = first != '\0' && first != '\x1A' && first != '\x1B' && first != '\xC2' &&
                       first != '\xE2' && first != '\xE3' && first != '\xEF';
    const std::string_view rest(text.data() + at, text.size() - at);
    if (const std::size_t space = plain ? 0 : odd_space(rest)) {
      text[kept++] = ' ';
      at += space;
    } else if (const std::size_t hidden = plain ? 0 : invisible(rest)) {
      at += hidden;
    } else {
      text[kept++] = text[at++];
    }
  }
  text.resize(kept);
  return text;
}

std::string label_key(std::string_view label) {
  std::string key;
  label = trim(label);
  for (const char letter : is_ascii(label) ? lower_case(label) : caseless(label))
    if (!is_space(letter) || !key.ends_with(' ')) key += is_space(letter) ? ' ' : letter;
  const std::size_t mark = key.find_first_not_of("0123456789");
  if (mark != std::string::npos && mark > 0 && mark + 1 < key.size() && is_any(key[mark], ".,") &&
      key.find_first_not_of('0', mark + 1) == std::string::npos)
    key.resize(mark);
  return key;
}

std::string folded(std::string_view text) {
  if (is_ascii(text)) return lower_case(text);
  // Only the block of combining accents goes. The marks of other scripts, such as kana, make other letters.
  const auto drop_accent = [](CodePoint code) { return code >= 0x300 && code < 0x370 ? kDropped : code; };
  return normalised(with_characters_replaced(caseless(text), drop_accent), UTF8PROC_COMPOSE);
}

bool natural_less(std::string_view left, std::string_view right) {
  while (!left.empty() && !right.empty()) {
    if (is_digit(left[0]) && is_digit(right[0])) {
      const std::string_view first = take_digits(left);
      const std::string_view second = take_digits(right);
      if (first != second)
        return first.size() != second.size() ? first.size() < second.size() : first < second;
    } else if (left[0] != right[0]) {
      return left.substr(0, 1) < right.substr(0, 1);
    } else {
      left.remove_prefix(1);
      right.remove_prefix(1);
    }
  }
  return left.empty() && !right.empty();
}

std::string skeleton(std::string_view text) {
  std::string shape;
  for (const char letter : lower_case(text))
    if (!is_space(letter) && (!is_digit(letter) || !shape.ends_with('#')))
      shape += is_digit(letter) ? '#' : letter;
  return shape;
}

std::string quote(std::string_view text) {
  std::size_t shown = std::min<std::size_t>(text.size(), 60);
  while (shown > 0 && shown < text.size() && (text[shown] & 0xC0) == 0x80) --shown;
  std::string quoted = "'";
  for (const char letter : text.substr(0, shown))
    quoted += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
  return quoted + (shown < text.size() ? "...'" : "'");
}

std::string list_of(const std::vector<std::string>& names, std::size_t most) {
  std::string text;
  for (std::size_t index = 0; index < std::min(names.size(), most); ++index)
    text += (index == 0 ? "" : ", ") + names[index];
  return names.size() > most ? text + " and " + std::to_string(names.size() - most) + " more" : text;
}

}  // namespace blockshop::io
