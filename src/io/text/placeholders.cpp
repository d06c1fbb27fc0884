#include "io/text/placeholders.hpp"

#include <fmt/format.h>

#include "io/text/number.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {

std::string cell_error(std::string_view text) {
  if (text == kUnsavedFormula)
    return "is a formula with no saved value; open the workbook in a spreadsheet, recalculate and save it";
  // Each language has its own names: #REF!, #BEZUG!, #NOM?.
  const bool is_error = text.starts_with('#')
                            ? (text.size() > 3 && is_any(text.back(), "!?") && !contains(text, " ")) ||
                                  text.starts_with("####") ||
                                  is_one_of(lower_case(text), "#n/a #nv #n/d #n/b #н/д")
                            : text.starts_with("Err:5");
  return is_error ? fmt::format("is missing: its cell holds the error {}; mend the formula", quote(text))
                  : "";
}

bool is_ditto(std::string_view text) {
  return text.size() < 8 &&
         is_one_of(lower_case(text),
                   R"(" "" '' 〃 „ “ ” ″ » -"- -''- -//- ^ ↑ ditto dito dto. do. idem 同上)");
}

bool is_blank(std::string_view text) { return text.empty() || is_one_of(text, "- -- – — n/a N/A"); }

bool is_padding(std::string_view machine, std::string_view duration) {
  return is_blank(machine) && (is_blank(duration) || parse_whole(duration) == 0);
}

}  // namespace blockshop::io
