// Finds the shop among a workbook's sheets.
#include <algorithm>

#include "io/shops/readers.hpp"
#include "io/tables/columns.hpp"
#include "io/tables/workbook.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

/// One sheet with a table, or a sheet of machines with a sheet of times.
struct SheetChoice {
  const Sheet* sheet;
  const Sheet* times = nullptr;
};

const Sheet* sheet_named_for(const std::vector<const Sheet*>& sheets, Role role) {
  const Sheet* best = nullptr;
  int best_rank = 0;
  for (const Sheet* sheet : sheets) {
    Meaning meaning = meaning_of(sheet->name);
    const std::string key = heading_key(sheet->name);
    if (is_one_of(key, "sequence sequences routing routings")) meaning = {Role::machine, 3};
    // Beside a sheet of routes, one called "Machines" only lists them.
    if (meaning.role == Role::machine && meaning.rank == 3) meaning.rank = 0;
    if (meaning.role != role || (best != nullptr && meaning.rank >= best_rank)) continue;
    best = sheet;
    best_rank = meaning.rank;
  }
  return best;
}

std::vector<SheetChoice> shops_among(const std::vector<const Sheet*>& sheets) {
  std::vector<SheetChoice> shops;
  std::vector<const Sheet*> others;
  const bool has_pair =
      sheet_named_for(sheets, Role::machine) != nullptr && sheet_named_for(sheets, Role::duration) != nullptr;
  for (const Sheet* sheet : sheets) {
    const HeadingRow headings = find_headings(sheet->grid);
    // A matrix headed "Job, M1, M2" or "Time, M1, M2" is no table.
    const bool is_matrix = has_pair && headings.roles < 3;
    if (headings.complete && !is_matrix)
      shops.push_back({sheet});
    else
      others.push_back(sheet);
  }
  const Sheet* machines = sheet_named_for(others, Role::machine);
  const Sheet* times = sheet_named_for(others, Role::duration);
  if (machines != nullptr && times != nullptr) shops.push_back({machines, times});
  return shops;
}

/// For a sheet into which an OR-Library or Taillard file was pasted.
std::string as_lines(const Grid& grid) {
  std::string text;
  int line = 1;
  for (int row = 0; row < grid.rows(); ++row) {
    for (; line < grid.line(row); ++line) text += '\n';
    for (int column = 0; column < grid.width(row); ++column) (text += grid.text(row, column)) += '\t';
  }
  return text;
}

InstanceFile read_sheet(const Sheet& sheet) {
  if (find_headings(sheet.grid).score() == 0 && !names_any_column(sheet.grid.source().options())) {
    ReadOptions options = sheet.grid.source().options();
    options.instance.clear();
    if (auto file = read_numbers(sheet.grid.source().with(options), as_lines(sheet.grid)))
      return std::move(*file);
  }
  return read_table(sheet.grid);
}

}  // namespace

InstanceFile read_excel(const Source& source, std::string_view bytes) {
  const std::vector<Sheet> sheets = load_workbook(source, bytes);
  const std::string& wanted = source.options().instance;
  std::vector<const Sheet*> filled;
  for (const Sheet& sheet : sheets)
    if (sheet.grid.rows() > 0 && (!sheet.hidden || label_key(sheet.name) == label_key(wanted)))
      filled.push_back(&sheet);
  if (filled.empty()) source.fail(0, "the workbook has no visible sheet with data");

  std::vector<SheetChoice> shops = shops_among(filled);
  const auto is_wanted = [&](const Sheet* sheet) { return label_key(sheet->name) == label_key(wanted); };
  std::vector<std::string> names;
  if (shops.empty()) {
    // The sheet that comes nearest to a table gives the most useful message.
    std::vector<int> scores;
    scores.reserve(filled.size());
    for (const Sheet* sheet : filled) scores.push_back(find_headings(sheet->grid).score());
    const auto best = std::ranges::max_element(scores);
    const Sheet* nearest = filled[best - scores.begin()];
    for (const Sheet* sheet : filled) {
      names.push_back(quote(sheet->name));
      if (!wanted.empty() || sheet == nearest) shops.push_back({sheet});
    }
    if (wanted.empty() && filled.size() > 1 && *best == 0)
      source.fail(0,
                  "no shop was found in the sheets {}. It needs sheets 'Machines Sequence' and 'Processing "
                  "Time', or one with columns for job, machine and duration; --instance picks a sheet",
                  list_of(names));
  } else if (const auto named = std::ranges::find_if(filled, is_wanted);
             named != filled.end() && std::ranges::none_of(shops, [&](SheetChoice shop) {
               return shop.sheet == *named || shop.times == *named;
             })) {
    shops = {{*named}};
  }
  names.clear();
  for (const SheetChoice& shop : shops)
    names.push_back(shop.times != nullptr && is_wanted(shop.times) ? shop.times->name : shop.sheet->name);
  const auto [sheet, times] = shops[source.choose(names)];

  names.clear();
  for (const Sheet& other : sheets)
    if (&other != sheet && &other != times) names.push_back(quote(other.name));
  source.ignored("sheet", names);
  if (times != nullptr) return {read_sheet_pair(sheet->grid, times->grid), "Excel, two sheets"};
  InstanceFile file = read_sheet(*sheet);
  file.format = "Excel, " + file.format;
  return file;
}

}  // namespace blockshop::io
