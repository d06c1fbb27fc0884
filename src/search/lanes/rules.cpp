#include "search/lanes/rules.hpp"

#include <algorithm>

namespace blockshop {

LaneRules::LaneRules(const LaneLayout& layout, const LeastGaps& gaps, Time horizon)
    : layout_(layout),
      graph_(layout.graph()),
      horizon_(horizon),
      stays_(graph_.stays()),
      down_(graph_.machines()) {
  for (int stay = 0; stay < graph_.stays(); ++stay) {
    if (is_plain(graph_.stay(stay).operation)) continue;
    stays_[stay].length = std::min(least_length(graph_, stay), horizon);
    stays_[stay].limit = std::min(graph_.stay(stay).limit, horizon);
    if (graph_.stay(stay).machine < graph_.machines()) add_pairs(stay, gaps);
    if (graph_.operation_of(stay).is_wait()) add_suited(stay);
  }
  for (int machine = 0; machine < graph_.machines(); ++machine) {
    auto& [forwards, backwards] = down_[machine];
    for (const DownTime& down : graph_.resource(machine).down) {
      if (down.from >= horizon) break;
      forwards.push_back({down.from, std::min(down.to, horizon)});
      backwards.push_back({horizon - 1 - forwards.back().to, horizon - 1 - down.from});
    }
    std::ranges::reverse(backwards);
  }
}

bool LaneRules::is_plain(int operation) const {
  const int stay = graph_.fixed_stay(operation);
  if (stay == Graph::kNone) return false;
  const Resource& resource = graph_.resource(graph_.stay(stay).machine);
  return !resource.has_gaps && !resource.has_options && resource.down.empty() &&
         graph_.stay(stay).limit == kNoBound;
}

void LaneRules::add_pairs(int stay, const LeastGaps& gaps) {
  const int machine = graph_.stay(stay).machine;
  const bool is_pool = graph_.is_pool(machine);
  const auto gap = [&](int before, int after) {
    return std::min(is_pool ? graph_.gap(before, after) : gaps.between(before, after), horizon_);
  };
  const auto lag = [&](int before, int after) { return std::max(overlap(graph_, before, after), -horizon_); };
  RuledStay& own = stays_[stay];
  own.rivals.resize(layout_.machines()[machine].places / layout_.group());
  own.exact_rivals = own.rivals;
  for (const int other : graph_.stays_on(machine)) {
    own.pairs.push_back({{gap(other, stay), gap(stay, other)}, {lag(stay, other), lag(other, stay)}});
    if (other == stay || (is_pool && graph_.stay(other).job == graph_.stay(stay).job)) continue;
    const int group = graph_.stay(other).place / layout_.group();
    own.rivals[group] |= layout_.bit_of({other, stay});
    if (gaps.is_exact(stay, other) && gaps.is_exact(other, stay))
      own.exact_rivals[group] |= layout_.bit_of({other, stay});
  }
}

void LaneRules::add_suited(int wait) {
  const Operation& next = graph_.operation(graph_.stay(wait).operation + 1);
  std::vector<int>& suited = stays_[wait].suited;
  for (int stay = next.first_stay; stay < next.end_stay; ++stay)
    if (graph_.resource(graph_.stay(stay).machine).store == graph_.stay(wait).machine) suited.push_back(stay);
  if (std::ssize(suited) == next.stays()) suited.clear();
}

Time horizon_below(const Graph& graph, Time bound) {
  if (graph.objective() == Objective::makespan) return std::clamp<Time>(bound, 1, graph.horizon() + 1);
  Time latest = 0;
  for (int job = 0; job < graph.jobs(); ++job) {
    const Penalty& penalty = graph.penalty(job);
    const Time end = penalty.weight > 0 ? penalty.due + bound / penalty.weight : kNoBound;
    latest = std::max(latest, std::min(end, graph.latest(graph.last_event(job))));
  }
  return std::min(latest, graph.horizon()) + 1;
}

}  // namespace blockshop
