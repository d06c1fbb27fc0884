#include "io/sheets/zip_writer.hpp"

#include <zip.h>

#include <ctime>
#include <memory>

#include "blockshop/error.hpp"

namespace blockshop::io {

std::string zip_of(const std::vector<ZipEntry>& entries) {
  // A plan is rewritten during a run, so speed counts for more than size.
  constexpr int kCompressionLevel = 2;
  const auto require = [](bool succeeded) {
    if (!succeeded) throw MachineError("cannot pack the workbook: out of memory");
  };
  using ZipSource = std::unique_ptr<zip_source_t, void (*)(zip_source_t*)>;
  const ZipSource buffer(zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
  require(buffer != nullptr);
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive(zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr),
                                                   zip_discard);
  require(archive != nullptr);
  zip_source_keep(buffer.get());

  std::tm fixed_day{.tm_hour = 12, .tm_mday = 1, .tm_year = 100, .tm_isdst = -1};
  const std::time_t modified = std::mktime(&fixed_day);
  for (const auto& [name, content] : entries) {
    zip_source_t* source = zip_source_buffer(archive.get(), content.data(), content.size(), 0);
    require(source != nullptr);
    const zip_int64_t index = zip_file_add(archive.get(), name.c_str(), source, 0);
    if (index < 0) zip_source_free(source);
    require(index >= 0 &&
            zip_set_file_compression(archive.get(), index, ZIP_CM_DEFLATE, kCompressionLevel) == 0 &&
            zip_file_set_mtime(archive.get(), index, modified, 0) == 0);
  }
  // Closing frees the archive, unless it fails.
  zip_t* const closing = archive.release();
  if (zip_close(closing) != 0) archive.reset(closing);
  require(archive == nullptr);

  zip_stat_t packed;
  require(zip_source_stat(buffer.get(), &packed) == 0 && zip_source_open(buffer.get()) == 0);
  std::string bytes(packed.size, '\0');
  const zip_int64_t read = zip_source_read(buffer.get(), bytes.data(), bytes.size());
  zip_source_close(buffer.get());
  require(read == std::ssize(bytes));
  return bytes;
}

}  // namespace blockshop::io
