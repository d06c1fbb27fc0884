#include <algorithm>

#include "io/shops/tabular/rules/shop_draft.hpp"
#include "io/shops/tabular/table_layouts.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

bool holds_a_length(std::string_view text) {
  return is_duration(text) || !cell_error(text).empty() || (has_digit(text) && contains(text, "|")) ||
         (has_digit(text) && text.starts_with('[')) || states_no_limit(text);
}

/// Finds the role's columns, one for each pair of machine and duration in a row. The last step may lack a
/// longest wait.
std::vector<int> find_columns(const Routes& routes, const Table& table, Role role, std::string_view what) {
  std::vector<int> columns = in_step_order(table, table.all(role, holds_a_length));
  const auto count = static_cast<int>(columns.size());
  if (count == 0 || count == routes.pairs || (role == Role::max_wait && count + 1 == routes.pairs))
    return columns;
  if (routes.pairs == 1)
    table.source().fail(table.line(), "both {} and {} could be the {}; rename one", table.name(columns[0]),
                        table.name(columns[1]), what);
  table.source().fail(table.line(), "{} is not said to be the {} of one step", table.name(columns[0]), what);
}

class StepField {
 public:
  StepField(ShopDraft& draft, Table& table, Role role)
      : draft_(draft), table_(table), role_(role), what_(role == Role::setup ? "set-up" : "max wait") {}

  void read() {
    std::vector<int> columns;
    read_or_note(table_.source(), false,
                 [&] { columns = find_columns(draft_.routes, table_, role_, what_); });
    if (columns.empty()) return;
    for (const int column : columns) {
      if (draft_.routes.per_piece.is_rate && time_unit_in(table_.heading(column)).empty())
        table_.source().note(table_.line(),
                             "bare numbers under {} are taken to be in {}, as the rates are; a unit in the "
                             "heading says otherwise",
                             table_.name(column), draft_.routes.time_unit);
      lengths_.emplace_back(table_.grid(), table_.heading_row(), column);
      table_.take(column, what_);
      table_.take(lengths_.back().column_of_time_units(), "unit");
    }
    // Reading each cell twice takes less than keeping a million values would.
    Shop& shop = draft_.shop();
    int decimals = shop.decimals;
    for_each_value([&](const Origin&, Number time) { decimals = std::max(decimals, time.decimals); });
    refine_steps(shop, decimals, table_.source());
    for_each_value([&](const Origin& origin, Number time) {
      const std::optional<Time> ticks = time.ticks(decimals);
      if (!ticks) table_.fail(origin.row, "the {} is past the limit of 2e{}", what_, 18 - decimals);
      Step& step = shop.jobs[origin.job].steps[origin.step];
      if (role_ == Role::max_wait)
        step.max_wait = std::min(step.max_wait.value_or(*ticks), *ticks);
      else
        (origin.option == 0 ? step.setup : step.alternatives[origin.option - 1].setup) = *ticks;
    });
  }

 private:
  /// A row with a list of machines may have a list of as many times.
  void for_each_value(const std::function<void(const Origin&, Number)>& visit) {
    const std::vector<Origin>& origins = draft_.routes.origins;
    for (std::size_t first = 0, end = 0; first < origins.size(); first = end) {
      const Origin& origin = origins[first];
      for (end = first + 1;
           end < origins.size() && origins[end].row == origin.row && origins[end].option > 0;)
        ++end;
      if (origin.step < 0 || origin.pair >= std::ssize(lengths_)) continue;
      const Cell cell = lengths_[origin.pair].cell(origin.row);
      if (states_nothing(cell.text) ||
          (role_ == Role::max_wait && !has_digit(cell.text) && states_no_limit(cell.text)))
        continue;
      if (is_one_of(lower_case(cell.text.substr(0, 8)), "tbd tba tbc ? ?? unknown")) {
        if (!std::exchange(told_of_unknown_, true))
          table_.source().note(table_.grid().line(origin.row), "the {} {} is taken for none", what_,
                               quote(cell.text));
        continue;
      }
      const std::vector<std::string_view> list = split_durations(cell.text, end - first);
      for (std::size_t at = first; at < end; ++at)
        visit(origins[at],
              draft_.cells.length(table_, origin.row,
                                  list.empty() ? cell : Cell{list[at - first], false, cell.time_unit}, what_,
                                  role_ == Role::setup ? Rounding::up : Rounding::down));
    }
  }

  ShopDraft& draft_;
  Table& table_;
  Role role_;
  std::string_view what_;
  std::vector<DurationColumn> lengths_;
  bool told_of_unknown_ = false;
};

}  // namespace

void read_step_fields(ShopDraft& draft) {
  if (!draft.routes.table) return;
  Table& table = *draft.routes.table;
  for (const auto& [role, field] : {std::pair{Role::setup, "setup"}, {Role::max_wait, "max_wait"}}) {
    if (!draft.ignores(field)) {
      try {
        StepField(draft, table, role).read();
      } catch (const InputError& error) {
        Fault fault = DetailedError::fault_of(error);
        throw_fault(fault,
                    fault.cause + spell_options(fmt::format("; `--ignore {}` leaves the column out", field)),
                    field);
      }
      continue;
    }
    for (const int column : table.all(role)) table.leave_out(column);
  }
}

}  // namespace blockshop::io
