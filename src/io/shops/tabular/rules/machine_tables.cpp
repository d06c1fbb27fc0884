#include <algorithm>
#include <set>
#include <unordered_map>

#include "io/shops/tabular/rules/add_rules.hpp"
#include "io/shops/tabular/rules/shop_draft.hpp"
#include "io/tables/heading_words.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

constexpr int kMostColumnsTried = 50;

bool holds_a_count(std::string_view text) { return is_number(text) || !cell_error(text).empty(); }

bool may_name_machines(const Table& table, int column) {
  return rank_as(table.heading(column), Role::machine) > 0 || rank_as(table.heading(column), Role::name) > 0;
}

class MachineTables {
 public:
  explicit MachineTables(ShopDraft& draft) : draft_(draft), shop_(draft.shop()), index_(shop_) {}

  void read() {
    for (SideTable* side : draft_.tables_of({TableKind::stores})) {
      side->is_used = !draft_.ignores("stores");
      if (side->is_used) read_stores(side->table);
    }
    for (SideTable* side : draft_.tables_of({TableKind::machines})) read_machines(*side);
  }

 private:
  int places(const Table& table, int row, int column, std::string_view what) const {
    return states_no_limit(table.cell(row, column).text)
               ? kUnlimited
               : draft_.cells.whole(table, row, column, what, 0, kUnlimited);
  }

  void add_store(const Table& table, int row, std::string_view label, int count) {
    table.source().limit(table.grid().line(row), label.size(), kMaxLabelBytes, "bytes in a label");
    const auto [entry, is_new] = stores_.emplace(label_key(label), shop_.stores.size());
    if (is_new) shop_.stores.push_back({std::string(label), count});
    if (shop_.stores[entry->second].places != count)
      table.fail(row, "the store {} is listed twice, with other places", quote(label));
  }

  void read_stores(Table& table) {
    const int count = table.take(Role::places, "places");
    int name = -1;
    for (const Role role : {Role::store, Role::buffer, Role::name})
      if (name < 0) name = table.take(role, "store");
    for (const int row : table.rows()) {
      const std::string_view label = table.cell(row, name).text;
      if (is_blank(label)) table.fail(row, "the store has no name");
      add_store(table, row, label, places(table, row, count, "number of places"));
    }
  }

  void read_machines(SideTable& side) {
    Table& table = side.table;
    const int name = index_.take_column(table);
    side.is_used = name >= 0;
    if (name < 0) return table.source().note(0, "no row names a machine of the steps");
    int count = draft_.take(table, Role::count, "count", "count", holds_a_count);
    if (count < 0) count = draft_.take(table, Role::count_of_machines, "count", "count", holds_a_count);
    // "Buffer (min)" is a time.
    for (const int column : table.all(Role::buffer))
      if (mentions(table.heading(column), Word::time) || !time_unit_in(table.heading(column)).empty())
        table.pass_over(column);
    const int buffer = draft_.take(table, Role::buffer, "buffer", "buffer");
    const int store =
        draft_.take(table, Role::store, draft_.ignores("buffer") ? "buffer" : "stores", "store");
    const int size = store < 0 ? -1 : table.take(Role::places, "places", holds_a_count);
    const int clearance = draft_.take(table, Role::clearance, "clearance", "clearance", has_digit);
    const DurationColumn clearances(table.grid(), clearance < 0 ? -1 : table.heading_row(), clearance);
    const auto states = [&](int row, int column) { return !states_nothing(table.cell(row, column).text); };
    for (const int row : table.rows())
      if (states(row, store) && states(row, size))
        add_store(table, row, table.cell(row, store).text, places(table, row, size, "number of places"));

    std::vector<std::string> unused;
    for (const int row : table.rows()) {
      const std::string_view label = table.cell(row, name).text;
      const int found = index_.find(label);
      if (found < 0) unused.push_back(quote(label));
      if (found < 0 || std::max({count, buffer, store, clearance}) < 0) continue;
      if (!listed_.emplace(found, &table).second)
        table.fail(row, "the machine {} is listed twice", quote(label));
      Machine& machine = shop_.machines[found];
      if (states(row, count)) machine.count = draft_.cells.whole(table, row, count, "count", 1, kMaxMachines);
      if (states(row, buffer)) read_buffer(table, row, buffer, machine);
      if (states(row, store)) use_store(table, row, store, machine);
      if (!states(row, clearance)) continue;
      const Cell cell = clearances.cell(row);
      draft_.times.add({draft_.cells.length(table, row, cell, "clearance", Rounding::up), &table.source(),
                        table.grid().line(row), cell.text},
                       StatedTimes::Kind::length, machine.clearance);
    }
    if (!unused.empty()) table.source().note(0, "no step uses the listed machine {}", list_of(unused));
  }

  void read_buffer(const Table& table, int row, int column, Machine& machine) const {
    const std::string_view text = table.cell(row, column).text;
    if (is_number(text) || !cell_error(text).empty() ||
        (states_no_limit(text) && !stores_.contains(label_key(text))))
      machine.buffer = places(table, row, column, "buffer");
    else if (!draft_.ignores("stores"))
      use_store(table, row, column, machine);
  }

  void use_store(const Table& table, int row, int column, Machine& machine) const {
    const std::string_view text = table.cell(row, column).text;
    const auto store = stores_.find(label_key(text));
    if (store == stores_.end())
      table.fail(row,
                 "there is no store {}; a buffer is a number of places, 'unlimited', or a name from a table "
                 "with the columns store and places. `--ignore buffer` leaves it out",
                 quote(text));
    machine.buffer = 0;
    machine.store = store->second;
  }

  ShopDraft& draft_;
  Shop& shop_;
  MachineIndex index_;
  std::unordered_map<std::string, int> stores_;  ///< Each store's position, by its label_key().
  std::set<std::pair<int, const Table*>> listed_;
};

}  // namespace

MachineIndex::MachineIndex(const Shop& shop) {
  for (const Machine& machine : shop.machines) by_key_.emplace(label_key(machine.label), by_key_.size());
}

int MachineIndex::find(std::string_view label) const {
  const auto found = by_key_.find(label_key(label));
  return found == by_key_.end() ? -1 : found->second;
}

std::vector<int> MachineIndex::find_all(std::string_view text) const {
  std::vector<int> machines;
  if (const int machine = find(text); machine >= 0) return {machine};
  if (is_blank(text) || text == "*" ||
      is_one_of(folded(text), "all any alle tous toutes todas todos tutte tutti 全部 所有"))
    return {kAll};
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.size(), text.find_first_of("|,;", start));
    if (const int machine = find(text.substr(start, end - start)); machine >= 0) machines.push_back(machine);
  }
  return machines;
}

int MachineIndex::take_column(Table& table) const {
  int best = -1;
  std::pair<bool, std::ptrdiff_t> best_score;
  for (int column = 0; column < std::min(table.width(), kMostColumnsTried); ++column) {
    if (table.is_taken(column) || !may_name_machines(table, column)) continue;
    const auto matches =
        std::ranges::count_if(table.rows(), [&](int row) { return find(table.cell(row, column).text) >= 0; });
    const std::pair score{rank_as(table.heading(column), Role::count_of_machines) == 0, matches};
    if (matches == 0 || score <= best_score) continue;
    best = column;
    best_score = score;
  }
  table.take(best, "machine");
  return best;
}

std::unordered_set<std::string> listed_machines(std::span<const SideTable> tables) {
  std::unordered_set<std::string> keys;
  for (const auto& [kind, name, table, is_used] : tables)
    for (int column = 0; kind == TableKind::machines && column < std::min(table.width(), kMostColumnsTried);
         ++column)
      if (may_name_machines(table, column))
        for (const int row : table.rows()) keys.insert(label_key(table.grid().text(row, column)));
  return keys;
}

void read_machine_tables(ShopDraft& draft) {
  const int buffer = default_buffer(draft.source.options());
  for (Machine& machine : draft.shop().machines) machine.buffer = buffer;
  if (!draft.tables.empty()) MachineTables(draft).read();
}

}  // namespace blockshop::io
