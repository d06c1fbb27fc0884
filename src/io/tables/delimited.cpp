#include "io/tables/delimited.hpp"

#include <algorithm>
#include <map>

#include "io/text/limits.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

constexpr std::size_t kMostSampled = 1 << 20;

char declared_delimiter(std::string_view text) {
  std::string_view first = take_line(text);
  if (first.starts_with('"')) first.remove_prefix(1);
  return first.size() > 4 && lower_case(first.substr(0, 4)) == "sep=" ? first[4] : '\0';
}

class Splitter {
 public:
  Splitter(const Source& source, std::string_view text, char delimiter)
      : grid_(source), rest_(text), delimiter_(delimiter) {
    grid_.delimiter = delimiter;
    if (declared_delimiter(text) == 0) return;
    take_line(rest_);
    ++line_;
  }

  Grid split(int most_rows) && {
    while (!rest_.empty() && grid_.rows() < most_rows) {
      if (rest_[0] != '\n' && !add_wrapped_row()) add_row();
      if (!rest_.empty()) rest_.remove_prefix(1);
      ++line_;
    }
    return std::move(grid_);
  }

 private:
  /// A spreadsheet that expects another delimiter puts each row in one cell, and may save that in quotes.
  bool add_wrapped_row() {
    if (!rest_.starts_with('"') || by_spaces()) return false;
    std::string_view after = rest_;
    const std::string_view whole = take_line(after);
    if (whole.size() < 2 || !whole.ends_with('"')) return false;
    std::string inside;
    for (std::size_t at = 1; at + 1 < whole.size(); ++at) {
      if (whole[at] == '"' && (++at + 1 == whole.size() || whole[at] != '"')) return false;
      inside += whole[at];
    }
    // A title or a remark has fewer delimiters than the row above, or a space after them.
    const int least = std::max(2, grid_.rows() == 0 ? 0 : grid_.width(grid_.rows() - 1) - 1);
    if (std::ranges::count(inside, delimiter_) < least || inside[inside.find(delimiter_) + 1] == ' ')
      return false;
    after = rest_.substr(whole.size());
    rest_ = inside;
    add_row();
    rest_ = after;
    return true;
  }

  void add_row() {
    const int line = line_;
    do grid_.add({next_cell()}, line);
    while (skip_delimiter());
    grid_.end_row(line);
  }

  bool by_spaces() const { return delimiter_ == ' ' || delimiter_ == kAligned; }

  bool at_delimiter(std::size_t at) const {
    const char letter = rest_[at];
    if (!by_spaces()) return letter == delimiter_;
    return letter == '\t' || (letter == ' ' && (delimiter_ == ' ' || rest_.substr(at).starts_with("  ")));
  }

  bool skip_delimiter() {
    if (rest_.empty() || rest_[0] == '\n') return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view unquoted() {
    std::size_t end = 0;
    while (end < rest_.size() && rest_[end] != '\n' && !at_delimiter(end)) ++end;
    const std::string_view cell = rest_.substr(0, end);
    rest_.remove_prefix(end);
    return trim(cell);
  }

  std::string_view next_cell() {
    while (rest_.starts_with(' ') || (delimiter_ != '\t' && rest_.starts_with('\t'))) rest_.remove_prefix(1);
    if (!rest_.starts_with('"')) return unquoted();
    // A quote that does not enclose the whole cell is taken as text, so that it cannot swallow later rows.
    const std::string_view start = rest_;
    std::size_t close = rest_.find('"', 1);
    while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\""))
      close = rest_.find('"', close + 2);
    if (close != std::string_view::npos) rest_.remove_prefix(close + 1);
    if (close == std::string_view::npos || !unquoted().empty()) {
      rest_ = start;
      return unquoted();
    }
    content_.clear();
    for (std::size_t at = 1; at < close; at += start[at] == '"' ? 2 : 1) content_ += start[at];
    line_ += static_cast<int>(std::ranges::count(content_, '\n'));
    return content_;
  }

  Grid grid_;
  std::string_view rest_;
  char delimiter_;
  int line_ = 1;
  std::string content_;
};

int regular_cells(const Grid& grid) {
  std::map<int, int> cells_by_width;
  int most = 0;
  for (int row = 0; row < grid.rows(); ++row)
    if (const int width = grid.width(row); width > 1) most = std::max(most, cells_by_width[width] += width);
  // Spaces are in every text, so they count only where nothing else splits it.
  return grid.delimiter == ' ' || grid.delimiter == kAligned ? std::min(most, 1) : most;
}

}  // namespace

Grid sample_delimited(const Source& source, std::string_view text,
                      const std::function<int(const Grid&)>& score) {
  const char declared = declared_delimiter(text);
  const std::string delimiters =
      declared != 0 ? std::string{declared} : std::string{',', ';', '\t', '|', kAligned, ' '};
  Grid best(source);
  std::pair<int, int> best_rating{-1, 0};
  for (const char delimiter : delimiters) {
    Grid grid = Splitter(source, text.substr(0, kMostSampled), delimiter).split(kMaxTitleRows + 5);
    const std::pair rating{score(grid), regular_cells(grid)};
    if (rating <= best_rating) continue;
    best = std::move(grid);
    best_rating = rating;
  }
  return best;
}

Grid split_delimited(const Source& source, std::string_view text, char delimiter) {
  return Splitter(source, text, delimiter).split(kMaxRows + 1);
}

}  // namespace blockshop::io
