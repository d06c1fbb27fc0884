#include "io/tables/column_sample.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "io/tables/headings.hpp"
#include "io/tables/time_units.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

constexpr int kSampledRows = 2'000;
constexpr std::size_t kSampledBytes = 100;

}  // namespace

ColumnSample::ColumnSample(const Grid& grid, int heading_row) : grid_(grid) {
  for (int row = heading_row + 1; row < std::min(grid.rows(), heading_row + kSampledRows); ++row) {
    const bool is_heading = heading_row >= 0 && grid.text(row, 1) == grid.text(heading_row, 1) &&
                            grid.text(row, 0) == grid.text(heading_row, 0);
    const bool is_repeated = !rows_.empty() && grid.are_equal(row, rows_.back());
    if (grid.filled(row) > 1 && !is_heading && !is_repeated && !names_a_total(grid.text(row, 0)) &&
        !(row == heading_row + 1 && is_row_of_time_units(grid, row)))
      rows_.push_back(row);
  }
}

const std::vector<std::string_view>& ColumnSample::values(int column) const {
  const auto [entry, is_new] = values_.try_emplace(column);
  if (!is_new) return entry->second;
  std::string_view value;
  for (const int row : rows_) {
    if (const std::string_view text = grid_.text(row, column); !is_blank(text) && !is_ditto(text))
      value = text.substr(0, kSampledBytes);
    entry->second.push_back(value);
  }
  return entry->second;
}

bool ColumnSample::is_empty(int column) const {
  return std::ranges::all_of(rows_, [&](int row) { return is_blank(grid_.text(row, column)); });
}

bool ColumnSample::mostly(int column, bool (*holds)(std::string_view)) const {
  int balance = 0;
  for (const int row : rows_)
    if (const std::string_view text = grid_.text(row, column); !is_blank(text))
      balance += holds(text) ? 1 : -1;
  return balance > 0;
}

std::size_t ColumnSample::distinct(Key columns) const {
  std::vector<std::string> keys(rows_.size());
  for (const int column : columns) {
    const std::vector<std::string_view>& texts = values(column);
    for (std::size_t index = 0; index < keys.size(); ++index) (keys[index] += texts[index]) += '\0';
  }
  return std::unordered_set<std::string_view>(keys.begin(), keys.end()).size();
}

bool ColumnSample::is_grouped(int column) const {
  std::vector<std::string_view> runs = values(column);
  runs.erase(std::unique(runs.begin(), runs.end()), runs.end());
  return runs.size() == distinct({column});
}

ColumnSample::Trend ColumnSample::trend(int column, int group_column) const {
  const std::vector<std::string_view>& texts = values(column);
  const std::vector<std::string_view>& groups = values(group_column);
  Trend trend;
  std::unordered_map<std::string_view, std::string_view> last;
  for (std::size_t index = 0; index < texts.size(); ++index) {
    std::string_view& before = last.try_emplace(groups[index], texts[index]).first->second;
    trend.rises += natural_less(before, texts[index]);
    trend.falls += natural_less(texts[index], before);
    before = texts[index];
  }
  return trend;
}

}  // namespace blockshop::io
