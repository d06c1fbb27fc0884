#include "search/lanes/implications.hpp"

#include <map>
#include <tuple>

namespace blockshop {
namespace {

constexpr int kMaxStays = 450;
constexpr std::size_t kMaxMeetings = 100;

}  // namespace

std::vector<Implication> implications(const Graph& graph, int first, int second) {
  std::vector<Decision> meetings;
  for (int a = graph.first_stay(first); a <= graph.last_stay(first); ++a)
    for (int b = graph.first_stay(second); b <= graph.last_stay(second); ++b)
      if (graph.stay(a).machine == graph.stay(b).machine && graph.is_fixed(a) && graph.is_fixed(b))
        meetings.push_back({a, b});
  if (meetings.size() > kMaxMeetings) return {};
  const auto takes_time = [&](int from, int to) {
    for (int stay = from; stay <= to; ++stay)
      if (graph.choice_of(stay).shortest > 0) return true;
    return false;
  };
  std::vector<Implication> found;
  for (const Decision given : meetings) {
    for (const Decision forced : meetings) {
      // The reverse of `forced` would close a cycle along the first job from forced.first to the leave event
      // of given.first, and along the second from given.second to the leave event of forced.second.
      if (forced.first <= given.first && forced.second >= given.second) continue;
      if (forced.first > given.first + 1 || forced.second < given.second - 1) continue;
      if (!graph.swaps() || takes_time(forced.first, given.first) || takes_time(given.second, forced.second))
        found.push_back({given, forced});
    }
  }
  return found;
}

std::vector<RowImplication> row_implications(const LaneLayout& layout) {
  const Graph& graph = layout.graph();
  if (graph.stays() > kMaxStays) return {};
  // In route order, so that one pass follows chains.
  std::map<std::tuple<int, int, int>, RowImplication> by_rows;
  for (int first = 0; first < graph.jobs(); ++first) {
    for (int second = 0; second < graph.jobs(); ++second) {
      if (first == second) continue;
      for (const auto [given, forced] : implications(graph, first, second)) {
        if (layout.bit_of(given) != layout.bit_of(forced)) continue;
        const int step = given.second - graph.first_stay(second);
        const RowImplication rule{second, layout.row_of(given), layout.row_of(forced), 0};
        by_rows.try_emplace({step, rule.from_row, rule.to_row}, rule).first->second.bits |=
            layout.bit_of(given);
      }
    }
  }
  std::vector<RowImplication> rules;
  rules.reserve(by_rows.size());
  for (const auto& [key, rule] : by_rows) rules.push_back(rule);
  return rules;
}

}  // namespace blockshop
