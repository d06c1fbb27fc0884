#pragma once

#include <string>
#include <vector>

namespace blockshop::io {

struct ZipEntry {
  std::string name;
  std::string content;
};

/// The bytes of a zip archive. They do not depend on the time. Throws MachineError.
std::string zip_of(const std::vector<ZipEntry>& entries);

}  // namespace blockshop::io
