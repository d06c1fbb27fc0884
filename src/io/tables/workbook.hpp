#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/tables/grid.hpp"

namespace blockshop::io {

struct Sheet {
  std::string name;
  bool hidden = false;
  Grid grid;
};

/// The sheets of an .xlsx file. A formula gives its saved value, and a cell shown as a time gives h:mm:ss.
std::vector<Sheet> load_workbook(const Source& source, std::string_view bytes);

}  // namespace blockshop::io
