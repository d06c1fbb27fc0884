#include <algorithm>
#include <map>
#include <tuple>

#include "io/shops/tabular/rules/shop_draft.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

constexpr int kLargestBase = 1'000'000'000;

bool holds_an_amount(std::string_view text) {
  return is_digit(text[0]) || is_number(text) || !cell_error(text).empty();
}

class Quantities {
 public:
  Quantities(ShopDraft& draft, std::span<const JobRows> tables)
      : draft_(draft), shop_(draft.shop()), tables_(tables), per_piece_(draft.routes.per_piece) {}

  void read() {
    read_copies();
    std::string_view meaning =
        draft_.ignores("quantity") ? std::string_view("ignore") : draft_.source.options().quantity;
    const bool is_given = !meaning.empty();
    if (meaning != "ignore") read_bases();
    if (!is_given && (per_piece_.pieces > 0 || !bases_.empty())) meaning = "lot";
    bool has_column = false;
    for (const JobRows& rows : tables_) {
      const std::vector<int> columns = rows.table->all(Role::quantity, holds_an_amount);
      if (columns.empty()) continue;
      has_column = true;
      if (meaning == "lot" || meaning == "pieces")
        read_column(rows, meaning == "lot");
      else
        leave_out(*rows.table, columns, is_given);
    }
    if (!has_column && meaning != "ignore" && !meaning.empty()) lack_column(is_given);
    if (has_column && (meaning == "lot" || meaning == "pieces")) require_all();
    if (meaning == "pieces") lots_.clear();
    divides_ = per_piece_.is_rate || (has_column && meaning != "ignore");
    if (!lots_.empty() || per_piece_.is_rate || (divides_ && (per_piece_.pieces > 1 || !bases_.empty())) ||
        draft_.time_unit_ratio.first != draft_.time_unit_ratio.second)
      scale_durations();
  }

 private:
  void read_copies() {
    std::vector<bool> is_set(shop_.jobs.size());
    for (const JobRows& rows : tables_) {
      const int column = draft_.take(*rows.table, Role::copies, "copies", "copies", holds_an_amount);
      for (const Origin& origin : one_row_each(rows, column, "copies")) {
        if (is_set[origin.job]) continue;
        is_set[origin.job] = true;
        shop_.jobs[origin.job].copies =
            draft_.cells.whole(*rows.table, origin.row, column, "number of copies", 1, kMaxCopies);
      }
    }
  }

  void read_bases() {
    for (const JobRows& rows : tables_) {
      if (rows.rows.empty() || rows.rows.back().step < 0 || per_piece_.is_rate) continue;
      const int column = rows.table->take(Role::base_quantity, "base quantity", holds_an_amount);
      for (const Origin& origin : rows.rows)
        if (column >= 0 && !states_nothing(rows.table->cell(origin.row, column).text))
          bases_[{origin.job, origin.step, origin.option}] =
              draft_.cells.whole(*rows.table, origin.row, column, "base quantity", 1, kLargestBase);
    }
  }

  static std::vector<Origin> one_row_each(const JobRows& rows, int column, std::string_view what) {
    int differs = -1;
    std::vector<Origin> found = rows_with_values(rows, column, false, differs);
    if (differs >= 0) rows.table->fail(differs, "the steps of one job differ in their {}", what);
    return found;
  }

  static void leave_out(Table& table, const std::vector<int>& columns, bool is_asked) {
    for (const int column : columns) table.leave_out(column);
    if (is_asked) return;
    table.source().note(
        0,
        "{} is ignored, as no heading says that the times are per piece; `--quantity lot` multiplies "
        "them by it, and `--quantity pieces` makes a job of each piece",
        table.name(columns[0]));
  }

  void lack_column(bool is_asked) const {
    const std::optional<Table>& steps = draft_.routes.table;
    if (is_asked || !steps)
      return draft_.source.note(0, "no column holds quantities, so `--quantity` does nothing");
    const std::string name = steps->name(draft_.routes.duration_column);
    if (per_piece_.is_rate)
      steps->source().fail(
          steps->line(),
          "{} is a rate, and no column holds quantities; add one, or give `--quantity ignore` "
          "for one piece each",
          name);
    steps->source().note(0,
                         "{} is per piece, but no column holds quantities, so the times are taken as they "
                         "are; head such a column 'Quantity'",
                         name);
  }

  /// A step's row may have a quantity of its own, as scrap makes them differ.
  void read_column(const JobRows& rows, bool is_lot) {
    Table& table = *rows.table;
    lots_.resize(shop_.jobs.size());
    if (std::ranges::all_of(rows.rows, [&](const Origin& origin) { return lots_[origin.job].has_value(); }))
      return;
    const int column = table.take(Role::quantity, "quantity", holds_an_amount);
    int differs = -1;
    std::vector<bool> is_from_here(shop_.jobs.size());
    for (const Origin& origin :
         is_lot ? rows_with_values(rows, column, false, differs) : one_row_each(rows, column, "quantity")) {
      if (lots_[origin.job]) continue;
      lots_[origin.job] = draft_.cells.amount(table, origin.row, column, "quantity");
      is_from_here[origin.job] = true;
      int& copies = shop_.jobs[origin.job].copies;
      if (!is_lot)
        copies *= draft_.cells.whole(table, origin.row, column, "quantity", 1, kMaxCopies / copies);
    }
    for (const Origin& origin : rows.rows) {
      if (!lots_[origin.job] && missing_.first == nullptr) missing_ = {&table, origin};
      if (differs >= 0 && origin.step >= 0 && is_from_here[origin.job] &&
          !states_nothing(table.cell(origin.row, column).text))
        own_lots_[{origin.job, origin.step, origin.option}] =
            draft_.cells.amount(table, origin.row, column, "quantity");
    }
  }

  void require_all() const {
    const auto lacking = std::ranges::find_if(lots_, [](const std::optional<Number>& lot) { return !lot; });
    if (lacking == lots_.end()) return;
    const auto job = lacking - lots_.begin();
    const std::string cause = fmt::format("the quantity of job {} is missing", shop_.jobs[job].label);
    if (missing_.first != nullptr && missing_.second.job == job)
      missing_.first->fail(missing_.second.row, "{}", cause);
    draft_.source.fail(0, "{}", cause);
  }

  void scale_durations() {
    refine_steps(shop_, kDecimalsOfRounding, draft_.source);
    for (int job = 0; job < std::ssize(shop_.jobs); ++job) {
      std::vector<Step>& steps = shop_.jobs[job].steps;
      for (int step = 0; step < std::ssize(steps); ++step) {
        scale(steps[step].duration, {job, step, 0});
        for (int option = 1; option < steps[step].options(); ++option)
          scale(steps[step].alternatives[option - 1].duration, {job, step, option});
      }
    }
    coarsen_steps(shop_);
  }

  void scale(Time& ticks, std::tuple<int, int, int> place) const {
    const auto [job, step, option] = place;
    const auto own = own_lots_.find(place);
    const Number lot = own != own_lots_.end() ? own->second
                       : lots_.empty()        ? Number{1}
                                              : lots_[job].value_or(Number{1});
    const auto [from_time_unit, to_time_unit] = draft_.time_unit_ratio;
    const Time one = power_of_ten(shop_.decimals);
    const auto base = bases_.find(place);
    const Time pieces = !divides_              ? 1
                        : base != bases_.end() ? base->second
                                               : std::max<Time>(per_piece_.pieces, 1);
    const std::optional<Time> scaled_ticks =
        per_piece_.is_rate ? scaled({lot.digits, one, one, from_time_unit},
                                    {ticks, power_of_ten(lot.decimals), to_time_unit}, Rounding::up)
                           : scaled({lot.digits, ticks, from_time_unit},
                                    {pieces, power_of_ten(lot.decimals), to_time_unit}, Rounding::up);
    if (!scaled_ticks)
      draft_.source.fail(Fault::of_job(shop_.jobs[job].label, step), 0, "{}",
                         ticks == 0
                             ? "the rate is 0"
                             : fmt::format("the duration is past the limit of 2e{}", 18 - shop_.decimals));
    ticks = *scaled_ticks;
  }

  ShopDraft& draft_;
  Shop& shop_;
  std::span<const JobRows> tables_;
  PerPiece per_piece_;
  bool divides_ = false;                                  ///< A time for 100 pieces becomes that of one.
  std::vector<std::optional<Number>> lots_;               ///< Each job's lot size, or empty.
  std::map<std::tuple<int, int, int>, Number> own_lots_;  ///< By job, step and option.
  std::map<std::tuple<int, int, int>, int> bases_;        ///< The pieces that a time is for, by the same key.
  std::pair<const Table*, Origin> missing_{};             ///< The first row of a job that has no quantity.
};

}  // namespace

void read_quantities(ShopDraft& draft, std::span<const JobRows> tables) { Quantities(draft, tables).read(); }

}  // namespace blockshop::io
