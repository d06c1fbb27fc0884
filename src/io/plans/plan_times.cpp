#include "io/plans/plan_times.hpp"

#include <algorithm>
#include <utility>

#include "io/text/number.hpp"
#include "io/text/text.hpp"
#include "model/calendar/working_time.hpp"
#include "model/shop/limits.hpp"
#include "model/shop/ticks.hpp"

namespace blockshop::io {
namespace {

enum Moment { kStart, kEnd, kLeave };

class PlanTimes {
 public:
  PlanTimes(const std::vector<PlanRow>& rows, const Instance& instance, PlanFit fit)
      : rows_(rows), instance_(instance), fit_(fit), working_time_(WorkingTime::of(instance.shop())) {
    for (const Job& job : instance.jobs())
      for (const Step& step : job.steps) steps_.push_back(&step);
    has_units_ = std::ranges::any_of(instance.shop().machines, [](const Machine& m) { return m.count > 1; });
    mark_ = decimal_mark();
  }

  int needed_decimals() const {
    int decimals = instance_.decimals();
    for (const PlanRow& row : rows_) {
      if (row.table == nullptr) continue;
      for (const Moment moment : {kStart, kEnd, kLeave}) {
        const Number stated = number(row, moment, mark_);
        if (stated.valid()) decimals = std::max(decimals, stated.decimals);
        const std::optional<Time> ticks = stated.ticks(instance_.decimals());
        const std::optional<Date> date = date_in(row, moment);
        if (working_time_ && date && !(ticks && agree(row, *ticks, *date)))
          decimals = std::max(decimals, working_time_->decimals_for(date->seconds));
      }
    }
    return std::min(decimals, kMaxDecimals);
  }

  Plan read(const Source& source) {
    Plan plan;
    plan.operations.reserve(rows_.size());
    for (const Job& job : instance_.jobs()) {
      for (std::size_t step = 0; step < job.steps.size(); ++step) {
        const std::size_t at = plan.operations.size();
        plan.operations.push_back(timing(at));
        if (step > 0 && waits_in_place(at - 1)) plan.operations[at - 1].leave = plan.operations[at].start;
      }
    }
    plan.turns = turns();
    if (went_by_dates_)
      source.note(
          0, "the plan's times do not match its dates in this shop's calendar, so the dates were taken{}",
          advice_on_start());
    return plan;
  }

 private:
  /// The default start is the earliest release, which moves on as finished jobs are taken out.
  std::string advice_on_start() const {
    const auto start =
        working_time_ && earliest_.second < 0 ? working_time_->start_date(earliest_.second) : std::nullopt;
    return start ? fmt::format(fmt::runtime(spell_options("; `--start {}` keeps the plan's start")),
                               format_date(*start))
                 : "";
  }

  static Number number(const PlanRow& row, Moment moment, char mark) {
    const Cell cell = row.table->grid->cell(row.row, row.table->times[moment]);
    return parse_number(cell.text, cell.typed ? '.' : mark);
  }

  Option option(std::size_t at) const { return steps_[at]->option(std::max(rows_[at].option, 0)); }

  bool reads_well(std::size_t at, char mark) const {
    const PlanRow& row = rows_[at];
    const std::array stated{number(row, kStart, mark), number(row, kEnd, mark), number(row, kLeave, mark)};
    int decimals = instance_.decimals();
    if (fit_ == PlanFit::earlier)
      decimals = std::max({decimals, stated[0].decimals, stated[1].decimals, stated[2].decimals});
    const std::optional<Time> start = stated[kStart].ticks(decimals), end = stated[kEnd].ticks(decimals);
    if (!start || (row.table->times[kLeave] >= 0 && !stated[kLeave].ticks(decimals))) return false;
    const Number duration{option(at).duration, instance_.decimals()};
    return row.table->times[kEnd] < 0 || (end && *end - *start == duration.ticks(decimals));
  }

  /// A spreadsheet may have written 1,250 for 1250 or for 1.25. Only one reading gives the durations, or most
  /// of them if the shop has changed.
  char decimal_mark() const {
    const auto planned = [](const PlanRow& row) { return row.table != nullptr; };
    const auto first = std::ranges::find_if(rows_, planned);
    if (first == rows_.end()) return '\0';
    const auto rows_read_well = [&](char mark) {
      std::ptrdiff_t count = 0;
      for (std::size_t at = 0; at < rows_.size(); ++at) count += planned(rows_[at]) && reads_well(at, mark);
      return count;
    };
    const char usual = first->table->grid->delimiter == ';' ? ',' : '.';
    const char other = usual == ',' ? '.' : ',';
    const std::ptrdiff_t all = std::ranges::count_if(rows_, planned), with_usual = rows_read_well(usual);
    if (with_usual == all) return usual;
    const std::ptrdiff_t with_other = rows_read_well(other);
    if (std::max(with_usual, with_other) < (fit_ == PlanFit::exact ? all : 1)) return '\0';
    return with_other > with_usual ? other : usual;
  }

  Time stated_time(const PlanRow& row, Moment moment) const {
    const Number read = number(row, moment, mark_);
    if (const std::optional<Time> ticks = read.ticks(instance_.decimals())) return *ticks;
    const int column = row.table->times[moment];
    const std::string what =
        fmt::format("{} is {}, which", quote(row.heading(column)), quote(row.text(column)));
    if (read.valid() && read.decimals > instance_.decimals())
      row.mismatch({fmt::format("{} is not a multiple of {}, as the instance's durations are", what,
                                format_time(1, instance_.decimals()))});
    row.source().fail(row.line(), "{} {}", what,
                      describe(read.valid() ? Number::Fault::too_large : read.fault));
  }

  /// A date that a spreadsheet has saved in the style of its country is passed over: the time says the same.
  std::optional<Date> date_in(const PlanRow& row, Moment moment) const {
    if (!working_time_) return std::nullopt;
    const std::optional<Date> date = parse_iso_date(row.text(row.table->dates[moment]));
    // In a workbook that is midnight, but in CSV the time of day may have been cut off.
    return date && !date->has_time && row.table->grid->delimiter != 0 ? std::nullopt : date;
  }

  bool agree(const PlanRow& row, Time ticks, Date date) const {
    const std::optional<std::int64_t> due = working_time_ ? working_time_->start_date(ticks) : std::nullopt;
    if (!working_time_ || !due) return false;
    const std::int64_t early =
        working_time_->working_seconds(*due) - working_time_->working_seconds(date.seconds);
    const bool may_lack_seconds = row.table->grid->delimiter != 0 && date.seconds % 60 == 0;
    return early == 0 || (may_lack_seconds && early > 0 && early < 60);
  }

  Time time(const PlanRow& row, Moment moment) {
    const Time stated = stated_time(row, moment);
    const std::optional<Date> date = date_in(row, moment);
    if (!working_time_ || !date) return stated;
    if (!agree(row, stated + offset_, *date)) go_by_date(row, moment, stated, *date);
    earliest_ = std::min(earliest_, {stated, offset_});
    return stated + offset_;
  }

  void go_by_date(const PlanRow& row, Moment moment, Time stated, Date date) {
    if (fit_ == PlanFit::exact) {
      const std::optional<std::int64_t> meant =
          moment == kStart ? working_time_->start_date(stated) : working_time_->end_date(stated);
      row.mismatch({fmt::format(
          "{} is {}, but {} {} is {} in the shop's calendar", quote(row.heading(row.table->dates[moment])),
          format_date(date.seconds), quote(row.heading(row.table->times[moment])),
          format_time(stated, instance_.decimals()), meant ? format_date(*meant) : "no date")});
    }
    went_by_dates_ = true;
    const Time dated = working_time_->ticks_not_before(date.seconds);
    if (std::abs(dated) > kMaxTotalTime)
      row.source().fail(row.line(), "the date {} is too far from the shop's start",
                        format_date(date.seconds));
    // Two calendars differ by whole seconds, so the plan's own fraction of a second is kept.
    const std::optional<std::int64_t> meant = working_time_->start_date(stated);
    offset_ = dated - (meant ? working_time_->ticks_not_before(*meant) : stated);
  }

  /// The row's unit. If no machine has several, a column called "unit" is the user's own, and is not read.
  int unit(const PlanRow& row) const {
    const std::string_view text = row.text(row.table->unit);
    if (text.empty() || (!has_units_ && !row.table->is_json() && !row.table->is_dispatch_list())) return 0;
    const std::optional<Time> unit = parse_whole(text);
    if (!unit || !std::in_range<int>(*unit))
      row.source().fail(row.line(), "the unit {} is not the number of a unit; they count from 0",
                        quote(text));
    return static_cast<int>(*unit);
  }

  /// What a plan leaves out follows from its starts.
  Timing timing(std::size_t at) {
    const PlanRow& row = rows_[at];
    if (row.table == nullptr) return {Timing::kUnplanned, Timing::kUnplanned, Timing::kUnplanned};
    const Time start = time(row, kStart);
    const Time end = row.table->times[kEnd] >= 0 ? time(row, kEnd) : start + option(at).duration;
    return {start, end, row.table->times[kLeave] >= 0 ? time(row, kLeave) : end, row.option, unit(row)};
  }

  /// Whether the job is sure of a place to wait in. If the plan gives no `leave`, any other job stays on its
  /// machine until its next step.
  bool waits_in_place(std::size_t at) const {
    if (rows_[at].table == nullptr || rows_[at].table->times[kLeave] >= 0 || rows_[at + 1].table == nullptr)
      return false;
    const Machine& next = instance_.shop().machines[option(at + 1).machine];
    return (next.store ? instance_.shop().stores[*next.store].places : next.buffer) != kUnlimited;
  }

  /// The plan's turns. Turns only help the checker, so a column that holds something else is no fault.
  std::vector<int> turns() const {
    std::vector<int> found;
    for (const PlanRow& row : rows_) {
      const auto turn = row.table == nullptr ? std::nullopt : parse_whole(row.text(row.table->turn));
      if (!turn || !std::in_range<int>(*turn)) return {};
      found.push_back(static_cast<int>(*turn));
    }
    return found;
  }

  const std::vector<PlanRow>& rows_;
  const Instance& instance_;
  PlanFit fit_;
  std::optional<WorkingTime> working_time_;
  std::vector<const Step*> steps_;  ///< The step of each operation.
  bool has_units_ = false;
  char mark_ = '\0';
  /// What turns the plan's times into the shop's, as last seen. Dates are rounded to seconds and the offset
  /// is not, so the durations stay exact where only the shop's start has moved.
  Time offset_ = 0;
  std::pair<Time, Time> earliest_{kNoBound, 0};  ///< The plan's least time, and the offset there.
  bool went_by_dates_ = false;
};

}  // namespace

int decimals_of_plan(const std::vector<PlanRow>& rows, const Instance& instance) {
  return PlanTimes(rows, instance, PlanFit::earlier).needed_decimals();
}

Plan read_plan_times(const Source& source, const std::vector<PlanRow>& rows, const Instance& instance,
                     PlanFit fit) {
  return PlanTimes(rows, instance, fit).read(source);
}

}  // namespace blockshop::io
