// Checks what headings suggest against what the columns hold.
#include <algorithm>
#include <cmath>
#include <set>
#include <span>
#include <utility>

#include "io/tables/columns.hpp"
#include "io/tables/durations.hpp"
#include "io/tables/heading_words.hpp"
#include "io/tables/route_text.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "io/text/typed_dates.hpp"

namespace blockshop::io {
namespace {

/// More columns of one role than this belong to a table with a row per job.
constexpr std::size_t kMostRivals = 12;
constexpr int kMostColumnsChecked = 200;

bool holds_a_number(std::string_view text) { return is_number(text); }
bool holds_a_name(std::string_view text) { return !is_duration(text) && !is_route(text); }
bool holds_a_word(std::string_view text) { return !has_digit(text); }

bool holds_durations(std::string_view text) {
  if (is_duration(text) || !cell_error(text).empty()) return true;
  const std::vector<std::string_view> items = list_items(text.substr(0, 200));
  return items.size() > 1 && !is_date(text) && is_duration(items[0]) && is_duration(items[1]);
}

bool is_clock(std::string_view text) { return contains(text, ":") && is_duration(text); }

/// Whether the text is a time from 05:00 to 23:59.
bool is_daytime(std::string_view text) {
  const Time hour = parse_whole(text.substr(0, text.find(':'))).value_or(0);
  return is_clock(text) && hour >= 5 && hour < 24;
}

/// Whether the texts are times of day such as 0830 and 1415. Without a leading zero they could as well be
/// durations.
bool are_daytimes_without_colon(const std::vector<std::string_view>& texts) {
  const auto is_one = [](std::string_view text) {
    const Time number = text.size() == 4 ? parse_whole(text).value_or(0) : 0;
    return number >= 500 && number < 2400 && number % 100 < 60;
  };
  return std::ranges::all_of(texts, is_one) &&
         std::ranges::any_of(texts, [](std::string_view text) { return text.starts_with('0'); });
}

double roughly(std::string_view text) {
  return static_cast<double>(parse_number(text).ticks(6).value_or(0)) / 1e6;
}

/// Whether the texts count, in any order: 1, 2, 3 or 0, 10, 20 or 1st, 2nd.
bool are_counted(const std::vector<std::string_view>& texts) {
  std::set<Time> numbers;
  for (std::string_view text : texts) {
    text = text.substr(0, text.find_last_of("0123456789") + 1);
    numbers.insert(parse_whole(text.substr(text.find_last_not_of("0123456789") + 1)).value_or(-1));
  }
  numbers.erase(0);
  Time multiple = 0;
  return std::ranges::all_of(numbers, [&](Time number) {
    return number > 0 && number % *numbers.begin() == 0 && number / *numbers.begin() == ++multiple;
  });
}

}  // namespace

std::vector<int> Columns::rivals(Role role) const {
  std::vector<int> found;
  for (int column = 0; column < count(); ++column) {
    if (meanings_[column].role != role) continue;
    const bool is_one_of_many = has_digit(heading(column)) && series_of(column).size() > 1;
    if (meanings_[column].rank == 0 || is_one_of_many || found.size() == kMostRivals) return {};
    found.push_back(column);
  }
  std::ranges::stable_sort(found, {}, [&](int column) { return meanings_[column].rank; });
  return found;
}

int Columns::first(Role role) const {
  const std::vector<int> found = best(role);
  return found.empty() ? -1 : found[0];
}

int Columns::unexplained(const std::function<bool(int)>& fits) const {
  for (int column = 0; column < std::min(count(), kMostColumnsChecked); ++column)
    if (meanings_[column].role == Role::none && !heading(column).empty() &&
        !names_another_field(heading(column)) && fits(column))
      return column;
  return -1;
}

void Columns::refuse_doubt(Role role, int column, int other, std::string_view reason) const {
  grid_.source().fail(line(), "{0} may not be the {1} column{2}: {3}; name the right one with `--{1}-column`",
                      name(column), word_for(role), other < 0 ? "" : ", and " + name(other) + " could be",
                      reason);
}

/// Finds durations under headings such as "Machine hours" and "Operation (min)".
void Columns::find_times_among_names() {
  for (const Role role : {Role::machine, Role::step}) {
    const std::vector<int> columns = rivals(role);
    for (const int column : columns) {
      const std::string_view text = heading(column);
      if (text.size() > 1 && !text.ends_with("(s)") && !contains(text, "/") && !time_unit_in(text).empty() &&
          (role == Role::step || columns.size() > 1) && sample_.mostly(column, is_duration))
        meanings_[column] =
            grid_.source().options().duration_column.empty() ? Meaning{Role::duration, 4} : Meaning{};
    }
  }
}

/// Where no heading names a job, a task that has operations is one.
void Columns::find_jobs_among_tasks() {
  if (count() == 0 || first(Role::job) >= 0 || rank_as(heading(0), Role::task) == 0 ||
      (meanings_[0].role != Role::none && meanings_[0].rank == 0))
    return;
  const Meaning as_step = std::exchange(meanings_[0], {Role::job, kRankOfGuess});
  const int step = first(Role::step);
  if (step < 0 || sample_.is_unique({0}) || !sample_.is_grouped(0)) meanings_[0] = as_step;
}

void Columns::check_machines() {
  std::vector<int> columns = rivals(Role::machine);
  // Among columns of equal rank, those with names come last, so that the numbers are checked against them.
  std::ranges::stable_sort(columns, {}, [&](int column) {
    return std::pair(meanings_[column].rank, !sample_.mostly(column, holds_a_number));
  });
  for (std::size_t at = 0; at < columns.size(); ++at) {
    const int column = columns[at];
    const bool is_last = at + 1 == columns.size();
    if (!is_last && sample_.is_empty(column)) {
      meanings_[column] = {};
      continue;
    }
    if (!sample_.mostly(column, holds_a_number)) break;
    const bool may_count = rank_as(heading(column), Role::count_of_machines) > 0;
    const auto others = std::span(columns).subspan(at + 1);
    const auto named =
        std::ranges::find_if(others, [&](int other) { return sample_.mostly(other, holds_a_name); });
    if (named == others.end()) {
      if (may_count) check_count_of_machines(column, is_last ? -1 : others[0]);
    } else if ((may_count && meanings_[*named].rank < kRankOfGuess) || sample_.distinct({column}) == 1) {
      meanings_[column] = {};
    } else if (!sample_.determines(column, *named) && meanings_[*named].rank < kRankOfLastWord &&
               (heading_key(heading(*named)) != "resource" || sample_.determines(*named, column))) {
      refuse_doubt(Role::machine, column, *named, "one number stands beside several names");
    } else if (may_count) {
      check_count_of_machines(column, *named);
    }
    if (meanings_[column].role != Role::none) break;
  }
}

/// Under "Machines", numbers that do not tell a job's steps apart say how many machines each step has.
void Columns::check_count_of_machines(int column, int rival) {
  const int job = first(Role::job);
  if (job < 0) return;
  const bool tells_steps_apart = sample_.is_unique({job, column});
  const auto explains = [&](int other) {
    return sample_.determines(other, column) && !sample_.determines(column, other) &&
           !sample_.determines(job, other) && !sample_.is_unique({other});
  };
  if (rival >= 0 && explains(rival) && (!tells_steps_apart || sample_.mostly(rival, holds_a_word))) {
    meanings_[column] = {};
    return;
  }
  if (tells_steps_apart) return;
  for (int other = 0; other < std::min(count(), kMostColumnsChecked); ++other) {
    if (meanings_[other].role == Role::job || !sample_.mostly(other, holds_a_word) || !explains(other))
      continue;
    if (sample_.distinct({column}) > 1 || rank_as(heading(other), Role::stage) == 0)
      refuse_doubt(Role::machine, column, other, "the numbers could be counts of machines");
    meanings_[column] = {};
    return;
  }
}

/// A table of a line may call its machines stages or processes. Numbers of operations name no machines.
void Columns::find_stages() {
  if (!best(Role::machine).empty() || best(Role::duration).size() != 1) return;
  for (int column = 0; column < std::min(count(), kMostColumnsChecked) && stage_column_ < 0; ++column) {
    const int rank = rank_as(heading(column), Role::stage);
    if (rank > 0 && !has_digit(heading(column)) && !sample_.is_unique({column}) &&
        (rank == 1 || sample_.mostly(column, holds_a_word)))
      stage_column_ = column;
  }
}

void Columns::check_durations() {
  std::vector<int> columns = rivals(Role::duration);
  const auto drop_if = [&](auto is_wrong) {
    if (std::ranges::all_of(columns, is_wrong)) return;
    for (const int column : columns)
      if (is_wrong(column)) meanings_[column] = {};
    columns = rivals(Role::duration);
  };
  drop_if([&](int column) { return !sample_.mostly(column, holds_durations); });
  const int job = first(Role::job);
  const auto tells_the_time = [&](int column) {
    const auto [rises, falls] = sample_.trend(column, job);
    if (meanings_[column].rank <= 1 || !time_unit_in(heading(column)).empty()) return false;
    if (are_daytimes_without_colon(sample_.values(column))) return true;
    return sample_.mostly(column, is_clock) && (std::ranges::all_of(sample_.values(column), is_daytime) ||
                                                (columns.size() > 1 && rises > 0 && falls == 0));
  };
  const auto describes_the_job = [&](int column) {
    return meanings_[column].rank == kRankOfWeakWord && job >= 0 && !sample_.is_unique({job}) &&
           sample_.determines(job, column);
  };
  drop_if(tells_the_time);
  drop_if(describes_the_job);
  if (columns.empty() || job < 0) return;
  // Without quantities, only the total is the time that a step takes.
  if (columns.size() > 1 && per_piece(heading(columns[0])).pieces > 0 && quantity_column() < 0 &&
      std::ranges::any_of(columns, [&](int total) {
        return meanings_[total].rank == kRankOfTotal &&
               (sample_.is_unique({job}) || !sample_.determines(job, total));
      }))
    drop_if([&](int other) { return meanings_[other].rank != kRankOfTotal; });
  if (const int lots = find_lot_times(columns[0]); lots >= 0)
    drop_if([&](int other) { return other != lots; });

  const int column = columns[0];
  check_length(column);
  if (columns.size() > 1 && meanings_[columns[1]].rank <= kRankOfGuess &&
      names_time_of_something(heading(column)))
    refuse_doubt(Role::duration, column, columns[1], "it may be the time of something else");
  if (columns.size() > 1 && meanings_[column].rank >= kRankOfLastWord &&
      meanings_[columns.back()].rank == kRankOfWeakWord && heading(columns.back()).size() == 1)
    meanings_[columns.back()] = meanings_[column];
  const bool is_time_of_day = tells_the_time(column) && sample_.trend(column, job).falls == 0;
  if (!is_time_of_day && !describes_the_job(column)) return;
  const int other = unexplained(
      [&](int unknown) { return sample_.mostly(unknown, is_duration) && !sample_.determines(job, unknown); });
  if (is_time_of_day && sample_.trend(column, job).rises >= (other < 0 ? 3 : 1))
    refuse_doubt(Role::duration, column, other, "these look like times of day");
  if (!is_time_of_day && other >= 0)
    refuse_doubt(Role::duration, column, other, "it is the same in all steps of a job");
}

int Columns::quantity_column() const {
  for (int column = 0; column < std::min(count(), kMostColumnsChecked); ++column)
    if (rank_as(heading(column), Role::quantity) > 0 && !sample_.is_empty(column)) return column;
  return -1;
}

int Columns::find_lot_times(int column) const {
  const int quantity = quantity_column();
  if (quantity < 0 || !grid_.source().options().quantity.empty() || per_piece(heading(column)).pieces > 0)
    return -1;
  for (const int lots : rivals(Role::duration)) {
    bool differs = false;
    bool is_product = true;
    for (std::size_t at = 0; at < sample_.values(lots).size(); ++at) {
      const double piece = roughly(sample_.values(column)[at]);
      const double lot = roughly(sample_.values(lots)[at]);
      differs |= lot > piece;
      is_product &= std::abs(piece * roughly(sample_.values(quantity)[at]) - lot) <= lot / 1000;
    }
    if (differs && is_product) return lots;
  }
  return -1;
}

/// Under "Length", hundreds beside a column of far smaller numbers are more likely millimetres.
void Columns::check_length(int column) const {
  if (meanings_[column].rank != kRankOfWeakWord || heading_key(heading(column)) != "length" ||
      !time_unit_in(heading(column)).empty())
    return;
  const auto mean = [&](int of) {
    double sum = 0;
    for (const std::string_view text : sample_.values(of)) sum += roughly(text);
    return sum / static_cast<double>(sample_.values(of).size());
  };
  if (!(mean(column) >= 100)) return;
  const int other = unexplained([&](int unknown) {
    return sample_.mostly(unknown, is_duration) && sample_.distinct({unknown}) > 1 &&
           10 * mean(unknown) < mean(column);
  });
  if (other >= 0) refuse_doubt(Role::duration, column, other, "it may be the length of a part");
}

/// Settles whether "Order" is a customer's order, or the order of the steps.
void Columns::check_order_column() {
  const std::vector<int> columns = rivals(Role::job);
  const auto order = std::ranges::find_if(
      columns, [&](int column) { return rank_as(heading(column), Role::order_of_steps) > 0; });
  const bool is_flagged = !grid_.source().options().job_column.empty();
  int column = order == columns.end() ? -1 : *order;
  for (int other = 0; is_flagged && other < std::min(count(), kMostColumnsChecked); ++other)
    if (meanings_[other].role == Role::none && rank_as(heading(other), Role::order_of_steps) > 0)
      column = other;
  if (column < 0) return;
  const Meaning as_job = std::exchange(meanings_[column], {});
  const int job = first(Role::job);
  const int step = first(Role::step);
  const bool numbers_steps =
      job >= 0 && sample_.mostly(column, has_digit) && !sample_.is_unique({job}) &&
      sample_.distinct({job, column}) >= sample_.distinct({job, first(Role::machine)}) &&
      (meanings_[job].rank <= 1 ||
       (!sample_.is_unique({column}) && are_counted(sample_.values(column)) &&
        !sample_.determines(column, job) &&
        (step < 0 || sample_.distinct({job, step}) == sample_.distinct({job, column, step}))));
  if (!numbers_steps)
    meanings_[column] = as_job;
  else if (grid_.source().options().step_column.empty() && (step < 0 || meanings_[step].rank > 1))
    meanings_[column] = {Role::step, 1};
}

void Columns::check_jobs() {
  std::vector<int> columns = rivals(Role::job);
  const int machine = first(Role::machine);
  if (columns.empty() || machine < 0 || best(Role::duration).size() > 1) return;
  while (columns.size() > 1 && sample_.is_empty(columns[0])) {
    meanings_[columns[0]] = {};
    columns.erase(columns.begin());
  }
  const int column = columns[0];
  const int step = first(Role::step);
  const bool is_sure = meanings_[column].rank == 1;
  const bool is_numeric = !is_sure && sample_.mostly(column, holds_a_number);
  const auto may_be_size = [&](int lot) {
    return rank_as(heading(lot), Role::size_of_lot) > 0 && sample_.mostly(lot, holds_a_number);
  };
  const auto is_route_of = [&](int job) {
    return !sample_.is_unique({job}) && sample_.is_unique({job, step >= 0 ? step : machine});
  };
  if (columns.size() == 1) {
    if (!is_numeric || (!may_be_size(column) && rank_as(heading(column), Role::order_of_steps) == 0)) return;
    const int other = unexplained([&](int unknown) {
      return sample_.mostly(unknown, holds_a_name) && sample_.is_grouped(unknown) && is_route_of(unknown) &&
             !sample_.determines(column, unknown) && !sample_.determines(unknown, machine) &&
             (step < 0 || !sample_.determines(unknown, step));
    });
    if (other >= 0) refuse_doubt(Role::job, column, other, "the numbers could be those of steps or pieces");
    return;
  }

  const int product = columns[1];
  if (sample_.is_empty(product) ||
      (sample_.determines(column, product) && sample_.determines(product, column)))
    return;
  if (may_be_size(product) && sample_.determines(column, product)) {
    meanings_[product] = {};
  } else if (may_be_size(column) && !sample_.determines(column, product) &&
             (step >= 0 ? is_route_of(product) : sample_.determines(product, column))) {
    meanings_[column] = {};
  } else if (is_numeric && is_route_of(product) && (sample_.is_unique({column}) || may_be_size(column)) &&
             (step >= 0 || sample_.is_grouped(product))) {
    refuse_doubt(Role::job, column, product, "one route would be split among several jobs");
  } else if (sample_.determines(column, product) || sample_.is_unique({product})) {
    return;
  } else if (step >= 0 && sample_.distinct({column, step}) < sample_.distinct({column, step, product})) {
    product_column_ = product;
    meanings_[product] = {};
  } else if (step < 0 && !is_sure && sample_.mostly(product, holds_a_name) &&
             (is_numeric || !sample_.is_unique({column, product})) && !sample_.determines(product, machine)) {
    refuse_doubt(Role::job, column, product, "one job would hold the steps of several products");
  }
}

/// A column that numbers each job's steps too, but in another order. Otherwise -1.
int Columns::find_other_sequence(int column) const {
  const int job = first(Role::job);
  const bool is_counted = are_counted(sample_.values(column));
  const bool is_sorted = sample_.trend(column, job).falls == 0;
  const auto fits = [&](int other) {
    return sample_.mostly(other, holds_a_number) && are_counted(sample_.values(other)) &&
           sample_.is_unique({job, other}) && sample_.distinct({other}) <= sample_.distinct({column}) &&
           !sample_.is_unique({other}) &&
           (sample_.trend(other, job).falls == 0 ? !is_sorted : is_sorted && !is_counted);
  };
  for (int other = 0; other < std::min(count(), kMostColumnsChecked) && !is_counted; ++other)
    if (other != column &&
        (meanings_[other].role == Role::step || rank_as(heading(other), Role::place_in_route) > 0) &&
        fits(other))
      return other;
  return unexplained(fits);
}

/// The number of an operation may be its code in a catalogue, which says nothing of order.
void Columns::check_steps() {
  const std::vector<int> columns = rivals(Role::step);
  const int job = first(Role::job);
  const int machine = first(Role::machine);
  if (columns.empty() || job < 0 || machine < 0) return;
  const int column = columns[0];
  const bool is_counted = are_counted(sample_.values(column));
  const bool is_sure = meanings_[column].rank == 1;
  if (is_sure && (is_counted || !mentions(heading(column), Word::label))) return;
  const bool names_machine = sample_.determines(column, machine);
  const bool says_code = mentions(heading(column), Word::code);
  const auto [rises, falls] = sample_.trend(column, job);
  const int other = names_machine ? find_other_sequence(column) : -1;
  if (other >= 0 && says_code && meanings_[other].role == Role::step) {
    meanings_[column] = {};
    return;
  }
  if (other >= 0) refuse_doubt(Role::step, column, other, "two columns put the steps in different orders");
  if (is_sure || falls == 0 || !sample_.is_grouped(job) || (rises == 0 && is_counted && !says_code)) return;
  if (says_code && names_machine)
    meanings_[column] = {};
  else if (says_code || (names_machine && !sample_.is_unique({column})))
    grid_.source().fail(
        line(),
        "{0} could give the order of the steps, or only be a code for their kind of work; "
        "`--step-column` {0} sorts by it, and `--step-column none` takes the order of the rows",
        name(column));
}

}  // namespace blockshop::io
