#include "io/workbook.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "io/limits.hpp"
#include "io/number.hpp"
#include "io/text.hpp"
#include "io/xml.hpp"

namespace blockshop::io {
namespace {

enum class Shown : char { number, time, date };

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

Shown shown_by_code(std::string_view code) {
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const bool is_elapsed = code[at] == '[' && at + 1 < code.size() && is_any(code[at + 1], "hms");
    if (code[at] == '"' || (code[at] == '[' && !is_elapsed))
      at = std::min(code.size(), code.find(code[at] == '"' ? '"' : ']', at + 1));
    else if (is_any(code[at], "\\_*"))
      ++at;
    else
      letters += static_cast<char>(code[at] | ' ');
  }
  if (letters.find_first_of("dy") != std::string::npos) return Shown::date;
  return letters.find_first_of("hms") != std::string::npos ? Shown::time : Shown::number;
}

/// Per cell style. The built-in formats are those of ECMA-376, part 1, 18.8.30.
std::vector<Shown> load_styles(const Source& source, const Archive& archive, const std::string& part) {
  std::vector<Shown> styles;
  if (!archive.has(part)) return styles;
  std::map<Time, Shown> formats{{22, Shown::date}};
  for (const int id : {14, 15, 16, 17}) formats[id] = Shown::date;
  for (const int id : {18, 19, 20, 21, 45, 46, 47}) formats[id] = Shown::time;
  std::string list;
  parse_xml(source, archive, part, {[&](const XmlTag& tag) {
              const Time id = parse_whole(tag["numFmtId"]).value_or(0);
              source.limit(0, formats.size() + styles.size(), kMaxRows, "styles");
              if (is_one_of(tag.name, "numFmts cellXfs cellStyleXfs dxfs")) list = tag.name;
              if (tag.name == "numFmt" && list == "numFmts") formats[id] = shown_by_code(tag["formatCode"]);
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

/// A stored number as the user sees it. Excel stores 17 digits and shows 15.
std::string number_text(const std::string& stored, Shown shown) {
  double value = 0;
  if (shown == Shown::number && std::ranges::all_of(stored, is_digit)) return stored;
  if (std::from_chars(stored.data(), stored.data() + stored.size(), value).ptr !=
      stored.data() + stored.size())
    return stored;
  if (shown == Shown::date) return "date " + stored;
  if (shown == Shown::number || !(value >= 0 && value < 1e6)) return fmt::format("{:.15g}", value);
  const long long seconds = std::llround(value * 86'400);
  if (std::abs(value * 86'400 - static_cast<double>(seconds)) > 1e-4)
    return fmt::format("time {:.15g}", value);
  return fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

/// From 0, for a reference such as "AB12"; -1 if there is none.
int column_of(std::string_view reference) {
  int column = 0;
  for (const char letter : reference.substr(0, 4))
    if (letter >= 'A' && letter <= 'Z') column = column * 26 + letter - 'A' + 1;
  return column - 1;
}

void load_sheet(const Archive& archive, const std::string& part, const SharedStrings& strings,
                const std::vector<Shown>& styles, Grid& grid) {
  const Source& source = grid.source();
  int row = 0;
  int column = -1;
  std::string type;
  Shown shown = Shown::number;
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
      shown = style >= 0 && style < std::ssize(styles) ? styles[style] : Shown::number;
      has_formula = false;
      content.take();
    }
  };
  const auto end = [&](std::string_view tag, std::string_view inside) {
    content.end(source, tag, inside);
    if (tag == "row") grid.end_row(row);
    if (tag != "c") return;
    std::string text = content.take();
    if (text.empty() && has_formula && type != "str") text = "#N/A";
    if (text.empty()) return;
    const bool typed = type.empty() || type == "n";
    if (typed) text = number_text(text, shown);
    if (type == "b") text = text == "0" ? "FALSE" : "TRUE";
    const std::optional<std::string_view> shared = type == "s" ? strings.find(text) : std::string_view(text);
    if (!shared) source.fail(row, "the workbook is damaged: a cell refers to a text that is not there");
    while (grid.open_cells() < column) grid.add({}, row);
    grid.add({*shared, typed}, row);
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
  parse_xml(source, archive, workbook, {[&](const XmlTag& tag) {
              const auto link = links.find(std::string(tag["id"]));
              if (tag.name != "sheet" || link == links.end()) return;
              source.limit(0, sheets.size() + 1, kMaxSheets, "sheets");
              const std::string name(tag["name"]);
              sheets.push_back({name, contains(tag["state"], "idden"), Grid(source.sheet(name))});
              parts.push_back(link->second.part);
            }});
  const SharedStrings strings(source, archive, part_of_type(links, "sharedStrings"));
  const std::vector<Shown> styles = load_styles(source, archive, part_of_type(links, "styles"));
  std::size_t cells = 0;
  std::size_t text = 0;
  for (std::size_t index = 0; index < sheets.size(); ++index) {
    Grid& grid = sheets[index].grid;
    load_sheet(archive, parts[index], strings, styles, grid);
    source.limit(0, cells += grid.values(), kMaxValues, "cells");
    source.limit(0, text += grid.bytes(), kMaxFileBytes, "bytes of text");
  }
  return sheets;
}

}  // namespace blockshop::io
