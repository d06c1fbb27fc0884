#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace blockshop::io {

/// A cell to be written. By default it is empty.
class SheetCell {
 public:
  SheetCell() = default;
  /// Text, whatever it looks like: never a formula, a number or a date.
  SheetCell(std::string text) : SheetCell(Style::text, std::move(text)) {}
  SheetCell(const char* text) : SheetCell(std::string(text)) {}

  static SheetCell bold(std::string text) { return {Style::bold, std::move(text)}; }
  /// Bold text that is set to the right, to head a column of numbers or dates.
  static SheetCell bold_right(std::string text) { return {Style::bold_right, std::move(text)}; }
  /// The number digits / 10^decimals, exactly. It becomes text if it has more than the 15 digits that
  /// spreadsheets keep.
  static SheetCell number(std::int64_t digits, int decimals = 0);
  /// 0.25 is shown as 25.0%.
  static SheetCell percent(double share);
  /// A date with its time of day, from seconds since 1970. It becomes text outside the years that
  /// spreadsheets have.
  static SheetCell date(std::int64_t seconds);
  /// A date without a time of day, from days since 1970.
  static SheetCell day(int days);
  /// A time of day such as 06:00, from seconds since midnight.
  static SheetCell time_of_day(int seconds);

  bool is_text() const { return style_ == Style::text || is_bold(style_); }
  /// The width of the cell as it is shown, in widths of a digit.
  int width() const;
  /// Appends the cell's XML. `row` counts from 1, and `column` from 0.
  void append_markup(std::string& markup, int row, int column) const;
  /// The part xl/styles.xml, to which the markup refers.
  static std::string styles_markup();

 private:
  /// The styles of cells, in the order of styles_markup().
  enum class Style { number, text, bold, bold_right, percent, date, date_with_seconds, day, time_of_day };

  SheetCell(Style style, std::string content) : style_(style), content_(std::move(content)) {}
  static bool is_bold(Style style) { return style == Style::bold || style == Style::bold_right; }
  static SheetCell dated(Style style, std::int64_t seconds);

  Style style_ = Style::text;
  std::string content_;
};

/// Escapes text for XML content or a quoted attribute. Control characters are spelt as Excel does, such as
/// _x0001_.
std::string sheet_escape(std::string_view text);

}  // namespace blockshop::io
