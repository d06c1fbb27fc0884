#include "gpu/tables.hpp"

#include "blockshop/error.hpp"
#include "search/node.hpp"

namespace blockshop::gpu {

Tables::Tables(const Graph& graph) : graph(&graph), rows(graph.events()), durations(graph.events()) {
  for (int machine = 0; machine < graph.machines(); ++machine) {
    const std::vector<int>& stays = graph.stays_on(machine);
    const int first_peer = static_cast<int>(peers.size());
    const int words = (static_cast<int>(stays.size()) + kWordBits - 1) / kWordBits;
    for (const int stay : stays) {
      const int first_word = static_cast<int>(rivals.size());
      peers.push_back(graph.start(stay));
      rows[graph.start(stay)] = {first_word, words, first_peer, graph.stay(stay).place};
      durations[graph.start(stay)] = graph.stay(stay).duration;
      rivals.resize(first_word + words);
      for (int place = 0; place < std::ssize(stays); ++place) {
        if (graph.stay(stays[place]).job == graph.stay(stay).job) continue;
        rivals[first_word + place / kWordBits] |= Word{1} << (place % kWordBits);
        pairs += stay < stays[place] ? 1 : 0;
      }
    }
  }
  const Node root(graph);
  longest_job = root.longest_path();
  for (int event = 0; event < graph.events(); ++event) {
    root_heads.push_back(root.head(event));
    root_tails.push_back(root.tail(event));
  }
}

Order Tables::order_of(Decision decision) const {
  return {graph->start(decision.first), graph->start(decision.second)};
}

Decision Tables::decision_of(Order order) const {
  const auto stay_at = [&](int event) {
    return event >= 0 && event < graph->events() ? graph->starting_at(event) : Graph::kNone;
  };
  const int first = stay_at(order.first);
  const int second = stay_at(order.second);
  if (first == Graph::kNone || second == Graph::kNone || graph->stay(first).job == graph->stay(second).job ||
      graph->stay(first).machine != graph->stay(second).machine)
    throw MachineError("a GPU returned a decision that the shop does not have");
  return {first, second};
}

bool Tables::has_bit(const Word* matrix, int stay, int other) const {
  const int place = graph->stay(other).place;
  return (matrix[rows[graph->start(stay)].first_word + place / kWordBits] >> (place % kWordBits) & 1) != 0;
}

}  // namespace blockshop::gpu
