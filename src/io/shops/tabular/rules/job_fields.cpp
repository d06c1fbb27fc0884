#include <algorithm>
#include <cmath>

#include "io/shops/tabular/rules/shop_draft.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "io/text/typed_dates.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

bool holds_a_moment(std::string_view text) { return has_digit(text) || !cell_error(text).empty(); }

/// What databases hold in place of no date.
bool is_placeholder(const StatedTime& time) {
  constexpr std::int64_t kYear1901 = -2'177'452'800;
  return time.date() != nullptr && time.date()->seconds < kYear1901;
}

class JobFields {
  using Kind = StatedTimes::Kind;

 public:
  JobFields(ShopDraft& draft, std::span<const JobRows> tables)
      : draft_(draft), jobs_(draft.shop().jobs), tables_(tables), options_(draft.source.options()) {}

  void read() {
    // Releases come first, as the earliest may be the start that the other dates need.
    for_each_table(
        [&](const JobRows& rows) { read_moments(rows, Role::release, Kind::release, "release", "release"); });
    for_each_table([&](const JobRows& rows) {
      read_moments(rows, Role::deadline, Kind::deadline, "deadline", "deadline");
    });
    for_each_table([&](const JobRows& rows) { read_moments(rows, Role::due, Kind::due, "due", "due date"); });
    for_each_table([&](const JobRows& rows) { read_weights(rows); });
    for_each_table([&](const JobRows& rows) { read_families(rows); });
    for_each_table([&](const JobRows& rows) { refuse_unread_dates(*rows.table); });
  }

 private:
  void for_each_table(const std::function<void(const JobRows&)>& read_field) {
    is_set_.assign(jobs_.size(), false);
    for (const JobRows& rows : tables_) read_field(rows);
  }

  /// Whether the field of the row's job is still to be set. It then counts as set.
  bool claims(const Origin& origin) {
    const bool is_free = !is_set_[origin.job];
    is_set_[origin.job] = true;
    return is_free;
  }

  bool is_steps_table(const Table& table) const {
    return draft_.routes.table && &*draft_.routes.table == &table;
  }

  void read_moments(const JobRows& rows, Role role, Kind kind, std::string_view field,
                    std::string_view what) {
    Table& table = *rows.table;
    const std::vector<int> columns = table.all(role, holds_a_moment);
    for (const int column : columns) table.leave_out(column);
    if (columns.empty() || draft_.ignores(field)) return;
    // A plan that breaks a release or a deadline is of no use, and a due date only ever ranks plans.
    const bool is_needed = kind == Kind::due
                               ? options_.objective == Objective::tardiness
                               : !is_steps_table(table) || names_hard_dates(table.heading(columns[0])) ||
                                     (kind == Kind::release && options_.objective == Objective::flow_time);
    std::optional<MomentColumn> moments;
    read_or_note(table.source(), is_needed, [&] {
      const MomentColumn found = pair_up(table, columns, what);
      draft_.require_calendar(found, kind == Kind::release, is_needed && kind != Kind::due ? field : "");
      moments = found;
    });
    if (!moments) return;
    const bool is_dated_on_request = moments->has_dates && !options_.start.empty();
    read_or_note(table.source(), is_needed || is_dated_on_request,
                 [&] { add_moments(rows, *moments, kind, what); });
  }

  /// Two columns of one role are its day and its time of day.
  MomentColumn pair_up(const Table& table, const std::vector<int>& columns, std::string_view what) const {
    if (columns.size() == 1) return draft_.cells.moments(table, columns[0]);
    const auto is_clock = [](std::string_view text) {
      return contains(text, ":") && parse_typed_time(text).has_value();
    };
    for (const int day : {0, 1})
      if (columns.size() == 2 && table.mostly(columns[day], is_date) &&
          table.mostly(columns[1 - day], is_clock))
        return draft_.cells.moments(table, columns[day], -1, columns[1 - day]);
    table.source().fail(table.line(), "both {} and {} could be the {}; rename one", table.name(columns[0]),
                        table.name(columns[1]), what);
  }

  void add_moments(const JobRows& rows, const MomentColumn& moments, Kind kind, std::string_view what) {
    Table& table = *rows.table;
    int differs = -1;
    const std::vector<Origin> origins =
        rows_with_values(rows, moments.column, kind != Kind::release, differs);
    const auto is_zero = [&](const Origin& origin) {
      return parse_whole(table.cell(origin.row, moments.column).text) == 0;
    };
    if (kind == Kind::deadline && std::ranges::all_of(origins, is_zero))
      return table.source().note(0, "{} is 0 throughout, and is ignored", table.name(moments.column));
    const auto is_flag = [&](const Origin& origin) {
      return is_one_of(table.cell(origin.row, moments.column).text, "0 1");
    };
    if (heading_key(table.heading(moments.column)) == "released" && std::ranges::all_of(origins, is_flag))
      return table.source().note(0, "{} only says yes or no, and is ignored", table.name(moments.column));
    std::vector<StatedTime> times;
    times.reserve(origins.size());
    for (const Origin& origin : origins)
      times.push_back(draft_.cells.moment(moments, origin.row, what, kind));
    if (differs >= 0)
      table.source().note(table.grid().line(differs),
                          "the steps of a job differ in their {}; that of the {} counts", what,
                          kind == Kind::release ? "first" : "last");
    table.take(moments.column, what);
    table.take(moments.clock_column, what);
    has_hard_dates_ |= kind != Kind::due;
    note_odd_dates(times, kind, what);
    for (std::size_t at = 0; at < origins.size(); ++at) {
      if (is_placeholder(times[at]) || !claims(origins[at])) continue;
      Job& job = jobs_[origins[at].job];
      if (kind == Kind::release && times[at].date() != nullptr) {
        draft_.has_start = true;
        draft_.cells.offer_start(times[at].date()->seconds);
      }
      draft_.times.add(
          times[at], kind,
          kind == Kind::release ? job.release : (kind == Kind::due ? job.due : job.deadline).emplace());
    }
  }

  static void note_odd_dates(const std::vector<StatedTime>& times, Kind kind, std::string_view what) {
    if (const auto odd = std::ranges::find_if(times, is_placeholder); odd != times.end())
      odd->source->note(odd->line, "the {} {} is taken for none", what, quote(odd->text));
    const auto is_midnight = [](const StatedTime& time) {
      return time.text.ends_with("00:00:00") && time.date() != nullptr && time.date()->has_time;
    };
    if (kind != Kind::release && !times.empty() && std::ranges::all_of(times, is_midnight))
      times[0].source->note(times[0].line,
                            "each {} is at the beginning of its day; without the time it would be at the end",
                            what);
  }

  void read_weights(const JobRows& rows) {
    Table& table = *rows.table;
    int column = -1;
    read_or_note(table.source(), options_.objective != Objective::makespan, [&] {
      column = draft_.take(table, Role::weight, "weight", "weight", holds_a_moment);
      if (column < 0) return;
      table.leave_out(column);
      int differs = -1;
      const std::vector<Origin> origins = rows_with_values(rows, column, false, differs);
      if (differs >= 0)
        table.fail(differs, "the steps of one job differ in their weight; `--ignore weight` leaves it out");
      std::vector<double> weights;
      for (const Origin& origin : origins) {
        const Number number = draft_.cells.amount(table, origin.row, column, "weight");
        weights.push_back(static_cast<double>(number.digits) / std::pow(10.0, number.decimals));
        if (weights.back() > kMaxJobWeight || number.decimals > kMaxWeightDecimals)
          table.fail(origin.row,
                     "the weight must be a number up to {:.0f} with at most {} decimals; `--ignore weight` "
                     "leaves it out",
                     kMaxJobWeight, kMaxWeightDecimals);
      }
      table.take(column, "weight");
      for (std::size_t at = 0; at < origins.size(); ++at)
        if (claims(origins[at])) jobs_[origins[at].job].weight = weights[at];
    });
  }

  void read_families(const JobRows& rows) {
    Table& table = *rows.table;
    read_or_note(table.source(), !is_steps_table(table), [&] {
      const int column = draft_.take(table, Role::family, "family", "family");
      if (column < 0) return;
      table.leave_out(column);
      int differs = -1;
      const std::vector<Origin> origins = rows_with_values(rows, column, false, differs);
      if (differs >= 0) table.fail(differs, "the steps of one job differ in their family");
      for (const Origin& origin : origins) {
        const std::string_view family = table.cell(origin.row, column).text;
        if (const std::string error = cell_error(family); !error.empty())
          table.fail(origin.row, "the family {}", error);
        table.source().limit(table.grid().line(origin.row), family.size(), kMaxLabelBytes,
                             "bytes in a label");
      }
      table.take(column, "family");
      for (const Origin& origin : origins) {
        const std::string_view family = table.cell(origin.row, column).text;
        if (claims(origin))
          jobs_[origin.job].family = spellings_.try_emplace(label_key(family), family).first->second;
      }
    });
  }

  /// Under a heading such as "Latest start".
  void refuse_unread_dates(const Table& table) const {
    if (has_hard_dates_ || !is_steps_table(table) || draft_.ignores("release") || draft_.ignores("deadline"))
      return;
    for (int column = 0; column < table.width(); ++column) {
      if (table.is_taken(column) || !table.is_filled(column) || !names_hard_dates(table.heading(column)))
        continue;
      for (const int row : table.rows())
        if (const std::string_view text = table.grid().text(row, column);
            has_digit(text) && parse_whole(text) != 0)
          table.fail(
              row,
              "{} may hold releases or deadlines; head it 'Release' or 'Deadline', or give `--ignore-dates`",
              table.name(column));
    }
  }

  ShopDraft& draft_;
  std::vector<Job>& jobs_;
  std::span<const JobRows> tables_;
  const ReadOptions& options_;
  std::vector<bool> is_set_;
  bool has_hard_dates_ = false;
  std::unordered_map<std::string, std::string_view> spellings_;  ///< Of the families, by key.
};

}  // namespace

std::vector<Origin> rows_with_values(const JobRows& rows, int column, bool takes_last, int& differs) {
  std::vector<Origin> found;
  if (column < 0) return found;
  const auto text = [&](const Origin& origin) { return rows.table->cell(origin.row, column).text; };
  for (const Origin& origin : rows.rows) {
    if (states_nothing(text(origin)) || is_ditto(text(origin))) continue;
    if (found.empty() || found.back().job != origin.job) {
      found.push_back(origin);
    } else if (text(origin) != text(found.back()) &&
               label_key(text(origin)) != label_key(text(found.back()))) {
      if (differs < 0) differs = origin.row;
      if (takes_last) found.back() = origin;
    }
  }
  return found;
}

void read_job_fields(ShopDraft& draft, std::span<const JobRows> tables) { JobFields(draft, tables).read(); }

}  // namespace blockshop::io
