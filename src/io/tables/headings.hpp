#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace blockshop::io {

/// What a column holds. heading_words.cpp lists the headings of each.
enum class Role {
  none,
  // What every shop has.
  job,
  step,
  machine,
  duration,
  // The other columns of steps and orders.
  product,
  stage,  ///< Stands for the machine in a table that names none.
  step_name,
  name,
  quantity,
  copies,
  release,
  due,
  deadline,
  weight,
  family,
  setup,
  max_wait,
  base_quantity,  ///< The pieces that a step's time is for.
  // Those of the other tables.
  count,
  buffer,
  store,
  places,
  clearance,
  from,
  to,
  days,
  shift,
  holiday,
  date,
  start,
  time_unit,
  // What a heading of jobs or machines may also mean.
  order_of_steps,
  size_of_lot,
  count_of_machines,
  task,            ///< A step, or a whole job.
  place_in_route,  ///< Could number the steps.
  line_station,    ///< In a line, a machine rather than a set-up or an end.
  other,
};

enum class Word;

/// What the name of a column, sheet or field says about its content.
struct Meaning {
  Role role = Role::none;
  int rank = 0;  ///< 1 is the surest.
};

inline constexpr int kRankOfLastWord = 5;  ///< As in "Cutting time".
inline constexpr int kRankOfGuess = 6;     ///< As in "Time for cutting".
inline constexpr int kRankOfTotal = 7;     ///< As in "Total time".
inline constexpr int kRankOfWeakWord = 8;  ///< As in "Length".

/// The heading in lower case, without separators, digits, units of time and words such as "ID": "Job_No."
/// gives "job".
std::string heading_key(std::string_view heading);

/// Which of job, step, machine and duration the heading names, if any. A product is a job.
Meaning meaning_of(std::string_view heading);

/// As meaning_of(), with the guesses that only a column's contents can bear out.
Meaning column_meaning(std::string_view heading);

/// How surely the heading names the role, from 1, or 0 if it does not.
int rank_as(std::string_view heading, Role role);

/// Whether the heading names a rule, such as a due date, or something else that is known to be no duration.
bool names_another_field(std::string_view heading);

/// Whether a word that is not known says what the time is for, as in "Time (cleaning)".
bool names_time_of_something(std::string_view heading);

/// Whether any word of the heading, also in brackets, is of that kind.
bool mentions(std::string_view heading, Word kind);

/// What a heading such as "min/pc", "Hours per 100" or "Pieces per hour" says about the pieces.
struct PerPiece {
  std::int64_t pieces = 0;  ///< For how many the time is, or 0 if the heading does not say.
  bool is_rate = false;     ///< The values are pieces per unit of time.
};

PerPiece per_piece(std::string_view heading);

/// Release dates and deadlines, which a plan would have to respect.
bool names_hard_dates(std::string_view heading);
bool names_due_dates(std::string_view heading);

/// Whether the text is a word such as "Total:" or "Average".
bool names_a_total(std::string_view text);

}  // namespace blockshop::io
