// The parts and their markup are those of ECMA-376, part 1 (SpreadsheetML).
#include "io/sheets/workbook_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blockshop/error.hpp"
#include "io/sheets/zip_writer.hpp"
#include "io/text/text.hpp"
#include "support/atomic_file.hpp"
#include "support/utf8.hpp"

namespace blockshop::io {
namespace {

constexpr int kMostSheetRows = 1'048'576;
constexpr int kMostSheetNameLength = 31;
constexpr int kMostColumnWidth = 60;
constexpr int kColumnPadding = 3;
constexpr std::string_view kSchemas = "http://schemas.openxmlformats.org";

/// The name without what Excel forbids in a sheet's name, cut to `room` UTF-16 code units.
std::string legal_sheet_name(std::string_view wanted, int room) {
  std::string name;
  for (wanted = trim(wanted); !wanted.empty();) {
    const auto [code, utf8] = take_utf8(wanted);
    if ((room -= code > 0xFFFF ? 2 : 1) < 0) break;
    name += code < ' ' || is_any(utf8[0], "\\/?*[]:") ? "_" : utf8;
  }
  if (name.starts_with('\'')) name.front() = '_';
  if (name.ends_with('\'')) name.back() = '_';
  return name.empty() ? "Sheet" : name;
}

std::string sheet_reference(std::string_view name) {
  std::string quoted = "'";
  for (const char letter : name) quoted.append(letter == '\'' ? 2 : 1, letter);
  return quoted + "'";
}

std::string relationship(std::size_t id, std::string_view type, std::string_view target) {
  return fmt::format(
      R"(<Relationship Id="rId{}" Type="{}/officeDocument/2006/relationships/{}" Target="{}"/>)", id,
      kSchemas, type, target);
}

std::string relationships(std::string_view list) {
  return fmt::format(R"(<Relationships xmlns="{}/package/2006/relationships">{}</Relationships>)", kSchemas,
                     list);
}

std::string content_type(std::string_view part, std::string_view type) {
  return fmt::format(R"(<Override PartName="/xl/{}" )"
                     R"(ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
                     part, type);
}

std::string content_types(std::string_view list) {
  return fmt::format(
      R"(<Types xmlns="{}/package/2006/content-types">)"
      R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
      R"(<Default Extension="xml" ContentType="application/xml"/>{}</Types>)",
      kSchemas, list);
}

}  // namespace

void WorkbookWriter::add_sheet(std::string_view name, const std::vector<std::string>& headings) {
  std::string legal = legal_sheet_name(name, kMostSheetNameLength);
  // Excel keeps the name "History" for itself.
  for (int copy = 2; lower_case(legal) == "history" || !taken_names_.insert(lower_case(legal)).second;
       ++copy) {
    const std::string suffix = fmt::format(" ({})", copy);
    legal = legal_sheet_name(name, kMostSheetNameLength - static_cast<int>(suffix.size())) + suffix;
  }
  sheets_.push_back({.name = std::move(legal), .headings = headings, .rows = headings.empty() ? 0 : 1});
  for (const std::string& heading : headings) sheets_.back().columns.push_back({SheetCell(heading).width()});
}

void WorkbookWriter::add_row(const std::vector<SheetCell>& cells) {
  Worksheet& sheet = sheets_.at(sheets_.size() - 1);
  if (++sheet.rows > kMostSheetRows)
    throw InputError(fmt::format("the sheet {} would have more than the {} rows that Excel allows",
                                 quote(sheet.name), kMostSheetRows));
  sheet.columns.resize(std::max(sheet.columns.size(), cells.size()));
  sheet.row_markup += fmt::format(R"(<row r="{}">)", sheet.rows);
  for (int column = 0; column < std::ssize(cells); ++column) {
    cells[column].append_markup(sheet.row_markup, sheet.rows, column);
    sheet.columns[column].width = std::max(sheet.columns[column].width, cells[column].width());
    if (!cells[column].is_text()) sheet.columns[column].has_numbers = true;
  }
  sheet.row_markup += "</row>";
}

std::string WorkbookWriter::sheet_markup(const Worksheet& sheet) {
  std::string columns;
  for (int column = 0; column < std::ssize(sheet.columns); ++column)
    columns += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", column + 1,
                           std::min(sheet.columns[column].width, kMostColumnWidth) + kColumnPadding);
  std::string headings;
  for (int column = 0; column < std::ssize(sheet.headings); ++column) {
    const auto heading = sheet.columns[column].has_numbers ? SheetCell::bold_right : SheetCell::bold;
    heading(sheet.headings[column]).append_markup(headings, 1, column);
  }
  return fmt::format(
      R"(<worksheet xmlns="{}/spreadsheetml/2006/main"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>)"
      R"(<sheetViews><sheetView workbookViewId="0">{}</sheetView></sheetViews>{}<sheetData>{}{}</sheetData>)"
      R"(<printOptions gridLines="1"/><pageSetup orientation="landscape" fitToHeight="0"/>)"
      R"(<headerFooter><oddHeader>&amp;L&amp;A&amp;R&amp;P / &amp;N</oddHeader></headerFooter></worksheet>)",
      kSchemas,
      !headings.empty() ? R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>)"
                        : "",
      columns.empty() ? "" : "<cols>" + columns + "</cols>",
      headings.empty() ? "" : R"(<row r="1">)" + headings + "</row>", sheet.row_markup);
}

std::string WorkbookWriter::workbook_markup() const {
  std::string sheets;
  std::string titles;
  for (std::size_t index = 0; index < sheets_.size(); ++index) {
    const Worksheet& sheet = sheets_[index];
    sheets += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)", sheet_escape(sheet.name),
                          index + 1);
    if (!sheet.headings.empty())
      titles +=
          fmt::format(R"(<definedName name="_xlnm.Print_Titles" localSheetId="{}">{}!$1:$1</definedName>)",
                      index, sheet_escape(sheet_reference(sheet.name)));
  }
  return fmt::format(
      R"(<workbook xmlns="{0}/spreadsheetml/2006/main" xmlns:r="{0}/officeDocument/2006/relationships">)"
      R"(<bookViews><workbookView/></bookViews><sheets>{1}</sheets>{2}</workbook>)",
      kSchemas, sheets, titles.empty() ? "" : "<definedNames>" + titles + "</definedNames>");
}

std::string WorkbookWriter::bytes() const {
  const auto sheet_part = [](std::size_t index) { return fmt::format("worksheets/sheet{}.xml", index + 1); };
  std::string types = content_type("workbook.xml", "sheet.main") + content_type("styles.xml", "styles");
  std::string links = relationship(sheets_.size() + 1, "styles", "styles.xml");
  for (std::size_t index = 0; index < sheets_.size(); ++index) {
    types += content_type(sheet_part(index), "worksheet");
    links += relationship(index + 1, "worksheet", sheet_part(index));
  }
  std::vector<ZipEntry> parts;
  const auto add = [&](std::string name, std::string markup) {
    markup.insert(0, "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n");
    parts.push_back({std::move(name), std::move(markup)});
  };
  add("[Content_Types].xml", content_types(types));
  add("_rels/.rels", relationships(relationship(1, "officeDocument", "xl/workbook.xml")));
  add("xl/workbook.xml", workbook_markup());
  add("xl/_rels/workbook.xml.rels", relationships(links));
  add("xl/styles.xml", SheetCell::styles_markup());
  for (std::size_t index = 0; index < sheets_.size(); ++index)
    add("xl/" + sheet_part(index), sheet_markup(sheets_[index]));
  return zip_of(parts);
}

void WorkbookWriter::save(const std::filesystem::path& file) const { write_atomically(file, bytes()); }

}  // namespace blockshop::io
