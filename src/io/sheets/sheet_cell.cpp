#include "io/sheets/sheet_cell.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <chrono>

#include "io/text/text.hpp"
#include "model/shop/ticks.hpp"
#include "support/utf8.hpp"

namespace blockshop::io {
namespace {

constexpr std::size_t kMostSheetDigits = 15;
constexpr int kMostCellCharacters = 32'767;
constexpr double kSecondsPerSheetDay = 86'400;

/// The number format of each SheetCell::Style.
constexpr std::array<std::string_view, 9> kCellFormats = {
    "General", "@", "@", "@", "0.0%", "yyyy-mm-dd hh:mm", "yyyy-mm-dd hh:mm:ss", "yyyy-mm-dd", "hh:mm"};

/// Whether a spreadsheet would take the beginning of the text for a character's code.
bool starts_with_character_code(std::string_view text) {
  return text.size() >= 7 && text.starts_with("_x") && text[6] == '_' &&
         std::ranges::all_of(text.substr(2, 4), [](unsigned char digit) { return std::isxdigit(digit); });
}

std::string column_letters(int column) {
  return (column >= 26 ? column_letters(column / 26 - 1) : "") + static_cast<char>('A' + column % 26);
}

}  // namespace

std::string sheet_escape(std::string_view text) {
  std::string escaped;
  for (int length = 0; !text.empty();) {
    const bool is_code = starts_with_character_code(text);
    const auto [code, utf8] = take_utf8(text);
    if ((length += code > 0xFFFF ? 2 : 1) > kMostCellCharacters) break;
    if (code < 0x80 && is_any(utf8[0], "&<>\"\t\n\r")) {
      escaped += fmt::format("&#{};", static_cast<int>(code));
    } else if (is_code || code < ' ') {
      escaped += fmt::format("_x{:04X}_", static_cast<int>(code));
    } else {
      escaped += utf8;
    }
  }
  return escaped;
}

SheetCell SheetCell::number(std::int64_t digits, int decimals) {
  std::string text = format_time(digits, decimals);
  const std::string_view significant =
      std::string_view(text).substr(std::min(text.size(), text.find_first_not_of("-0.")));
  const std::size_t count = significant.size() - std::ranges::count(significant, '.');
  return {count > kMostSheetDigits ? Style::text : Style::number, std::move(text)};
}

SheetCell SheetCell::percent(double share) { return {Style::percent, fmt::format("{:.6f}", share)}; }

SheetCell SheetCell::date(std::int64_t seconds) {
  return dated(seconds % 60 == 0 ? Style::date : Style::date_with_seconds, seconds);
}

SheetCell SheetCell::day(int days) { return dated(Style::day, std::int64_t{days} * 86'400); }

SheetCell SheetCell::time_of_day(int seconds) {
  return {Style::time_of_day, fmt::format("{}", seconds / kSecondsPerSheetDay)};
}

SheetCell SheetCell::dated(Style style, std::int64_t seconds) {
  using std::chrono::sys_days, std::chrono::year;
  const std::chrono::sys_seconds moment{std::chrono::seconds(seconds)};
  // Excel counts a 29 February 1900, so programs disagree on earlier days.
  if (moment >= sys_days(year(1900) / 3 / 1) && moment < sys_days(year(10'000) / 1 / 1)) {
    const auto since_epoch = static_cast<double>((moment - sys_days(year(1899) / 12 / 30)).count());
    return {style, fmt::format("{}", since_epoch / kSecondsPerSheetDay)};
  }
  const sys_days midnight = std::chrono::floor<std::chrono::days>(moment);
  const std::chrono::year_month_day date(midnight);
  const auto clock = (moment - midnight).count();
  return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{:02}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), clock / 3600,
                     clock / 60 % 60, clock % 60);
}

int SheetCell::width() const {
  if (style_ == Style::number) return static_cast<int>(content_.size());
  if (!is_text()) return static_cast<int>(kCellFormats.at(static_cast<int>(style_)).size()) + 1;
  int width = 0;
  for (std::string_view rest = content_; !rest.empty();) width += take_utf8(rest).code >= 0x2E80 ? 2 : 1;
  return width;
}

void SheetCell::append_markup(std::string& markup, int row, int column) const {
  if (content_.empty()) return;
  markup += fmt::format(R"(<c r="{}{}" s="{}")", column_letters(column), row, static_cast<int>(style_));
  markup += is_text() ? fmt::format(R"( t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)",
                                    sheet_escape(content_))
                      : fmt::format("><v>{}</v></c>", content_);
}

std::string SheetCell::styles_markup() {
  constexpr int kGeneral = 0, kText = 49, kFirstOwnFormat = 164;
  std::string formats;
  std::string styles;
  int own_formats = 0;
  for (int style = 0; style < std::ssize(kCellFormats); ++style) {
    const std::string_view code = kCellFormats.at(style);
    const int id = code == "General" ? kGeneral : code == "@" ? kText : kFirstOwnFormat + own_formats++;
    if (id >= kFirstOwnFormat) formats += fmt::format(R"(<numFmt numFmtId="{}" formatCode="{}"/>)", id, code);
    styles += fmt::format(
        R"(<xf numFmtId="{}" fontId="{:d}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" )"
        R"(applyFont="1" applyAlignment="1"><alignment horizontal="{}"/></xf>)",
        id, is_bold(static_cast<Style>(style)),
        static_cast<Style>(style) == Style::bold_right ? "right" : "general");
  }
  return fmt::format(
      R"(<styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">)"
      R"(<numFmts count="{}">{}</numFmts>)"
      R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/><family val="2"/></font>)"
      R"(<font><b/><sz val="11"/><name val="Calibri"/><family val="2"/></font></fonts>)"
      R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
      R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
      R"(<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>)"
      R"(<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>)"
      R"(<cellXfs count="{}">{}</cellXfs>)"
      R"(<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>)",
      own_formats, formats, kCellFormats.size(), styles);
}

}  // namespace blockshop::io
