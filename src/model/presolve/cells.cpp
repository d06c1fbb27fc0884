#include "model/presolve/cells.hpp"

#include <algorithm>

#include "support/disjoint_sets.hpp"

namespace blockshop {
namespace {

std::vector<std::vector<int>> jobs_by_cell(const Graph& graph, bool may_split) {
  DisjointSets groups(graph.jobs());
  for (int job = 0; job < graph.jobs() && (!may_split || graph.is_sum() || graph.has_past()); ++job)
    groups.join(job, 0);
  for (int machine = 0; machine < graph.machines(); ++machine)
    for (const int stay : graph.stays_on(machine))
      groups.join(graph.stay(stay).job, graph.stay(graph.stays_on(machine).front()).job);
  for (const Lag& lag : graph.common_lags()) groups.join(graph.job_at(lag.from), graph.job_at(lag.to));

  std::vector<int> cell_of_group(graph.jobs(), Graph::kNone);
  std::vector<std::vector<int>> cells;
  int groups_met = 0;
  for (int job = 0; job < graph.jobs(); ++job) {
    int& cell = cell_of_group[groups.root(job)];
    if (cell == Graph::kNone) cell = groups_met++ % Cells::kMaxCells;
    if (cell == std::ssize(cells)) cells.emplace_back();
    cells[cell].push_back(job);
  }
  return cells;
}

bool holds(const Subtree& outer, const Subtree& inner) {
  return std::ranges::mismatch(outer.path, inner.path).in1 == outer.path.end();
}

}  // namespace

Cells::Cells(const Graph& whole, bool may_split) : whole_(whole), in_cells_(whole.stays()) {
  const std::vector<std::vector<int>> cells = jobs_by_cell(whole, may_split);
  for (const std::vector<int>& jobs : cells) {
    if (cells.size() > 1) graphs_.emplace_back(whole.parts_of(jobs));
    std::vector<int>& stays = stays_.emplace_back();
    for (const int job : jobs) {
      for (int stay = whole.first_stay(job); stay < whole.first_stay(job + 1); ++stay) {
        in_cells_[stay] = {size() - 1, static_cast<int>(stays.size())};
        stays.push_back(stay);
      }
    }
  }
}

std::vector<Schedule> Cells::split(const Schedule& schedule) const {
  if (size() == 1) return {schedule};
  std::vector<Orders> orders;
  orders.reserve(size());
  for (const Graph& graph : graphs_) orders.emplace_back(schedule.exists() ? graph.units() : 0);
  for (int unit = 0; unit < std::ssize(schedule.orders); ++unit) {
    for (const int whole_stay : schedule.orders[unit]) {
      const auto [cell, stay] = in_cells_[whole_stay];
      orders[cell][same_unit(whole_, unit, whole_stay, graphs_[cell], stay)].push_back(stay);
    }
  }
  std::vector<Schedule> schedules;
  schedules.reserve(size());
  for (int cell = 0; cell < size(); ++cell)
    schedules.push_back(make_schedule(graphs_[cell], std::move(orders[cell])).value());
  return schedules;
}

Schedule Cells::join(std::span<const Schedule> schedules) const {
  if (size() == 1) return schedules.front();
  if (!std::ranges::all_of(schedules, &Schedule::exists)) return no_schedule(whole_);
  Orders orders(whole_.units());
  for (int cell = 0; cell < size(); ++cell) {
    for (int unit = 0; unit < graphs_[cell].units(); ++unit) {
      for (const int stay : schedules[cell].orders[unit]) {
        const int whole_stay = stays_[cell][stay];
        orders[same_unit(graphs_[cell], unit, stay, whole_, whole_stay)].push_back(whole_stay);
      }
    }
  }
  return make_schedule(whole_, std::move(orders)).value();
}

std::vector<Subtree> Cells::in_whole(int cell, std::vector<Subtree> subtrees) const {
  if (size() == 1) return subtrees;
  for (Subtree& subtree : subtrees)
    for (Decision& decision : subtree.path)
      decision = {stays_[cell][decision.first], stays_[cell][decision.second], decision.kind};
  return subtrees;
}

std::vector<Subtree> Cells::in_cell(int cell, std::vector<Subtree> subtrees) const {
  if (size() == 1) return subtrees;
  std::size_t dropped = 0;
  for (Subtree& subtree : subtrees) {
    dropped += std::erase_if(subtree.path,
                             [&](Decision decision) { return in_cells_[decision.first].cell != cell; });
    for (Decision& decision : subtree.path)
      decision = {in_cells_[decision.first].stay, in_cells_[decision.second].stay, decision.kind};
  }
  if (dropped == 0) return subtrees;

  // Subtrees that differed only in other cells now lie inside each other, and would be searched twice.
  std::ranges::sort(subtrees, {}, &Subtree::path);
  std::vector<Subtree> outermost;
  for (Subtree& subtree : subtrees) {
    if (!outermost.empty() && holds(outermost.back(), subtree)) {
      outermost.back().bound = std::min(outermost.back().bound, subtree.bound);
    } else {
      outermost.push_back(std::move(subtree));
    }
  }
  return outermost;
}

int critical_cell(std::span<const Schedule> schedules) {
  return static_cast<int>(std::ranges::max_element(schedules, {}, &Schedule::makespan) - schedules.begin());
}

}  // namespace blockshop
