#include "io/text/text.hpp"

#include <algorithm>
#include <array>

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

/// A letter of Latin-1 becomes its base and a combining accent, as macOS may write it. Expects lower case.
std::string with_accents_apart(std::string_view text) {
  // From U+00E0: the base letters, and the accents as offsets from U+0300.
  constexpr std::string_view kBases = "aaaaaa-ceeeeiiii-nooooo--uuuuy-y";
  constexpr std::array<char, 32> kAccents{0, 1, 2, 3, 8, 10, 0, 39, 0, 1, 2, 8, 0, 1, 2, 8,
                                          0, 3, 0, 1, 2, 3,  8, 0,  0, 0, 1, 2, 8, 1, 0, 8};
  std::string apart;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool is_latin = text[at] == '\xC3' && at + 1 < text.size() && (text[at + 1] & 0xE0) == 0xA0;
    if (const int index = is_latin ? text[at + 1] & 0x1F : 0; is_latin && kBases[index] != '-') {
      apart += {kBases[index], '\xCC', static_cast<char>(0x80 | kAccents[index])};
      ++at;
    } else {
      apart += text[at];
    }
  }
  return apart;
}

}  // namespace

std::string narrowed(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::string_view three = text.substr(0, 3);
    const bool wide = three.size() == 3 && three >= "\uFF01" && three <= "\uFF5E";
    const bool special = wide || three == "\u2212" || three == "\u2019";
    plain += !special            ? text[0]
             : wide              ? static_cast<char>((three[1] & 1) * 64 + (three[2] & 0x3F) + ' ')
             : three == "\u2212" ? '-'
                                 : '\'';
    text.remove_prefix(special ? 3 : 1);
  }
  return plain;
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
  for (std::size_t at = 0; at < lower.size(); ++at) {
    if (lower[at] >= 'A' && lower[at] <= 'Z') lower[at] += 'a' - 'A';
    if (at == 0) continue;
    const auto byte = static_cast<unsigned char>(text[at]);
    const bool latin = text[at - 1] == '\xC3' && byte >= 0x80 && byte <= 0x9E && byte != 0x97;
    const bool cyrillic = text[at - 1] == '\xD0' && byte >= 0x90 && byte <= 0xAF;
    if (latin || (cyrillic && byte < 0xA0)) {
      lower[at] = static_cast<char>(byte + 0x20);
    } else if (cyrillic) {
      lower[at - 1] = '\xD1';
      lower[at] = static_cast<char>(byte - 0x20);
    }
  }
  return lower;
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
  for (const char letter :
       is_ascii(label) ? lower_case(label) : with_accents_apart(lower_case(narrowed(label))))
    if (!is_space(letter) || !key.ends_with(' ')) key += is_space(letter) ? ' ' : letter;
  const std::size_t mark = key.find_first_not_of("0123456789");
  if (mark != std::string::npos && mark > 0 && mark + 1 < key.size() && is_any(key[mark], ".,") &&
      key.find_first_not_of('0', mark + 1) == std::string::npos)
    key.resize(mark);
  return key;
}

std::string folded(std::string_view text) {
  if (is_ascii(text)) return lower_case(text);
  std::string plain = with_accents_apart(lower_case(narrowed(text)));
  for (std::size_t at = 0; (at = plain.find('\xCC', at)) != std::string::npos;) plain.erase(at, 2);
  return plain;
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
