#include "report/text.hpp"

#include <bit>

namespace blockshop::gantt {
namespace {

constexpr std::string_view kEllipsis = "\u2026";
constexpr std::string_view kReplacement = "\uFFFD";

struct Character {
  char32_t code;
  std::string_view utf8;
};

/// Removes the first character from the text. Controls and bad UTF-8 come out as U+FFFD.
Character take_character(std::string_view& text) {
  constexpr char32_t kLeastCode[] = {0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text.front());
  const std::size_t wanted = std::countl_one(lead);
  char32_t code = lead & (0x7F >> wanted);
  std::size_t length = 1;
  for (; length < wanted && length < text.size() && (text[length] & 0xC0) == 0x80; ++length)
    code = code << 6 | (text[length] & 0x3F);
  const std::string_view bytes = text.substr(0, length);
  text.remove_prefix(length);

  if (lead == '\t' || lead == '\n' || lead == '\r') return {' ', " "};
  const bool well_formed =
      wanted == 0 || (wanted >= 2 && wanted <= 4 && length == wanted && code >= kLeastCode[wanted]);
  const bool printable = (code >= 0x20 && code < 0x7F) || (code >= 0xA0 && code < 0xD800) ||
                         (code >= 0xE000 && code < 0xFFFE) || (code >= 0x10000 && code < 0x110000);
  return well_formed && printable ? Character{code, bytes} : Character{0xFFFD, kReplacement};
}

/// In ems, for Helvetica and its likes.
double character_width(char32_t code) {
  if (code >= 0x2000) return 1;
  if (code >= 0x80) return 0.65;
  const auto among = [&](std::string_view set) { return set.find(static_cast<char>(code)) != set.npos; };
  if (among(" !'(),-./:;I[]fijlrt|")) return 0.31;
  if (among("%@MWmw")) return 0.92;
  return code >= 'A' && code <= 'Z' ? 0.72 : 0.56;
}

}  // namespace

std::string escape(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const auto [code, utf8] = take_character(text);
    escaped += code == '&'   ? "&amp;"
               : code == '<' ? "&lt;"
               : code == '>' ? "&gt;"
               : code == '"' ? "&quot;"
                             : utf8;
  }
  return escaped;
}

double text_width(std::string_view text, double font_size) {
  double ems = 0;
  while (!text.empty()) ems += character_width(take_character(text).code);
  return ems * font_size;
}

std::string shorten(std::string_view text, double font_size, double width) {
  const double room = width / font_size;
  std::string_view rest = text;
  std::size_t kept_bytes = 0;
  int kept = 0;
  for (double ems = 0; !rest.empty();) {
    ems += character_width(take_character(rest).code);
    if (ems > room) return kept < 2 ? "" : std::string(text.substr(0, kept_bytes)).append(kEllipsis);
    if (ems + text_width(kEllipsis, 1) <= room) {
      kept_bytes = text.size() - rest.size();
      ++kept;
    }
  }
  return std::string(text);
}

}  // namespace blockshop::gantt
