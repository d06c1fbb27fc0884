#include "search/lanes/tables.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "search/branch_weights.hpp"
#include "search/lanes/implications.hpp"
#include "search/root_bound.hpp"

namespace blockshop {
namespace {

/// A lane hardly moves if its heads and tails together rise by at most so many median durations.
constexpr Time kToleratedDurations = 4;
/// The same for a GPU. From 4 to 8 durations, nodes get cheaper and a proof takes equally long.
constexpr Time kTeamsToleratedDurations = 7;

/// Some plan of the least value has every event before this time, if that value is below `bound`.
Time horizon_below(const Graph& graph, Time bound) {
  if (graph.is_textbook()) return bound;
  if (!graph.is_sum()) return std::clamp<Time>(bound, 1, graph.horizon() + 1);
  Time latest = 0;
  for (int job = 0; job < graph.jobs(); ++job) {
    const Penalty& penalty = graph.penalty(job);
    const Time end = penalty.weight > 0 ? penalty.due + bound / penalty.weight : kNoBound;
    latest = std::max(latest, std::min(end, graph.latest(graph.last_event(job))));
  }
  return std::min(latest, graph.horizon()) + 1;
}

template <typename T>
bool fits(const Graph& graph, Time horizon) {
  return horizon <= std::numeric_limits<T>::max() / 2 && graph.machines() <= std::numeric_limits<T>::max();
}

Time tolerance_for(const Graph& graph, Time horizon, bool is_for_team) {
  std::vector<Time> durations;
  for (int stay = 0; stay < graph.stays(); ++stay)
    if (!graph.choice_of(stay).is_wait()) durations.push_back(graph.stay(stay).duration);
  const auto median = durations.begin() + std::ssize(durations) / 2;
  std::nth_element(durations.begin(), median, durations.end());
  return (is_for_team ? kTeamsToleratedDurations : kToleratedDurations) * std::min(*median, horizon / 16);
}

template <typename Item>
int size_of(const std::vector<Item>& table) {
  return static_cast<int>(table.size());
}

/// What has been added to a table since it had this size.
template <typename Item>
TableRange since(int first, const std::vector<Item>& table) {
  return {first, size_of(table) - first};
}

/// Batcher's odd-even merges.
TableRange add_sorting_network(int count, std::vector<Exchange>& exchanges) {
  const int size = size_of(exchanges);
  for (int run = 1; run < count; run *= 2)
    for (int gap = run; gap > 0; gap /= 2)
      for (int first = gap % run; first + gap < count; first += 2 * gap)
        for (int low = first; low < std::min(first + gap, count - gap); ++low)
          if (low / (2 * run) == (low + gap) / (2 * run)) exchanges.push_back({low, low + gap});
  return since(size, exchanges);
}

}  // namespace

int lane_bytes_for(const Graph& graph, Time bound) {
  Time horizon = horizon_below(graph, bound);
  for (int stay = 0; stay < graph.stays(); ++stay) horizon = std::max(horizon, graph.stay(stay).duration);
  if (fits<std::int16_t>(graph, horizon)) return 2;
  return fits<std::int32_t>(graph, horizon) ? 4 : 8;
}

LaneTables::LaneTables(const Graph& graph, const LeastGaps& gaps, Time bound, const LaneFormat& format)
    : graph_(graph),
      format_(format),
      layout_(graph, format.lane_bytes == 2),
      shop_{.rows = layout_.rows(),
            .group = layout_.group(),
            .groups = layout_.groups(),
            .is_single = layout_.is_single(),
            .is_textbook = graph.is_textbook(),
            .swaps = graph.swaps(),
            .is_sum = graph.is_sum(),
            .beyond_node = format.beyond_node,
            .horizon = horizon_below(graph, bound),
            .latest_end = graph.horizon()},
      holders_(layout_.groups()) {
  shop_.tolerance = tolerance_for(graph, shop_.horizon, format.is_for_team);
  add_machines();
  for (int stay = 0; stay < graph.stays(); ++stay) add_stay(stay, gaps);
  for (int choice = 0; choice < graph.choices(); ++choice) {
    add_choice(choice);
    if (!graph.swaps()) add_start(choice);
  }
  for (int job = 0; job < graph.jobs(); ++job) add_job(job);
  for (const Lag& lag : graph.common_lags()) add_lag(lag);
  for (const Penalty& penalty : graph.penalties())
    penalties_.push_back({penalty, layout_.events()[penalty.event]});
  add_implications();
  shop_.scratch_rows = count_scratch_rows();
  shop_ = shop([](auto table) { return table; });
  write_root(gaps);
}

Selection LaneTables::selection_of(std::span<const Time> node) const {
  return [this, node](Decision decision) { return shop_.is_selected<const Time>({node.data()}, decision); };
}

std::vector<Time> LaneTables::heads_of(std::span<const Time> node) const {
  std::vector<Time> heads;
  heads.reserve(shop_.events.size());
  for (const EventRows& event : shop_.events) heads.push_back(node[event.head]);
  return heads;
}

/// The value as spread() wants it: for 16-bit lanes, in both halves of a 32-bit word.
Time LaneTables::word(Time value) const { return format_.lane_bytes == 2 ? in_both_halves(value) : value; }

/// Whether the sweep of a textbook graph does all that this choice needs.
bool LaneTables::is_plain(int choice) const {
  const int stay = graph_.fixed_stay(choice);
  if (stay == Graph::kNone) return false;
  const Resource& resource = graph_.resource(graph_.stay(stay).machine);
  return !resource.has_gaps && resource.has_only_fixed_stays && resource.down.empty() &&
         graph_.stay(stay).limit == kNoBound;
}

void LaneTables::add_machines() {
  const std::vector<Time> bounds =
      shop_.is_sum ? std::vector<Time>(graph_.machines()) : machine_bounds(graph_);
  std::map<int, TableRange> networks;
  for (int index = 0; index < graph_.machines(); ++index) {
    LaneMachine& machine = machines_.emplace_back(LaneMachine{layout_.machines()[index]});
    machine.units = graph_.resource(index).units;
    machine.first_stay = size_of(stays_on_);
    machine.is_parallel = graph_.is_parallel(index);
    machine.orders_all_pairs = orders_all_pairs(graph_, index);
    machine.bound = bounds[index];
    stays_on_.insert(stays_on_.end(), graph_.stays_on(index).begin(), graph_.stays_on(index).end());
    if (machine.can_be_full()) crowded_machines_.push_back(index);
    if (!networks.contains(machine.stays))
      networks[machine.stays] = add_sorting_network(machine.stays, exchanges_);
    machine.exchanges = networks[machine.stays];

    const Time horizon = shop_.horizon;
    const int first = size_of(down_);
    for (const DownTime& down : graph_.resource(index).down)
      if (down.from < horizon && down.to > 0)
        down_.push_back({std::max<Time>(down.from, -1), std::min(down.to, horizon)});
    machine.down[0] = since(first, down_);
    const int end = size_of(down_);
    for (int window = end - 1; window >= first; --window)
      down_.push_back({horizon - 1 - down_[window].to, horizon - 1 - down_[window].from});
    machine.down[1] = since(end, down_);

    shop_.most_stays = std::max(shop_.most_stays, machine.stays);
    shop_.has_conflicts |= !machine.orders_all_pairs;
  }
}

void LaneTables::add_stay(int index, const LeastGaps& gaps) {
  const Stay& stay = graph_.stay(index);
  LaneStay& own = stays_.emplace_back(LaneStay{layout_.rows_of(index)});
  own.job = stay.job;
  own.choice = stay.choice;
  own.machine = stay.machine < graph_.machines() ? stay.machine : LaneStay::kNoMachine;
  own.is_optional = graph_.is_optional(index);
  own.duration = stay.duration;
  shop_.has_conflicts |= own.is_optional;
  for (const Lag& lag : graph_.lags_of(index))
    if (lag.from != graph_.limited_event(index) || lag.to != stay.start || lag.length > 0) add_lag(lag);
  if (is_plain(stay.choice)) return;
  own.length = std::min(least_length(graph_, index), shop_.horizon);
  own.limit = std::min(stay.limit, shop_.horizon);
  if (own.machine != LaneStay::kNoMachine) add_pairs(index, gaps);
  const int first = size_of(companions_);
  for (const Companion& pair : graph_.companions_of(index)) companions_.push_back(pair.companion);
  own.companions = since(first, companions_);
}

void LaneTables::add_pairs(int stay, const LeastGaps& gaps) {
  LaneStay& own = stays_[stay];
  const bool is_parallel = graph_.is_parallel(own.machine);
  const auto gap = [&](int before, int after) {
    return std::min(gaps.once_selected(before, after), shop_.horizon);
  };
  const auto lag = [&](int before, int after) {
    return std::max(refusal_lag(graph_, before, after).length, -shop_.horizon);
  };
  own.first_pair = size_of(pairs_);
  own.first_rivals = size_of(rivals_);
  rivals_.resize(rivals_.size() + machines_[own.machine].groups);
  for (const int other : graph_.stays_on(own.machine)) {
    pairs_.push_back({{gap(other, stay), gap(stay, other)}, {lag(stay, other), lag(other, stay)}});
    if (other == stay || (is_parallel && graph_.stay(other).job == own.job)) continue;
    const StayRows& rows = layout_.rows_of(other);
    Rivals& rivals = rivals_[own.first_rivals + rows.group];
    rivals.all |= rows.bit;
    if (gaps.is_exact(stay, other) && gaps.is_exact(other, stay)) rivals.exact |= rows.bit;
  }
}

void LaneTables::add_lag(const Lag& lag) {
  if (lag.length <= -shop_.horizon) return;
  lags_.push_back({layout_.events()[lag.from], layout_.events()[lag.to],
                   lag.stay == Graph::kNone ? LaneLag::kAlways : layout_.rows_of(lag.stay).option,
                   std::min(lag.length, shop_.horizon)});
}

void LaneTables::add_choice(int index) {
  const Choice& choice = graph_.choice(index);
  const LaneStay& stay = stays_[choice.first_stay];
  const EventRows start = layout_.events()[graph_.start(choice.first_stay)];
  const EventRows leave = layout_.events()[graph_.leave(choice.first_stay)];
  const EventRows limited = layout_.events()[graph_.limited_event(choice.first_stay)];
  choices_.push_back({{start.head, leave.head, start.tail, leave.tail},
                      stay.job,
                      choice.first_stay,
                      choice.end_stay,
                      limited.head,
                      limited.tail});
  PlainStay& plain = plain_stays_.emplace_back();
  if (!is_plain(index)) return;
  const LaneMachine& machine = machines_[stay.machine];
  plain = {.start_head = offset_of(start.head),
           .leave_head = offset_of(leave.head),
           .start_tail = offset_of(start.tail),
           .leave_tail = offset_of(leave.tail),
           .leave_heads = offset_of(machine.leave_heads),
           .own_before = offset_of(machine.before + stay.position),
           .all_before = offset_of(stay.after),
           .positions = machine.positions,
           .own_group = stay.group,
           .own_bit = static_cast<std::uint32_t>(word(stay.bit)),
           .duration = word(stay.duration)};
}

void LaneTables::add_start(int choice) {
  AwaitedStart& start = starts_.emplace_back();
  const int stay = graph_.fixed_stay(choice);
  if (stay == Graph::kNone) return;
  const auto hold_of = [&](int holder) {
    const LaneStay& held = stays_[holder];
    const int group = machines_[held.machine].first_group + held.group;
    holders_[group] |= held.bit;
    return AwaitedStart::Hold{group, static_cast<std::uint32_t>(word(held.bit))};
  };
  const LaneMachine& machine = machines_[stays_[stay].machine];
  const int previous = graph_.fixed_stay(graph_.leaving_at(graph_.start(stay)));
  const bool moves_in = previous != Graph::kNone && graph_.continued(stay) == Graph::kNone;
  const bool is_instant = graph_.stay(stay).duration == 0;
  const bool ends_at_once = graph_.is_last(stay) && is_instant;
  start = {.stay = stay,
           .before = machine.before + stays_[stay].position,
           .positions = machine.positions,
           .first_group = machine.first_group,
           .end_group = machine.first_group + machine.groups,
           .previous = moves_in ? hold_of(previous) : AwaitedStart::Hold{},
           .own = ends_at_once ? hold_of(stay) : AwaitedStart::Hold{},
           .follows_at_once = moves_in && graph_.stay(previous).duration == 0,
           .ends_at_once = ends_at_once,
           .is_awaited = moves_in || is_instant};
}

void LaneTables::add_job(int job) {
  const int first = size_of(scored_);
  for (int index = graph_.first_stay(job); index <= graph_.last_stay(job); ++index) {
    const LaneStay& stay = stays_[index];
    if (!graph_.is_fixed(index) || !machines_[stay.machine].orders_all_pairs) continue;
    scored_.push_back({index, offset_of(stay.leave_head), offset_of(stay.start_tail),
                       offset_of(machines_[stay.machine].first_group * shop_.group + stay.position)});
  }
  jobs_.push_back({layout_.events()[graph_.last_event(job)], since(first, scored_)});
}

// A GPU's team gets one set of implications per job. A core gets a single set with the jobs interleaved, so
// that no implication waits for the result of the one before.
void LaneTables::add_implications() {
  std::vector<RowImplication> rules = row_implications(layout_);
  if (format_.is_for_team) std::ranges::stable_sort(rules, {}, &RowImplication::job);
  for (int index = 0; index < size_of(rules); ++index) {
    if (index == 0 || (format_.is_for_team && rules[index].job != rules[index - 1].job))
      implication_sets_.push_back({index, 0});
    ++implication_sets_.back().count;
    implications_.push_back({offset_of(rules[index].from_row), offset_of(rules[index].to_row),
                             in_both_halves(rules[index].bits)});
  }
}

/// The most scratch rows that any of their users needs: blame(), write_terms(), find_swaps(), EdgeFinder and
/// FullSets.
int LaneTables::count_scratch_rows() const {
  int rows = std::max({graph_.events(), shop_.groups * shop_.group,
                       shop_.swaps ? 0 : shop_.groups + graph_.stays(), 6 * shop_.most_stays});
  for (const int machine : crowded_machines_)
    rows = std::max(rows, 2 * machines_[machine].groups * (machines_[machine].stays + 1));
  return rows;
}

void LaneTables::write_root(const LeastGaps& gaps) {
  root_.resize(shop_.rows);
  // The stays of one job on one unit get their order, so they are never open.
  for (int machine = 0; machine < graph_.machines(); ++machine) {
    const std::vector<int>& stays = graph_.stays_on(machine);
    for (auto first = stays.begin(); first != stays.end() && !graph_.is_parallel(machine); ++first)
      for (auto second = first + 1; second != stays.end() && stays_[*second].job == stays_[*first].job;
           ++second)
        shop_.select<Time>({root_.data()}, {*first, *second});
  }
  const Time horizon = shop_.horizon;
  if (graph_.is_textbook()) {
    // The routes' own times give the first order of visits.
    for (const LaneStay& stay : stays_)
      root_[stay.leave_head] = std::min(root_[stay.start_head] + stay.duration, horizon);
    for (auto stay = stays_.rbegin(); stay != stays_.rend(); ++stay)
      root_[stay->start_tail] = std::min(root_[stay->leave_tail] + stay->duration, horizon);
    return;
  }
  for (int event = 0; event < graph_.events(); ++event) {
    root_[shop_.events[event].head] = std::min(graph_.earliest(event), horizon);
    root_[shop_.events[event].tail] = std::clamp<Time>(horizon - 1 - graph_.latest(event), 0, horizon);
  }
  for (int index = 0; index < graph_.stays(); ++index) {
    const LaneStay& stay = stays_[index];
    root_[stay.start_head] = std::clamp(gaps.first_start(index), root_[stay.start_head], horizon);
    if (stay.is_optional) continue;
    root_[stay.option] = kTakenOption;
    if (stay.machine != LaneStay::kNoMachine) root_[machines_[stay.machine].taken + stay.group] |= stay.bit;
  }
}

}  // namespace blockshop
