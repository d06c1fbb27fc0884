#include "io/text/bytes.hpp"

#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "io/text/archive.hpp"
#include "io/text/limits.hpp"

namespace blockshop::io {
namespace {

using Chunk = std::array<char, 1 << 16>;

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

std::string gunzip(const Source& source, std::string& packed) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_in = packed.size();
  std::string bytes;
  for (Chunk chunk;;) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) source.fail(0, "the gzip data is damaged or cut short");
    const std::size_t size = chunk.size() - stream.avail_out;
    source.limit(0, bytes.size() + size, kMaxFileBytes, "bytes once unpacked");
    bytes.append(chunk.data(), size);
    if (status != Z_STREAM_END) continue;
    // Several gzip files in a row are one. Tapes and some tools pad with zeros.
    if (packed.find_first_not_of('\0', packed.size() - stream.avail_in) == std::string::npos) return bytes;
    inflateReset(&stream);
  }
}

std::vector<std::string> files_in(const Source& source, const Archive& archive) {
  std::vector<std::string> names = archive.names();
  std::erase_if(names,
                [](const std::string& name) { return name.ends_with('/') || name.starts_with("__MACOSX/"); });
  if (archive.has("content.xml") || archive.has("xl/workbook.bin") || archive.has("Index/Document.iwa"))
    source.fail(0, "this kind of spreadsheet cannot be read; save it as .xlsx or CSV");
  return names;
}

std::string only_file(const Source& source, const Archive& archive) {
  const std::vector<std::string> names = files_in(source, archive);
  if (names.size() != 1)
    source.fail(0, "the zip archive holds {} files and is no Excel workbook; unpack the one to read",
                names.size());
  std::string bytes;
  archive.read(names[0], kMaxFileBytes, [&](std::string_view chunk) { bytes += chunk; });
  return bytes;
}

}  // namespace

std::string display_name(const std::filesystem::path& file) {
  return file == "-" ? "standard input" : file.string();
}

std::string load_bytes(const Source& source, const std::filesystem::path& file) {
  const auto cause = [] { return std::generic_category().message(errno); };
  const auto close = [](std::FILE* stream) { std::fclose(stream); };
  const std::unique_ptr<std::FILE, decltype(close)> opened(file == "-" ? nullptr
                                                                       : std::fopen(file.c_str(), "rbe"));
  if (file != "-" && !opened) source.fail(0, "cannot be opened: {}", cause());
  std::FILE* stream = opened ? opened.get() : stdin;

  std::string bytes;
  std::error_code unknown;
  if (const std::uintmax_t size = opened ? std::filesystem::file_size(file, unknown) : 0; !unknown) {
    source.limit(0, size, kMaxFileBytes, "bytes in a file");
    bytes.reserve(size);
  }
  for (Chunk chunk; std::feof(stream) == 0;) {
    const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), stream);
    if (std::ferror(stream) != 0) source.fail(0, "cannot be read: {}", cause());
    source.limit(0, bytes.size() + size, kMaxFileBytes, "bytes in a file");
    bytes.append(chunk.data(), size);
  }
  return bytes;
}

bool is_workbook(const Source& source, std::string_view bytes) {
  if (!is_zip(bytes)) return false;
  const Archive archive(source, bytes);
  return archive.has("_rels/.rels") && !archive.has("xl/workbook.bin");
}

std::string unpack(const Source& source, std::string bytes, Several several) {
  // Browsers sometimes pack a .gz once more.
  constexpr int kMostLayers = 2;
  for (int layers = 0; is_gzip(bytes) || is_zip(bytes); ++layers) {
    if (is_workbook(source, bytes)) break;
    if (several == Several::kept && is_zip(bytes) && files_in(source, Archive(source, bytes)).size() > 1)
      break;
    source.limit(0, layers + 1, kMostLayers, "layers of compression");
    std::string inner = is_gzip(bytes) ? gunzip(source, bytes) : only_file(source, Archive(source, bytes));
    bytes = std::move(inner);
  }
  return bytes;
}

}  // namespace blockshop::io
