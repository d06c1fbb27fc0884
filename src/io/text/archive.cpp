#include "io/text/archive.hpp"

#include <zip.h>

#include <algorithm>
#include <array>

#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

constexpr std::size_t kMaxEntries = 10'000;

/// libzip takes memory for each entry as it opens an archive, so their marks are counted first.
std::size_t count_entries(std::string_view bytes) {
  constexpr std::string_view kMark = "PK\x01\x02";
  std::size_t count = 0;
  for (std::size_t at = bytes.find(kMark); at != std::string_view::npos; at = bytes.find(kMark, at + 1))
    ++count;
  return count;
}

}  // namespace

Archive::Archive(const Source& source, std::string_view bytes) : source_(source), zip_(nullptr, zip_discard) {
  source.limit(0, count_entries(bytes), kMaxEntries, "files in a zip archive");
  zip_source_t* buffer = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (buffer == nullptr) throw std::bad_alloc();
  zip_.reset(zip_open_from_source(buffer, ZIP_RDONLY, nullptr));
  if (zip_) return;
  zip_source_free(buffer);
  source.fail(0, "the workbook or zip archive is damaged or cut short");
}

std::vector<std::string> Archive::names() const {
  std::vector<std::string> names;
  for (zip_int64_t index = 0; index < zip_get_num_entries(zip_.get(), 0); ++index)
    if (const char* name = zip_get_name(zip_.get(), index, 0)) names.emplace_back(name);
  return names;
}

bool Archive::has(const std::string& name) const {
  return zip_name_locate(zip_.get(), name.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Archive::read(const std::string& name, std::size_t most,
                   const std::function<void(std::string_view)>& take) const {
  const auto damaged = [&](const char* cause) {
    source_.fail(0, "cannot unpack {}: {}", quote(name), cause);
  };
  zip_stat_t stated;
  if (zip_stat(zip_.get(), name.c_str(), ZIP_FL_NOCASE, &stated) != 0) damaged(zip_strerror(zip_.get()));
  unpacked_ += std::min<zip_uint64_t>(stated.size, most + 1);
  source_.limit(0, unpacked_, most, "bytes once unpacked");
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(zip_.get(), stated.index, 0),
                                                               zip_fclose);
  if (!file) damaged(zip_strerror(zip_.get()));
  std::array<char, 1 << 16> chunk;
  for (zip_uint64_t left = stated.size;;) {
    const zip_int64_t size = zip_fread(file.get(), chunk.data(), chunk.size());
    if (size < 0) damaged(zip_file_strerror(file.get()));
    if (size == 0) return;
    if (static_cast<zip_uint64_t>(size) > left) damaged("it is larger than the archive says");
    left -= size;
    take({chunk.data(), static_cast<std::size_t>(size)});
  }
}

}  // namespace blockshop::io
