#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "checker/gaps.hpp"
#include "checker/rules.hpp"
#include "checker/turns.hpp"

namespace blockshop {
namespace {

constexpr int kMostJobsNamed = 20;

Violation check_overlaps(const Shop& shop, std::span<const UnitStay> stays) {
  const Wording words(shop);
  for (std::size_t index = 1; index < stays.size(); ++index) {
    const UnitStay& holder = stays[index - 1];
    const UnitStay& stay = stays[index];
    if (stay.unit == holder.unit && stay.start < holder.leave)
      return fmt::format("{}: job {} enters at {}, but job {} holds it until {}",
                         words.unit(stay.machine, stay.unit), shop.jobs[stay.job].label,
                         words.start(stay.start), shop.jobs[holder.job].label, words.end(holder.leave));
  }
  return std::nullopt;
}

Violation check_down_times(const Shop& shop, std::span<const UnitStay> stays) {
  const Wording words(shop);
  const std::vector<DownTime>& times = shop.machines[stays[0].machine].down;
  for (const UnitStay& stay : stays)
    if (const auto down = std::ranges::upper_bound(times, stay.start, {}, &DownTime::to);
        down != times.end() && down->from < stay.leave)
      return fmt::format("{}: job {} is on it from {} to {}, but it is down from {} to {}",
                         words.unit(stay.machine, stay.unit), shop.jobs[stay.job].label,
                         words.start(stay.start), words.end(stay.leave), words.start(down->from),
                         words.end(down->to));
  return std::nullopt;
}

/// By operation: its turn, raised where it would put the stay before the same job's earlier one in a tie.
std::vector<int> turns_along_routes(const Plan& plan, std::span<const UnitStay> stays) {
  if (plan.turns.size() != plan.operations.size()) return std::vector<int>(plan.operations.size());
  std::vector<int> turns = plan.turns;
  std::map<std::pair<int, int>, int> latest;  // by machine and unit, for one job at one instant
  for (std::size_t index = 0; index < stays.size(); ++index) {
    const UnitStay& stay = stays[index];
    if (index > 0 && (stays[index - 1].job != stay.job || stays[index - 1].start != stay.start))
      latest.clear();
    if (stay.start != stay.leave) continue;
    int& turn = latest.try_emplace({stay.machine, stay.unit}, turns[stay.operation]).first->second;
    turns[stay.operation] = turn = std::max(turn, turns[stay.operation]);
  }
  return turns;
}

Violation check_units(const Instance& instance, const Plan& plan) {
  std::vector<UnitStay> stays = stays_of(instance, plan);
  const std::vector<int> turns = turns_along_routes(plan, stays);
  std::sort(stays.begin(), stays.end(), [&](const UnitStay& a, const UnitStay& b) {
    return std::tie(a.machine, a.unit, a.start, a.leave, turns[a.operation], a.operation) <
           std::tie(b.machine, b.unit, b.start, b.leave, turns[b.operation], b.operation);
  });
  for (auto first = stays.begin(), end = first; first != stays.end(); first = end) {
    end = std::find_if(first, stays.end(),
                       [&](const UnitStay& stay) { return stay.machine != first->machine; });
    for (const auto check : {check_overlaps, check_down_times, check_gaps})
      if (Violation violation = check(instance.shop(), {first, end})) return violation;
  }
  return std::nullopt;
}

Violation check_buffers(const Shop& shop, const Buffers& buffers, const std::vector<Move>& moves) {
  // At one instant, jobs leave a buffer before others enter it. A job that only passes through takes no
  // place.
  std::vector<std::tuple<Time, int, int, int>> changes;
  for (auto move = moves.begin(); move != moves.end(); ++move) {
    if (!buffers.contain(move->to)) continue;
    const auto out = std::next(move);
    const bool leaves = out != moves.end() && out->job == move->job;
    if (leaves && out->time == move->time) continue;
    changes.emplace_back(move->time, 1, move->to - buffers.first, move->job);
    if (leaves) changes.emplace_back(out->time, -1, move->to - buffers.first, move->job);
  }
  std::ranges::sort(changes);
  std::vector<int> held(buffers.places.size());
  for (const auto& [time, change, buffer, job] : changes) {
    if ((held[buffer] += change) <= buffers.places[buffer]) continue;
    const auto store = buffer - std::ssize(shop.machines);
    return fmt::format("{}: job {} enters at {}, but there is room for only {}",
                       store < 0 ? "the buffer of machine " + shop.machines[buffer].label
                                 : "store " + shop.stores[store].label,
                       shop.jobs[job].label, Wording(shop).end(time), buffers.places[buffer]);
  }
  return std::nullopt;
}

Violation check_no_swap(const Shop& shop, const Buffers& buffers, const std::vector<Move>& moves) {
  const std::vector<int> stuck = take_turns(moves, buffers).stuck;
  if (stuck.empty()) return std::nullopt;
  std::string jobs;
  int previous = -1;
  int count = 0;
  for (const int move : stuck) {
    if (std::exchange(previous, moves[move].job) == moves[move].job || ++count > kMostJobsNamed) continue;
    jobs += (count == 1 ? "" : ", ") + shop.jobs[previous].label;
  }
  if (count > kMostJobsNamed) jobs += fmt::format(" and {} more", count - kMostJobsNamed);
  return fmt::format("time {}: jobs {} cannot move one after another without a swap",
                     Wording(shop).start(moves[stuck.front()].time), jobs);
}

}  // namespace

Violation check_resources(const Instance& instance, const Plan& plan, Swaps swaps, std::optional<Time> now) {
  if (Violation violation = check_units(instance, plan)) return violation;
  const Buffers buffers = buffers_of(instance.shop());
  const bool has_buffers = std::ranges::any_of(buffers.places, [](int places) { return places > 0; });
  if (!has_buffers && swaps == Swaps::allowed) return std::nullopt;
  std::vector<Move> moves = moves_of(instance, plan);
  if (now) std::erase_if(moves, [&](const Move& move) { return move.time >= *now; });
  if (Violation violation = check_buffers(instance.shop(), buffers, moves)) return violation;
  return swaps == Swaps::allowed ? std::nullopt : check_no_swap(instance.shop(), buffers, moves);
}

}  // namespace blockshop
