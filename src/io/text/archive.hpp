#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/source.hpp"

struct zip;

namespace blockshop::io {

inline bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

/// A zip archive in memory. The bytes must outlive it.
class Archive {
 public:
  Archive(const Source& source, std::string_view bytes);

  std::vector<std::string> names() const;
  bool has(const std::string& name) const;

  /// Hands over a file piece by piece. Fails once more than `most` bytes would have come from this archive.
  void read(const std::string& name, std::size_t most,
            const std::function<void(std::string_view)>& take) const;

 private:
  const Source& source_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  mutable std::size_t unpacked_ = 0;
};

}  // namespace blockshop::io
