#pragma once

#include <fmt/format.h>

#include "io/reading.hpp"

namespace blockshop::testing {

/// Such as "A due=9 X:5+2|Y:3~10 // X count=2": a set-up follows "+", and a longest wait "~".
inline std::string spelled_with_rules(const Shop& shop) {
  const auto time = [&](Time ticks) { return format_time(ticks, shop.decimals); };
  std::string text;
  for (const Job& job : shop.jobs) {
    text += (text.empty() ? "" : " / ") + job.label;
    if (job.release != 0) text += " release=" + time(job.release);
    if (job.due) text += " due=" + time(*job.due);
    if (job.deadline) text += " deadline=" + time(*job.deadline);
    if (job.weight != 1) text += fmt::format(" weight={}", job.weight);
    if (!job.family.empty()) text += " family=" + job.family;
    for (const Step& step : job.steps) {
      for (int index = 0; index < step.options(); ++index) {
        const auto [machine, duration, setup] = step.option(index);
        text += (index == 0 ? " " : "|") + shop.machines[machine].label + ":" + time(duration) +
                (setup > 0 ? "+" + time(setup) : "");
      }
      if (step.max_wait) text += "~" + time(*step.max_wait);
    }
  }
  for (const Machine& machine : shop.machines) {
    std::string rules;
    if (machine.count != 1) rules += fmt::format(" count={}", machine.count);
    if (machine.buffer != 0)
      rules += machine.buffer == kUnlimited ? " unlimited" : fmt::format(" buffer={}", machine.buffer);
    if (machine.store)
      rules += fmt::format(" {}={}", shop.stores[*machine.store].label, shop.stores[*machine.store].places);
    if (machine.clearance != 0) rules += " clearance=" + time(machine.clearance);
    for (const Changeover& one : machine.changeovers)
      rules += fmt::format(" {}>{}:{}", one.from, one.to, time(one.time));
    for (const DownTime& down : machine.down)
      rules += fmt::format(" down={}-{}", time(down.from), time(down.to));
    if (!rules.empty()) text += " // " + machine.label + rules;
  }
  return text;
}

struct TableCase {
  /// One table is read as a file. Several are read together, and each may start with its name and a colon on
  /// a line of their own.
  std::vector<std::string> tables;
  std::string expected;  ///< The shop, or a part of the refusal.
  std::string note{};    ///< A part of what the reader must say.
  ReadOptions options{};
};

inline Instance read_tables(const std::vector<std::string>& texts, const ReadOptions& options = {}) {
  if (texts.size() == 1) return parse_instance(texts[0], "f", options).instance;
  std::vector<NamedTable> tables;
  for (const std::string& text : texts) {
    const std::size_t end = text.find('\n');
    const bool is_named = text[end - 1] == ':';
    tables.push_back({is_named ? text.substr(0, end - 1) : "t", is_named ? text.substr(end + 1) : text});
  }
  return parse_tables(std::move(tables), "f", options);
}

inline void expect_shops(const std::vector<TableCase>& cases) {
  for (auto [tables, expected, note, options] : cases) {
    std::string notes;
    options.on_note = [&](const std::string& text) { notes += text + "\n"; };
    std::string found;
    try {
      found = spelled_with_rules(read_tables(tables, options).shop());
    } catch (const InputError& error) {
      found = error.what();
    }
    EXPECT_TRUE(found == expected && notes.find(note) != std::string::npos)
        << tables.back() << "gave: " << found << "\nand not: " << expected << "\nnotes: " << notes;
  }
}

inline void expect_refusals(const std::vector<TableCase>& cases) {
  for (const auto& [tables, cause, note, options] : cases) {
    try {
      const Instance instance = read_tables(tables, options);
      ADD_FAILURE() << tables.back() << "was read as: " << spelled_with_rules(instance.shop());
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(cause), std::string::npos)
          << tables.back() << "gave: " << error.what();
    }
  }
}

}  // namespace blockshop::testing
