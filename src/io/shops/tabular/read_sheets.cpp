// Finds the steps among several tables, and what the others are.
#include <algorithm>

#include "io/shops/readers.hpp"
#include "io/shops/shop_flags.hpp"
#include "io/shops/tabular/rules/add_rules.hpp"
#include "io/shops/tabular/table_layouts.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

using Sheets = std::vector<const Sheet*>;

/// Where the steps may be: one sheet with a table, or a sheet of machines with a sheet of times.
struct SheetChoice {
  const Sheet* sheet;
  const Sheet* times = nullptr;
};

const Sheet* sheet_named_for(const Sheets& sheets, Role role) {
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

bool holds_a_line(const Sheet& sheet) {
  try {
    return find_line(sheet.grid, Columns(sheet.grid)).has_value();
  } catch (const InputError&) {
    return false;
  }
}

/// Reads a sheet into which an OR-Library or Taillard file was pasted.
std::optional<InstanceFile> read_pasted(const Grid& grid) {
  if (find_headings(grid).score() > 0 || names_any_column(grid.source().options())) return std::nullopt;
  std::string text;
  int line = 1;
  for (int row = 0; row < grid.rows(); ++row) {
    for (; line < grid.line(row); ++line) text += '\n';
    for (int column = 0; column < grid.width(row); ++column) (text += grid.text(row, column)) += '\t';
  }
  ReadOptions options = grid.source().options();
  options.instance.clear();
  return read_numbers(grid.source().with(options), text);
}

class SheetReader {
 public:
  SheetReader(const Source& source, const std::vector<Sheet>& sheets, std::string_view noun)
      : source_(source), sheets_(sheets), noun_(noun), wanted_(source.options().instance) {
    for (const Sheet& sheet : sheets)
      if (sheet.grid.rows() > 0 && (!sheet.hidden || is_wanted(&sheet))) filled_.push_back(&sheet);
    if (filled_.empty()) source.fail(0, "there is no visible {} with data", noun);
    for (const Sheet* sheet : filled_) kinds_[sheet] = filled_.size() > 1 ? find_kind(*sheet) : FoundKind{};
  }

  InstanceFile read() {
    const auto [sheet, times] = choose();
    if (std::optional<InstanceFile> pasted = times == nullptr ? read_pasted(sheet->grid) : std::nullopt) {
      note_ignored({sheet});
      return {with_flags(std::move(pasted->instance), source_), std::move(pasted->format)};
    }
    std::vector<SideTable> tables;
    Sheets of_tables;
    for (const Sheet* other : filled_) {
      const auto [kind, heading_row] = kinds_[other];
      if (other == sheet || other == times || kind == TableKind::unknown) continue;
      tables.push_back({kind, other->name, Table(other->grid, heading_row)});
      of_tables.push_back(other);
    }
    InstanceFile file = add_rules(source_,
                                  times != nullptr ? read_sheet_pair(sheet->grid, times->grid)
                                                   : read_routes(sheet->grid, listed_machines(tables)),
                                  tables);
    Sheets used{sheet, times};
    for (std::size_t index = 0; index < tables.size(); ++index)
      if (tables[index].is_used) used.push_back(of_tables[index]);
    note_ignored(used);
    return file;
  }

 private:
  bool is_wanted(const Sheet* sheet) const {
    return !wanted_.empty() && label_key(sheet->name) == label_key(wanted_);
  }
  TableKind kind_of(const Sheet* sheet) const { return kinds_.at(sheet).kind; }

  void note_ignored(const Sheets& used) const {
    std::vector<std::string> names;
    for (const Sheet& sheet : sheets_)
      if (std::ranges::count(used, &sheet) == 0) names.push_back(quote(sheet.name));
    source_.ignored(noun_, names);
  }

  std::vector<SheetChoice> find_shops() const {
    std::vector<SheetChoice> shops;
    Sheets others;
    const bool has_pair = sheet_named_for(filled_, Role::machine) != nullptr &&
                          sheet_named_for(filled_, Role::duration) != nullptr;
    for (const Sheet* sheet : filled_) {
      const HeadingRow headings = find_headings(sheet->grid);
      // A matrix headed "Job, M1, M2" or "Time, M1, M2" is no table.
      const bool is_matrix = has_pair && headings.roles < 3;
      if (headings.complete && !is_matrix && kind_of(sheet) == TableKind::unknown)
        shops.push_back({sheet});
      else if (!is_list(*sheet))
        others.push_back(sheet);
    }
    const Sheet* machines = sheet_named_for(others, Role::machine);
    const Sheet* times = sheet_named_for(others, Role::duration);
    if (machines != nullptr && times != nullptr) shops.push_back({machines, times});
    // A line with due dates has the headings of orders, and orders with two unknown columns those of a line.
    for (const TableKind kind : {TableKind::unknown, TableKind::orders, TableKind::changeover_square}) {
      if (!shops.empty()) break;
      for (const Sheet* sheet : filled_)
        if (kind_of(sheet) == kind && holds_a_line(*sheet)) shops.push_back({sheet});
    }
    return shops;
  }

  /// Whether the sheet is a list. A list is not one of a pair of matrices, even if it is called "Machines" or
  /// "Down times".
  bool is_list(const Sheet& sheet) const {
    const auto [kind, heading_row] = kinds_.at(&sheet);
    if (kind != TableKind::machines)
      return kind != TableKind::unknown && kind != TableKind::orders && kind != TableKind::changeover_square;
    return !has_digit(sheet.grid.text(heading_row, sheet.grid.width(heading_row) - 1));
  }

  /// The sheet that comes nearest to a table of steps gives the most useful message.
  std::vector<SheetChoice> nearest_to_shops() const {
    const auto score = [&](const Sheet* sheet) {
      return std::pair(kind_of(sheet) == TableKind::unknown, find_headings(sheet->grid).score());
    };
    const Sheet* nearest = *std::ranges::max_element(filled_, {}, score);
    const auto unknown =
        std::ranges::count(filled_, TableKind::unknown, [&](const Sheet* sheet) { return kind_of(sheet); });
    std::vector<SheetChoice> shops;
    std::vector<std::string> names;
    for (const Sheet* sheet : filled_) {
      names.push_back(quote(sheet->name));
      if (!wanted_.empty() || sheet == nearest) shops.push_back({sheet});
    }
    if (wanted_.empty() && (unknown == 0 || (unknown > 1 && score(nearest).second == 0)))
      source_.fail(
          0,
          "no shop was found in the {0}s {1}. It needs one with columns for job, machine and duration, or "
          "two called 'Machines Sequence' and 'Processing Time'; `--instance` picks a {0}",
          noun_, list_of(names));
    return shops;
  }

  SheetChoice choose() const {
    std::vector<SheetChoice> shops = find_shops();
    const auto named = std::ranges::find_if(filled_, [&](const Sheet* sheet) { return is_wanted(sheet); });
    if (shops.empty())
      shops = nearest_to_shops();
    else if (named != filled_.end() && std::ranges::none_of(shops, [&](SheetChoice shop) {
               return shop.sheet == *named || shop.times == *named;
             }))
      shops = {{*named}};
    std::vector<std::string> names;
    names.reserve(shops.size());
    for (const auto [sheet, times] : shops)
      names.push_back(times != nullptr && is_wanted(times) ? times->name : sheet->name);
    return shops[source_.choose(names)];
  }

  const Source& source_;
  const std::vector<Sheet>& sheets_;
  std::string_view noun_;
  const std::string& wanted_;
  Sheets filled_;
  std::map<const Sheet*, FoundKind> kinds_;
};

}  // namespace

InstanceFile read_table(const Grid& grid, const std::string& name) {
  return add_rules(grid.source(), read_routes(grid, {}, name), {});
}

InstanceFile read_sheets(const Source& source, const std::vector<Sheet>& sheets, std::string_view noun) {
  return SheetReader(source, sheets, noun).read();
}

}  // namespace blockshop::io
