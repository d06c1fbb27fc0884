#include "report/chart/rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <queue>

namespace blockshop::gantt {
namespace {

/// More unused units than this share one row.
constexpr int kMostSpareRows = 3;

struct LaneBar {
  Time from = 0;
  Time to = 0;
  Lane* lane = nullptr;
};

/// Adds the row, with each bar in the first lane that is free. That takes as many lanes as bars overlap.
Row& add_row_of_lanes(Rows& rows, Row row, std::vector<LaneBar> bars) {
  std::ranges::stable_sort(bars, {}, &LaneBar::from);
  using Taken = std::pair<Time, int>;
  std::priority_queue<Taken, std::vector<Taken>, std::greater<>> taken;
  std::priority_queue<int, std::vector<int>, std::greater<>> free;
  row.lanes = 0;
  for (const LaneBar& bar : bars) {
    for (; !taken.empty() && taken.top().first <= bar.from; taken.pop()) free.push(taken.top().second);
    if (free.empty()) free.push(row.lanes++);
    *bar.lane = {static_cast<int>(rows.all.size()), free.top()};
    taken.emplace(bar.to, free.top());
    free.pop();
  }
  return rows.all.emplace_back(std::move(row));
}

void add_buffer(Rows& rows, Row row, int places, std::vector<LaneBar> waits) {
  if (waits.empty()) return;
  row.kind = Row::Kind::buffer;
  Row& added = add_row_of_lanes(rows, std::move(row), std::move(waits));
  added.note = places == kUnlimited
                   ? fmt::format("up to {} waiting", added.lanes)
                   : fmt::format("up to {} of {} place{}", added.lanes, places, places == 1 ? "" : "s");
}

void add_units(Rows& rows, const ShownPlan& shown, int machine) {
  const Machine& stated = shown.shop.machines[machine];
  const MachineUse& use = shown.uses[machine];
  const auto add = [&](std::string suffix, const Shares& shares) {
    rows.all.push_back({.group = machine,
                        .label = stated.label,
                        .suffix = stated.count > 1 ? std::move(suffix) : "",
                        .shares = shares});
  };
  const int spare = stated.count - static_cast<int>(use.units.size());
  int next_unit = 0;
  const auto add_spare_below = [&](int unit) {
    for (; spare <= kMostSpareRows && next_unit < unit; ++next_unit)
      add(fmt::format(", unit {}", next_unit), use.spare_shares);
  };
  const int first = static_cast<int>(rows.all.size());
  for (const UnitUse& unit : use.units) {
    add_spare_below(unit.unit);
    for (int at = unit.first; at != Placement::kNone; at = shown.placements[at].after)
      rows.of_operation[at] = static_cast<int>(rows.all.size());
    add(fmt::format(", unit {}", unit.unit), unit.shares);
    next_unit = unit.unit + 1;
  }
  add_spare_below(stated.count);
  if (spare > kMostSpareRows) add(fmt::format(", {} unused", spare), use.spare_shares);
  rows.of_machine.emplace_back(first, static_cast<int>(rows.all.size()) - 1);
}

void add_due_dates(Rows& rows, const ShownPlan& shown) {
  const int group = rows.all.back().group + 1;
  if (std::ranges::any_of(shown.shop.jobs, [&](const Job& job) {
        return shown.covers(job.due) || shown.covers(job.deadline);
      })) {
    rows.of_due_dates = static_cast<int>(rows.all.size());
    rows.all.push_back({.kind = Row::Kind::due_dates, .group = group, .label = "Due"});
  }
  if (shown.late_jobs.empty()) return;
  std::vector<LaneBar> bars;
  for (const int job : shown.late_jobs) {
    const JobOutcome& outcome = shown.outcomes[job];
    bars.push_back({outcome.end - outcome.lateness, outcome.end, &rows.of_lateness[job]});
  }
  const std::string note = fmt::format("{} of {}", bars.size(), shown.shop.jobs.size());
  add_row_of_lanes(rows, {.kind = Row::Kind::lateness, .group = group, .label = "Late", .note = note},
                   std::move(bars));
}

}  // namespace

Rows::Rows(const ShownPlan& shown)
    : of_operation(shown.placements.size()), of_wait(shown.waits.size()), of_lateness(shown.outcomes.size()) {
  const Shop& shop = shown.shop;
  const int machines = static_cast<int>(shop.machines.size());
  std::vector<std::vector<LaneBar>> waits(shop.machines.size() + shop.stores.size());
  for (std::size_t at = 0; at < shown.waits.size(); ++at)
    waits[shown.waits[at].buffer].push_back({shown.waits[at].from, shown.waits[at].to, &of_wait[at]});

  for (int machine = 0; machine < machines; ++machine) {
    add_buffer(*this, {.group = machine, .label = shop.machines[machine].label, .suffix = ", buffer"},
               shop.machines[machine].buffer, std::move(waits[machine]));
    add_units(*this, shown, machine);
  }
  for (int store = 0; store < std::ssize(shop.stores); ++store)
    add_buffer(*this, {.group = all.back().group + 1, .label = shop.stores[store].label, .suffix = ", store"},
               shop.stores[store].places, std::move(waits[machines + store]));
  add_due_dates(*this, shown);
}

}  // namespace blockshop::gantt
