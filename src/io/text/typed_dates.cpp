#include "io/text/typed_dates.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string>

#include "io/text/text.hpp"
#include "model/calendar/shifts.hpp"

namespace blockshop::io {
namespace {

constexpr std::size_t kLongestDate = 80;

constexpr std::array<std::string_view, 12> kMonthNames{
    "jan january januar janv janvier ene enero janeiro gen gennaio",
    "feb february februar fev fevr fevrier febrero fevereiro febbraio",
    "mar march marz mrz mars marzo marco",
    "apr april avr avril abr abril aprile",
    "may mai mayo maio mag maggio",
    "jun june juni juin junio junho giu giugno",
    "jul july juli juil juillet julio julho lug luglio",
    "aug august aout ago agosto",
    "sep sept september septembre septiembre set setembro settembre",
    "oct october okt oktober octobre octubre out outubro ott ottobre",
    "nov november novembre noviembre novembro",
    "dec december dez dezember decembre dic diciembre dezembro dicembre"};

/// The names of each weekday. Each list starts with the name that parse_weekdays() knows.
constexpr std::array<std::string_view, 7> kWeekdayNames{
    "mon mo monday montag lun lundi lunes seg segunda lunedi 周一 星期一",
    "tue tu tues tuesday di dienstag mar mardi martes ter terca martedi 周二 星期二",
    "wed we wednesday mi mittwoch mer mercredi mie miercoles qua quarta mercoledi 周三 星期三",
    "thu th thur thurs thursday do donnerstag jeu jeudi jue jueves qui quinta gio giovedi 周四 星期四",
    "fri fr friday freitag ven vendredi vie viernes sex sexta venerdi 周五 星期五",
    "sat sa saturday samstag sam samedi sab sabado sabato 周六 星期六",
    "sun su sunday so sonntag dim dimanche dom domingo domenica 周日 周天 星期日 星期天"};

/// The position of the list that has the word, or -1.
int index_among(std::span<const std::string_view> lists, std::string_view word) {
  const auto found =
      std::ranges::find_if(lists, [&](std::string_view list) { return is_one_of(word, list); });
  return found == lists.end() ? -1 : static_cast<int>(found - lists.begin());
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
}

/// A run of digits or of letters.
struct DatePart {
  std::string_view text;
  int number = -1;
  char next = 0;  ///< What follows it.
};

std::vector<DatePart> date_parts(std::string_view text) {
  std::vector<DatePart> parts;
  for (std::size_t start = 0, end = 0; start < text.size(); start = std::max(end, start + 1)) {
    const auto is_alike = is_digit(text[start]) ? is_digit : is_letter;
    for (end = start; end < text.size() && is_alike(text[end]);) ++end;
    if (end == start) continue;
    DatePart part{text.substr(start, end - start), -1, end < text.size() ? text[end] : '\0'};
    if (is_digit(text[start]) && end - start <= 9) part.number = std::stoi(std::string(part.text));
    parts.push_back(part);
  }
  return parts;
}

std::string with_plain_marks(std::string_view text) {
  std::string plain = folded(text);
  if (!is_ascii(plain))
    for (const auto& [from, to] :
         {std::pair{"年", "-"}, {"月", "-"}, {"时", "h"}, {"点", "h"}, {"分", ""}, {"º", ""}})
      replace_all(plain, from, to);
  replace_all(plain, "a.m.", "am");
  replace_all(plain, "p.m.", "pm");
  return plain;
}

/// What follows the time may be a fraction of a second or a zone, which are dropped.
std::optional<int> time_in(std::span<const DatePart> parts) {
  if (parts.empty() || parts[0].number < 0 || parts[0].text.size() > 2) return std::nullopt;
  std::array<int, 3> clock{parts[0].number, 0, 0};
  std::size_t at = 1;
  for (std::size_t field = 1; field < clock.size() && at < parts.size(); ++field) {
    if (field == 1 && parts[at].text == "h") ++at;
    if (at == parts.size() || parts[at].number < 0 || parts[at].text.size() != 2 ||
        is_any(parts[at - 1].next, "+- "))
      break;
    clock.at(field) = parts[at++].number;
  }
  for (; at < parts.size(); ++at) {
    const std::string_view word = parts[at].text;
    if (is_one_of(word, "am pm")) {
      if (clock[0] < 1 || clock[0] > 12) return std::nullopt;
      clock[0] = clock[0] % 12 + (word == "pm" ? 12 : 0);
    } else if (parts[at].number >= 0 ? at < 2 || !is_any(parts[at - 1].next, ".+-:")
                                     : !is_one_of(word, "h uhr z utc gmt")) {
      return std::nullopt;
    }
  }
  const int seconds = (clock[0] * 60 + clock[1]) * 60 + clock[2];
  if (clock[1] > 59 || clock[2] > 59 || seconds > kSecondsPerDay) return std::nullopt;
  return seconds;
}

int year_of(const DatePart& part) {
  if (part.text.size() == 2) return part.number + (part.number < 70 ? 2000 : 1900);
  return part.text.size() == 4 ? part.number : 0;
}

TypedDate day_in(const std::vector<DatePart>& numbers, int month) {
  const auto either = [](std::optional<Date> date) { return TypedDate{date, date}; };
  if (numbers.size() == 2 && month > 0) {
    const bool year_first = numbers[0].text.size() == 4;
    return either(make_date(year_of(numbers[year_first ? 0 : 1]), month, numbers[year_first ? 1 : 0].number));
  }
  if (numbers.size() != 3 || numbers[0].next != numbers[1].next || !is_any(numbers[0].next, "-/.")) return {};
  if (numbers[0].text.size() == 4)
    return either(make_date(numbers[0].number, numbers[1].number, numbers[2].number));
  const int year = year_of(numbers[2]);
  return {make_date(year, numbers[1].number, numbers[0].number),
          make_date(year, numbers[0].number, numbers[1].number), numbers[0].next == '.'};
}

}  // namespace

TypedDate parse_typed_date(std::string_view text) {
  if (text.size() < 6 || text.size() > kLongestDate || !has_digit(text)) return {};
  if (const std::optional<Date> date = parse_iso_date(text)) return {date, date};
  const std::string plain = with_plain_marks(text);
  const std::vector<DatePart> parts = date_parts(plain);
  std::vector<DatePart> numbers;
  int month = 0;
  std::size_t at = 0;
  for (; at < parts.size(); ++at) {
    const DatePart& part = parts[at];
    if (part.number >= 0) {
      const bool is_complete =
          numbers.size() == 3 || (numbers.size() == 2 && month > 0 && !is_any(numbers[1].next, "/."));
      if (is_complete || part.next == ':') break;
      numbers.push_back(part);
    } else if (const int index = index_among(kMonthNames, part.text); index >= 0) {
      month = index + 1;
    } else if (index_among(kWeekdayNames, part.text) < 0 &&
               !is_one_of(part.text, "t at of st nd rd th um er a le de del as feira alle ore 日")) {
      return {};
    }
  }
  TypedDate date = day_in(numbers, month);
  if (at == parts.size()) return date;
  const std::optional<int> time = time_in(std::span(parts).subspan(at));
  if (!time) return {};
  for (std::optional<Date>* reading : {&date.day_first, &date.month_first})
    if (*reading) **reading = {(*reading)->seconds + *time, true};
  return date;
}

std::optional<int> parse_typed_time(std::string_view text) {
  if (text.empty() || text.size() > kLongestDate || !is_digit(text[0]) || contains(text, "-"))
    return std::nullopt;
  const std::string plain = with_plain_marks(text);
  return time_in(date_parts(plain));
}

std::optional<std::vector<int>> parse_typed_weekdays(std::string_view text) {
  if (std::optional<std::vector<int>> days = parse_weekdays(text)) return days;
  if (text.size() > 2 * kLongestDate) return std::nullopt;
  std::string plain = folded(text);
  for (const std::string_view range : {"\u2013", "至", "到", " bis ", " a ", " au ", " al ", " to "})
    replace_all(plain, range, "-");
  for (const std::string_view joint : {"、", " und ", " et ", " y ", " e ", " and "})
    replace_all(plain, joint, ",");
  replace_all(plain, "-feira", "");
  replace_all(plain, " -", "-");
  replace_all(plain, ".", "");
  if (is_one_of(skeleton(plain), "taglich touslesjours diario todoslosdias todososdias tuttiigiorni 每天"))
    return parse_weekdays("daily");
  // Spanish has single letters, and Portuguese counts Monday as the second day.
  for (const auto& [local, days] :
       {std::pair{"l-j", "mon-thu"}, {"l-v", "mon-fri"}, {"l-s", "mon-sat"}, {"l-d", "daily"}})
    if (plain == local) return parse_weekdays(days);
  const int monday = contains(text, "ª") ? 2 : 1;
  replace_all(plain, "ª", "");
  std::string english;
  for (const DatePart& part : date_parts(plain)) {
    if (is_one_of(part.text, "von du de da dal")) continue;
    const int day = part.number >= 0 ? part.number - monday : index_among(kWeekdayNames, part.text);
    if (day < 0 || day > 6) return std::nullopt;
    (english += kWeekdayNames.at(day).substr(0, 3)) += part.next == '-' ? '-' : ',';
  }
  return parse_weekdays(english);
}

std::optional<std::vector<Shift>> parse_typed_shifts(std::string_view text) {
  if (text.size() > 2 * kLongestDate) return std::nullopt;
  if (std::optional<std::vector<Shift>> shifts = parse_shifts(text)) return shifts;
  const std::size_t digit = std::min(text.size(), text.find_first_of("0123456789"));
  std::string hours(text.substr(digit));
  for (const std::string_view range : {"\u2013", "~", "至", " bis ", " à ", " a ", " to "})
    replace_all(hours, range, "-");
  const std::size_t dash = hours.find('-');
  if (dash == std::string::npos || skeleton(hours) == "#-#") return std::nullopt;
  const std::optional<int> from = parse_typed_time(trim(std::string_view(hours).substr(0, dash)));
  const std::optional<int> to = parse_typed_time(trim(std::string_view(hours).substr(dash + 1)));
  const auto days = parse_typed_weekdays(digit == 0 ? "daily" : trim(text.substr(0, digit)));
  return from && to && days ? std::optional(shifts_on(*days, *from, *to)) : std::nullopt;
}

}  // namespace blockshop::io
