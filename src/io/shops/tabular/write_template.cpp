#include "io/sheets/workbook_writer.hpp"
#include "io/shops/instance_file.hpp"
#include "io/text/text.hpp"
#include "model/calendar/dates.hpp"

namespace blockshop {
namespace {

using io::SheetCell;

SheetCell number(std::int64_t digits, int decimals = 0) { return SheetCell::number(digits, decimals); }
SheetCell hour(int hour) { return SheetCell::time_of_day(hour * 3600); }

/// The template's days are in January 2027, whose 4th is a Monday.
std::int64_t january(int day) { return make_date(2027, 1, day).value_or(Date{}).seconds; }
SheetCell day(int day) { return SheetCell::day(day_of(january(day))); }
SheetCell moment(int day, int hour) { return SheetCell::date(january(day) + std::int64_t{hour} * 3600); }

void add_table(io::WorkbookWriter& book, std::string_view name, const std::vector<std::string>& headings,
               const std::vector<std::vector<SheetCell>>& rows) {
  book.add_sheet(name, headings);
  for (const std::vector<SheetCell>& row : rows) book.add_row(row);
}

}  // namespace

void write_template(const std::filesystem::path& file) {
  if (io::lower_case(file.extension().string()) != ".xlsx")
    throw InputError(file.string() + ": the template is a workbook, so its name must end in .xlsx");
  io::WorkbookWriter book;
  add_table(
      book, "Steps",
      {"Product", "Step", "Description", "Machine", "Time per piece (min)", "Set-up (min)", "Max wait (min)"},
      {{"Axle", number(10), "Cut", "Saw", number(15, 1), number(10)},
       {"Axle", number(20), "Turn", "Lathe", number(6), number(20)},
       {"Axle", number(30), "Coat", "Paint", number(2)},
       {"Bracket", number(10), "Cut", "Saw", number(1), number(10)},
       {"Bracket", number(20), "Mill", "Mill 1|Mill 2", number(4), number(15), number(60)},
       {"Bracket", number(30), "Coat", "Paint", number(15, 1)},
       {"Flange", number(10), "Turn", "Lathe", number(5), number(20)},
       {"Flange", number(20), "Drill", "Mill 1", number(3), number(15)},
       {"Flange", number(20), "Drill", "Mill 2", number(4), number(10)},
       {"Flange", number(30), "Coat", "Paint", number(1)}});
  add_table(book, "Orders",
            {"Order", "Product", "Quantity", "Copies", "Release", "Due", "Deadline", "Weight", "Family"},
            {{"A-101", "Axle", number(40), number(1), day(4), day(4), {}, number(2), "red"},
             {"A-102", "Bracket", number(60), number(1), day(4), moment(5, 12), {}, number(1), "white"},
             {"A-103", "Flange", number(25), number(2), moment(4, 10), day(5), day(15), number(1), "red"},
             {"A-104", "Axle", number(20), number(1), day(5), day(7), {}, number(1), "white"}});
  add_table(book, "Machines", {"Machine", "Count", "Buffer", "Clearance (min)"},
            {{"Saw", number(1), number(0)},
             {"Lathe", number(2), number(1)},
             {"Mill 1", number(1), "Rack"},
             {"Mill 2", number(1), "Rack"},
             {"Paint", number(1), "unlimited", number(5)}});
  add_table(book, "Stores", {"Store", "Places"}, {{"Rack", number(2)}});
  add_table(book, "Changeovers", {"Machine", "From", "To", "Time (min)"},
            {{"Paint", "red", "white", number(45)}, {"Paint", "white", "red", number(15)}});
  add_table(book, "Down times", {"Machine", "From", "To"}, {{"Mill 1", moment(5, 6), moment(5, 9)}});
  add_table(book, "Shifts", {"Days", "From", "To"},
            {{"Mon-Fri", hour(6), hour(14)}, {"Mon-Thu", hour(14), hour(18)}});
  add_table(book, "Calendar", {"Start", "Time unit", "Holidays"}, {{moment(4, 6), "min", day(6)}});
  book.save(file);
}

}  // namespace blockshop
