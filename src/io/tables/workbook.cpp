#include "io/tables/workbook.hpp"

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <map>

#include "io/tables/time_units.hpp"
#include "io/text/limits.hpp"
#include "io/text/number.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "io/text/xml.hpp"

namespace blockshop::io {
namespace {

enum class Shown : char { number, time, date, time_or_date };

struct CellFormat {
  Shown shown = Shown::number;
  std::string_view time_unit{};  ///< The unit of time in a format such as 0 "min".
};

struct Link {
  std::string type;
  std::string part;
};

/// What a part refers to, by id. The package itself is the part "".
std::map<std::string, Link> links_of(const Source& source, const Archive& archive, const std::string& part) {
  const std::string folder = part.substr(0, part.rfind('/') + 1);
  std::map<std::string, Link> links;
  parse_xml(source, archive, folder + "_rels/" + part.substr(folder.size()) + ".rels",
            {[&](const XmlTag& tag) {
              if (tag.name != "Relationship") return;
              source.limit(0, links.size(), kMaxNames, "parts in a workbook");
              const std::string target(tag["Target"]);
              links[std::string(tag["Id"])] = {std::string(tag["Type"].substr(tag["Type"].rfind('/') + 1)),
                                               target.starts_with('/') ? target.substr(1) : folder + target};
            }});
  return links;
}

std::string part_of_type(const std::map<std::string, Link>& links, std::string_view type) {
  for (const auto& [id, link] : links)
    if (link.type == type) return link.part;
  return {};
}

CellFormat format_by_code(std::string_view code) {
  std::string letters;
  std::string literal;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const bool is_elapsed = code[at] == '[' && at + 1 < code.size() && is_any(code[at + 1], "hmsHMS");
    if (code[at] == '"' || (code[at] == '[' && !is_elapsed)) {
      const std::size_t end = std::min(code.size(), code.find(code[at] == '"' ? '"' : ']', at + 1));
      if (code[at] == '"') literal += code.substr(at + 1, end - at - 1);
      at = end;
    } else if (is_any(code[at], "\\_*")) {
      if (code[at] == '\\') literal += code.substr(at + 1, 1);
      ++at;
    } else {
      letters += static_cast<char>(code[at] | ' ');
      literal += ' ';
    }
  }
  if (letters.find_first_of("dy") != std::string::npos)
    return {Shown::date, contains(letters, "h") ? kShowsTimeOfDay : ""};
  if (letters.find_first_of("hms") != std::string::npos) return {Shown::time};
  const std::string_view words = trim(literal);
  const std::string_view time_unit = time_unit_named(words.substr(0, words.find(' ')));
  return {Shown::number, time_unit.empty() ? time_unit_in(words) : time_unit};
}

/// Loads the number format of each cell style. The built-in formats are those of ECMA-376, part 1, 18.8.30.
std::vector<CellFormat> load_styles(const Source& source, const Archive& archive, const std::string& part) {
  std::vector<CellFormat> styles;
  if (!archive.has(part)) return styles;
  std::map<Time, CellFormat> formats;
  for (const int id : {14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 81})
    formats[id] = {Shown::date};
  for (const int id : {22, 77}) formats[id] = {Shown::date, kShowsTimeOfDay};
  for (const int id : {18, 19, 20, 21, 32, 33, 45, 46, 47, 75, 76, 78, 79, 80}) formats[id] = {Shown::time};
  // Other built-in formats are times in Chinese, and dates in Japanese and Korean.
  for (const int id : {34, 35, 52, 53, 55, 56}) formats[id] = {Shown::time_or_date};
  std::string list;
  parse_xml(source, archive, part, {[&](const XmlTag& tag) {
              const Time id = parse_whole(tag["numFmtId"]).value_or(0);
              source.limit(0, formats.size() + styles.size(), kMaxRows, "styles");
              if (is_one_of(tag.name, "numFmts cellXfs cellStyleXfs dxfs")) list = tag.name;
              if (tag.name == "numFmt" && list == "numFmts") formats[id] = format_by_code(tag["formatCode"]);
              if (tag.name == "xf" && list == "cellXfs") styles.push_back(formats[id]);
            }});
  return styles;
}

/// Joins the runs of a text, without their phonetic guides.
class RichText {
 public:
  void start(std::string_view tag) { in_guide_ |= tag == "rPh"; }
  void end(const Source& source, std::string_view tag, std::string_view text) {
    if (tag == "rPh") in_guide_ = false;
    if (tag == "v" || (tag == "t" && !in_guide_)) text_ += text;
    source.limit(0, text_.size(), 1 << 20, "bytes in a cell");
  }
  std::string take() {
    // Excel writes control characters as _x000D_.
    std::string text;
    for (std::size_t at = 0; at < text_.size(); ++at) {
      const std::string_view rest = std::string_view(text_).substr(at, 7);
      const bool is_escape =
          rest.size() == 7 && rest.ends_with('_') && (rest.starts_with("_x000") || rest.starts_with("_x001"));
      if (!is_escape) text += text_[at];
      if (is_escape && rest.starts_with("_x001B")) text += '\x1B';
      if (is_escape) at += 6;
    }
    text_.clear();
    return tidy(std::move(text));
  }

 private:
  std::string text_;
  bool in_guide_ = false;
};

class SharedStrings {
 public:
  SharedStrings(const Source& source, const Archive& archive, const std::string& part) {
    if (!archive.has(part)) return;
    RichText text;
    parse_xml(source, archive, part,
              {[&](const XmlTag& tag) { text.start(tag.name); },
               [&](std::string_view tag, std::string_view content) {
                 text.end(source, tag, content);
                 if (tag != "si") return;
                 all_ += text.take();
                 starts_.push_back(all_.size());
                 source.limit(0, all_.size(), kMaxFileBytes, "bytes of text");
                 source.limit(0, starts_.size(), kMaxValues, "cells");
               }});
  }

  std::optional<std::string_view> find(std::string_view index) const {
    const Time at = parse_whole(index).value_or(-1);
    if (at < 0 || at + 1 >= std::ssize(starts_)) return std::nullopt;
    return std::string_view(all_).substr(starts_[at], starts_[at + 1] - starts_[at]);
  }

 private:
  std::string all_;
  std::vector<std::uint32_t> starts_{0};
};

std::string clock_text(long long seconds) {
  return fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

/// Spells a date such as "2026-03-01", with the time of day unless that is midnight.
std::string date_text(double days, std::chrono::sys_days epoch) {
  const long long seconds = std::llround(days * 86'400);
  const std::chrono::year_month_day date(epoch + std::chrono::days(seconds / 86'400));
  return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()),
                     seconds % 86'400 == 0 ? "" : " " + clock_text(seconds % 86'400));
}

/// A stored number as the user sees it. Excel stores 17 digits and shows 15.
std::string number_text(const std::string& stored, Shown shown, std::chrono::sys_days epoch) {
  double value = 0;
  if (shown == Shown::number && std::ranges::all_of(stored, is_digit)) return stored;
  if (std::from_chars(stored.data(), stored.data() + stored.size(), value).ptr !=
      stored.data() + stored.size())
    return stored;
  if (shown == Shown::time_or_date) shown = value < 366 ? Shown::time : Shown::date;
  if (shown == Shown::date) return value >= 0 && value < 3e6 ? date_text(value, epoch) : "####";
  if (shown == Shown::number || !(value >= 0 && value < 1e6)) return fmt::format("{:.15g}", value);
  const long long seconds = std::llround(value * 86'400);
  if (std::abs(value * 86'400 - static_cast<double>(seconds)) > 1e-4)
    return fmt::format("time {:.15g}", value);
  return clock_text(seconds);
}

/// The column of a reference such as "AB12", from 0. -1 if it has none.
int column_of(std::string_view reference) {
  int column = 0;
  for (const char letter : reference.substr(0, 4))
    if (letter >= 'A' && letter <= 'Z') column = column * 26 + letter - 'A' + 1;
  return column - 1;
}

/// Records a range of merged cells, such as "C3:C4".
void add_merged_cells(std::string_view range, Grid& grid) {
  const auto row_of = [](std::string_view reference) {
    reference.remove_prefix(std::min(reference.size(), reference.find_first_of("0123456789")));
    return static_cast<int>(std::clamp<Time>(parse_whole(reference).value_or(0), 0, kMaxRows));
  };
  const std::string_view first = range.substr(0, range.find(':'));
  grid.merge(column_of(first), row_of(first), row_of(range.substr(range.find(':') + 1)));
}

/// The counts that are held to limits over all sheets together.
struct WorkbookCounts {
  std::size_t merges = 0;
  std::size_t zero_formulas = 0;
  std::size_t other_formulas = 0;
};

/// `distrusts_zeros` says that a formula's saved 0 only stands in for its value.
void load_sheet(const Archive& archive, const std::string& part, const SharedStrings& strings,
                const std::vector<CellFormat>& styles, std::chrono::sys_days epoch, Grid& grid,
                bool distrusts_zeros, WorkbookCounts& counts) {
  const Source& source = grid.source();
  int row = 0;
  int column = -1;
  std::string type;
  CellFormat format;
  bool has_formula = false;
  RichText content;
  const auto start = [&](const XmlTag& tag) {
    content.start(tag.name);
    has_formula |= tag.name == "f";
    if (tag.name == "row") {
      row = static_cast<int>(std::clamp<Time>(parse_whole(tag["r"]).value_or(row + 1), 1, kMaxRows));
      column = -1;
    } else if (tag.name == "c") {
      column = std::max(column + 1, column_of(tag["r"]));
      source.limit(row, column + 1, kMaxColumns, "columns");
      type = tag["t"];
      const Time style = parse_whole(tag["s"]).value_or(0);
      format = style >= 0 && style < std::ssize(styles) ? styles[style] : CellFormat{};
      has_formula = false;
      content.take();
    } else if (tag.name == "mergeCell") {
      source.limit(0, ++counts.merges, kMaxRows, "merged ranges");
      add_merged_cells(tag["ref"], grid);
    }
  };
  const auto end = [&](std::string_view tag, std::string_view inside) {
    content.end(source, tag, inside);
    if (tag == "row") grid.end_row(row);
    if (tag != "c") return;
    std::string text = content.take();
    if (has_formula) ++(text == "0" ? counts.zero_formulas : counts.other_formulas);
    if (has_formula && (text.empty() ? type != "str" : text == "0" && distrusts_zeros))
      text = kUnsavedFormula;
    if (text.empty()) return;
    const bool typed = type.empty() || type == "n";
    if (typed) text = number_text(text, format.shown, epoch);
    if (type == "b") text = text == "0" ? "FALSE" : "TRUE";
    const std::optional<std::string_view> shared = type == "s" ? strings.find(text) : std::string_view(text);
    if (!shared) source.fail(row, "the workbook is damaged: a cell refers to a text that is not there");
    while (grid.open_cells() < column) grid.add({}, row);
    grid.add({*shared, typed, typed ? format.time_unit : ""}, row);
  };
  parse_xml(source, archive, part, {start, end});
}

}  // namespace

std::vector<Sheet> load_workbook(const Source& source, std::string_view bytes) {
  const Archive archive(source, bytes);
  const std::string workbook = part_of_type(links_of(source, archive, ""), "officeDocument");
  if (!contains(workbook, "workbook")) source.fail(0, "this document is not an Excel workbook");
  const std::map<std::string, Link> links = links_of(source, archive, workbook);
  std::vector<Sheet> sheets;
  std::vector<std::string> parts;
  std::chrono::sys_days epoch = std::chrono::year(1899) / 12 / 30;
  bool distrusts_zeros = false;
  parse_xml(source, archive, workbook, {[&](const XmlTag& tag) {
              distrusts_zeros |= is_one_of(tag["fullCalcOnLoad"], "1 true");
              if (is_one_of(tag["date1904"], "1 true")) epoch = std::chrono::year(1904) / 1 / 1;
              const auto link = links.find(std::string(tag["id"]));
              if (tag.name != "sheet" || link == links.end()) return;
              source.limit(0, sheets.size() + 1, kMaxSheets, "sheets");
              const std::string name(tag["name"]);
              sheets.push_back({name, contains(tag["state"], "idden"), Grid(source.sheet(name))});
              parts.push_back(link->second.part);
            }});
  const SharedStrings strings(source, archive, part_of_type(links, "sharedStrings"));
  const std::vector<CellFormat> styles = load_styles(source, archive, part_of_type(links, "styles"));
  const auto load_sheets = [&] {
    WorkbookCounts counts;
    std::size_t cells = 0;
    std::size_t text = 0;
    for (std::size_t index = 0; index < sheets.size(); ++index) {
      Grid& grid = sheets[index].grid = Grid(source.sheet(sheets[index].name));
      grid.epoch_day = static_cast<int>(epoch.time_since_epoch().count());
      load_sheet(archive, parts[index], strings, styles, epoch, grid, distrusts_zeros, counts);
      source.limit(0, cells += grid.values(), kMaxValues, "cells");
      source.limit(0, text += grid.bytes(), kMaxFileBytes, "bytes of text");
    }
    return counts;
  };
  // Libraries that write formulas cannot calculate them, and save 0 for all. Not every such library marks the
  // file.
  if (const WorkbookCounts counts = load_sheets(); !distrusts_zeros && counts.zero_formulas > 1 &&
                                                   counts.other_formulas == 0 &&
                                                   part_of_type(links, "calcChain").empty()) {
    distrusts_zeros = true;
    load_sheets();
  }
  return sheets;
}

}  // namespace blockshop::io
