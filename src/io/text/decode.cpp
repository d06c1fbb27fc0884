#include "io/text/decode.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "io/text/limits.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kSampleBytes = 4096;

int line_at(std::string_view text, std::size_t at) {
  return 1 + static_cast<int>(std::ranges::count(text.substr(0, at), '\n'));
}

void refuse_known_binaries(const Source& source, std::string_view bytes) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    source.fail(0, "this is an old .xls workbook, or one with a password; save it as plain .xlsx or as CSV");
  if (bytes.starts_with("%PDF-")) source.fail(0, "this is a PDF; save the table as .xlsx or CSV");
  for (const std::string_view magic :
       {"BZh9"sv, "\xFD\x37zXZ"sv, "\x28\xB5\x2F\xFD"sv, "7z\xBC\xAF"sv, "Rar!\x1A"sv})
    if (bytes.starts_with(magic))
      source.fail(0, "only gzip and zip are unpacked here; unpack the file first");
  if (bytes.size() > 512 && bytes.substr(257).starts_with("ustar"))
    source.fail(0, "this is a tar archive; unpack the file to read");
}

/// The name of a wide Unicode encoding that the bytes show, or nothing.
std::string wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::size_t size = std::min(bytes.size(), kSampleBytes);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < size; ++at) zeros[at % 2] += bytes[at] == '\0';
  if (zeros[1] > size / 4 && zeros[0] <= size / 32) return "UTF-16LE";
  if (zeros[0] > size / 4 && zeros[1] <= size / 32) return "UTF-16BE";
  return {};
}

std::string convert(const Source& source, std::string& bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    source.fail(0, "`--encoding` {} is not known; `iconv -l` lists the names", quote(encoding));
  const std::unique_ptr<void, int (*)(iconv_t)> cleanup(converter, iconv_close);
  std::string text;
  char* in = bytes.data();
  std::array<char, 1 << 16> chunk;
  for (std::size_t left = bytes.size(); left > 0;) {
    char* out = chunk.data();
    std::size_t room = chunk.size();
    const bool failed =
        iconv(converter, &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    source.limit(0, text.size() + chunk.size() - room, kMaxFileBytes, "bytes of text");
    text.append(chunk.data(), out);
    if (failed)
      source.fail(line_at(text, text.size()), "the text is not valid {}; name its encoding with `--encoding`",
                  encoding);
  }
  return text;
}

/// The length of the valid UTF-8 character at the start, or 0.
std::size_t utf8_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text[0]);
  if (first < 0x80) return 1;
  const std::size_t length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
  if (first < 0xC2 || first > 0xF4 || text.size() < length) return 0;
  for (std::size_t at = 1; at < length; ++at)
    if ((text[at] & 0xC0) != 0x80) return 0;
  const auto second = static_cast<unsigned char>(text[1]);
  const bool out_of_range = (first == 0xE0 && second < 0xA0) || (first == 0xED && second > 0x9F) ||
                            (first == 0xF0 && second < 0x90) || (first == 0xF4 && second > 0x8F);
  return out_of_range ? 0 : length;
}

unsigned windows_1252(unsigned char byte) {
  constexpr std::u16string_view kFrom0x80 = u"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
  return byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte;
}

/// Appends a character that takes two or three bytes.
void append_utf8(std::string& text, unsigned code) {
  if (code >= 0x800) text += static_cast<char>(0xE0 | code >> 12);
  text += static_cast<char>(code >= 0x800 ? 0x80 | (code >> 6 & 0x3F) : 0xC0 | code >> 6);
  text += static_cast<char>(0x80 | (code & 0x3F));
}

/// Keeps what is valid UTF-8, since a file that was edited on two systems holds both.
Decoded mend_utf8(const Source& source, std::string bytes) {
  const std::string_view all = bytes;
  std::size_t at = 0;
  for (std::size_t length = 0; at < all.size() && (length = utf8_length(all.substr(at))) > 0;) at += length;
  if (at == all.size()) return {std::move(bytes)};
  std::size_t size = at;
  for (std::size_t next = at; next < all.size();) {
    const std::size_t length = utf8_length(all.substr(next));
    size += length > 0 ? length : windows_1252(all[next]) >= 0x800 ? 3 : 2;
    source.limit(0, size, kMaxFileBytes, "bytes of text");
    next += std::max<std::size_t>(length, 1);
  }
  Decoded decoded{bytes.substr(0, at), line_at(all, at)};
  decoded.text.reserve(size);
  while (at < all.size()) {
    const std::size_t length = utf8_length(all.substr(at));
    if (length > 0) {
      decoded.text += all.substr(at, length);
    } else {
      const std::string_view run = all.substr(at, 4);
      if (decoded.guess_is_likely && run.size() == 4 &&
          std::ranges::all_of(run, [](unsigned char byte) { return byte > 0x80 && byte != 0xA0; }))
        decoded.guess_is_likely = false;
      append_utf8(decoded.text, windows_1252(all[at]));
    }
    at += std::max<std::size_t>(length, 1);
  }
  return decoded;
}

void unify_line_ends(std::string& text) {
  if (!contains(text, "\r")) return;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    // Python's csv module writes \r\r\n on Windows.
    if (text[at] == '\r' && (text[at + 1] == '\n' || (text[at + 1] == '\r' && text[at + 2] == '\n')))
      continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

bool looks_binary(std::string_view text) {
  const std::string_view sample = text.substr(0, kSampleBytes);
  const auto controls =
      std::ranges::count_if(sample, [](unsigned char byte) { return byte > 0 && byte < '\t'; });
  return controls > std::ssize(sample) / 100 + 1;
}

/// Blanks the fence around text that was copied from a README. Lines keep their numbers.
void drop_code_fence(std::string& text) {
  const std::string_view content = trim(text);
  if (!content.starts_with("```") || !content.ends_with("\n```")) return;
  const std::size_t start = content.data() - text.data();
  text.resize(start + content.size() - 3);
  text.erase(start, text.find('\n', start) - start);
}

}  // namespace

Decoded decode(const Source& source, std::string bytes) {
  refuse_known_binaries(source, bytes);
  std::string encoding = wide_encoding(bytes);
  if (encoding.empty() && !bytes.starts_with("\uFEFF")) encoding = source.options().encoding;
  if (!encoding.empty()) bytes = convert(source, bytes, encoding);
  if (looks_binary(bytes)) source.fail(0, "this is neither text nor an Excel workbook");
  if (bytes.starts_with("\uFEFF")) bytes.erase(0, 3);
  unify_line_ends(bytes);
  Decoded decoded = mend_utf8(source, std::move(bytes));
  drop_code_fence(decoded.text);
  if (trim(decoded.text).empty()) source.fail(0, "the file is empty");
  return decoded;
}

bool is_utf8(std::string_view text) {
  for (std::size_t length = 0; !text.empty() && (length = utf8_length(text)) > 0;) text.remove_prefix(length);
  return text.empty();
}

}  // namespace blockshop::io
