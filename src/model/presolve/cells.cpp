#include "model/presolve/cells.hpp"

#include <algorithm>

#include "support/disjoint_sets.hpp"

namespace blockshop {
namespace {

std::vector<std::vector<int>> jobs_by_cell(const Graph& graph) {
  DisjointSets groups(graph.jobs());
  for (int stay = 0; stay < graph.stays(); ++stay) {
    const int other = graph.is_plain() ? graph.stays_on(graph.stay(stay).machine).front() : 0;
    groups.join(graph.stay(stay).job, graph.stay(other).job);
  }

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

Cells::Cells(const Graph& whole) : whole_(whole), places_(whole.stays()) {
  const std::vector<std::vector<int>> cells = jobs_by_cell(whole);
  for (const std::vector<int>& jobs : cells) {
    if (cells.size() > 1) graphs_.emplace_back(whole, jobs);
    std::vector<int>& stays = stays_.emplace_back();
    for (const int job : jobs) {
      for (int stay = whole.first_stay(job); stay <= whole.last_stay(job); ++stay) {
        places_[stay] = {size() - 1, static_cast<int>(stays.size())};
        stays.push_back(stay);
      }
    }
  }
}

std::vector<Schedule> Cells::split(const Schedule& schedule) const {
  if (size() == 1) return {schedule};
  std::vector<Orders> orders;
  orders.reserve(size());
  for (const Graph& graph : graphs_) orders.emplace_back(graph.machines());
  for (const std::vector<int>& order : schedule.orders) {
    for (const int whole_stay : order) {
      const auto [cell, stay] = places_[whole_stay];
      orders[cell][graphs_[cell].stay(stay).machine].push_back(stay);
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
  Orders orders(whole_.machines());
  for (int cell = 0; cell < size(); ++cell)
    for (const std::vector<int>& order : schedules[cell].orders)
      for (const int stay : order)
        orders[whole_.stay(stays_[cell][stay]).machine].push_back(stays_[cell][stay]);
  return make_schedule(whole_, std::move(orders)).value();
}

std::vector<Subtree> Cells::in_whole(int cell, std::vector<Subtree> subtrees) const {
  if (size() == 1) return subtrees;
  for (Subtree& subtree : subtrees)
    for (Decision& decision : subtree.path)
      decision = {stays_[cell][decision.first], stays_[cell][decision.second]};
  return subtrees;
}

std::vector<Subtree> Cells::in_cell(int cell, std::vector<Subtree> subtrees) const {
  if (size() == 1) return subtrees;
  std::size_t dropped = 0;
  for (Subtree& subtree : subtrees) {
    dropped +=
        std::erase_if(subtree.path, [&](Decision decision) { return places_[decision.first].cell != cell; });
    for (Decision& decision : subtree.path)
      decision = {places_[decision.first].stay, places_[decision.second].stay};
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
