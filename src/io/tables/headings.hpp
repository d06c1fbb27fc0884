#pragma once

#include <string>
#include <string_view>

namespace blockshop::io {

enum class Role { none, job, step, machine, duration };

/// What the name of a column, sheet or field says about its content.
struct Meaning {
  Role role = Role::none;
  int rank = 0;  ///< From 1, the surest.
};

/// In lower case, without separators, digits, units and words such as "ID": "Job_No." gives "job".
std::string heading_key(std::string_view heading);

Meaning meaning_of(std::string_view heading);

/// Release dates and deadlines, which a plan would have to respect.
bool names_hard_dates(std::string_view heading);
bool names_due_dates(std::string_view heading);

/// Such as "Total:" or "Average".
bool names_a_total(std::string_view text);

}  // namespace blockshop::io
