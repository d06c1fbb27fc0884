#include "report/text.hpp"

#include "support/utf8.hpp"

namespace blockshop::gantt {
namespace {

constexpr std::string_view kEllipsis = "\u2026";

/// Removes the first character from the text. Controls and bad UTF-8 come out as U+FFFD.
Character take_character(std::string_view& text) {
  const Character taken = take_utf8(text);
  if (taken.code == '\t' || taken.code == '\n' || taken.code == '\r') return {' ', " "};
  return taken.code < 0x20 || (taken.code >= 0x7F && taken.code < 0xA0) ? kReplacementCharacter : taken;
}

/// A character's width in ems, for Helvetica and similar fonts.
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
