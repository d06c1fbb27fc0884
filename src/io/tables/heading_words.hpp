#pragma once

#include <span>
#include <string_view>

#include "io/tables/headings.hpp"

// The words that headings are made of. Each list has commas between its items. Letter case and accents do not
// matter.
namespace blockshop::io {

/// Whole headings. They need not be listed with units of time, with words such as "ID", or run together.
struct Wordings {
  Meaning meaning;
  std::string_view list;
};

/// Words that say something wherever they stand in a heading.
enum class Word {
  label,        ///< Says only that the column names something: "ID".
  link,         ///< "of"
  date,         ///< "date", "at"
  time,         ///< "time"
  setup,        ///< "set-up"
  other_time,   ///< Of times that are not a step's duration: "wait".
  other_thing,  ///< Of jobs, steps and machines that are not the row's own: "next".
  measure,      ///< Of amounts that are no times: "cost", "mm".
  including,    ///< As in "time with set-up".
  total,
  per,
  piece,
  per_piece,  ///< Says both in one word.
  per_hour,   ///< Says "pieces per hour" in one word.
  code,
  available,
  worked,  ///< Heads a yes or no for each day.
  no,
  pause,
  any,
  shift,
  down_time,
  transport,
  unlimited,
};

/// A star stands for any letters.
struct WordList {
  Word kind;
  std::string_view list;
};

std::span<const Wordings> all_wordings();
std::span<const WordList> all_word_lists();

}  // namespace blockshop::io
