#pragma once

#include <optional>
#include <string_view>

#include "io/shops/instance_file.hpp"
#include "io/tables/workbook.hpp"

namespace blockshop::io {

/// Reads OR-Library, Taillard, FJSPLIB or a flow shop. Nothing, if the text does not start a shop as they do.
std::optional<InstanceFile> read_numbers(const Source& source, std::string_view text);

/// Whether the text is rows of numbers, all equally long, and not huge.
bool is_bare_matrix(const Source& source, std::string_view text);

bool is_minizinc(std::string_view text);
InstanceFile read_minizinc(const Source& source, std::string_view text);

InstanceFile read_json(const Source& source, std::string_view text);

/// Reads the steps, and any tables of orders, machines and so on. Messages call each a `noun`, such as
/// "sheet".
InstanceFile read_sheets(const Source& source, const std::vector<Sheet>& sheets, std::string_view noun);

/// Reads a row per step, or a row per job with a route or with pairs of columns.
InstanceFile read_table(const Grid& grid, const std::string& name = {});

}  // namespace blockshop::io
