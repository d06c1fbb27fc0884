#pragma once

#include <bit>
#include <string_view>

namespace blockshop {

struct Character {
  char32_t code;
  std::string_view utf8;
};

inline constexpr Character kReplacementCharacter{0xFFFD, "\uFFFD"};

/// Removes the first character from the text. Bad UTF-8, U+FFFE and U+FFFF come out as U+FFFD.
inline Character take_utf8(std::string_view& text) {
  constexpr char32_t kLeastCode[] = {0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text.front());
  const std::size_t wanted = std::countl_one(lead);
  char32_t code = lead & (0x7F >> wanted);
  std::size_t length = 1;
  for (; length < wanted && length < text.size() && (text[length] & 0xC0) == 0x80; ++length)
    code = code << 6 | (text[length] & 0x3F);
  const std::string_view bytes = text.substr(0, length);
  text.remove_prefix(length);

  const bool well_formed =
      wanted == 0 || (wanted >= 2 && wanted <= 4 && length == wanted && code >= kLeastCode[wanted]);
  const bool exists =
      code < 0xD800 || (code >= 0xE000 && code < 0xFFFE) || (code >= 0x10000 && code < 0x110000);
  return well_formed && exists ? Character{code, bytes} : kReplacementCharacter;
}

}  // namespace blockshop
