#include "search/branch_weights.hpp"

#include <algorithm>

namespace blockshop {
namespace {

constexpr int kNodesPerRefresh = 1024;
constexpr float kBlameKept = 0.98F;
constexpr float kLengthFloor = 0.1F;
constexpr float kFailFloor = 0.05F;
// An average pair weighs about a fifth of the most, which leaves room for both ends.
constexpr float kScale = 50000;
constexpr float kMaxWeight = 65535;

}  // namespace

BranchWeights::BranchWeights(const Graph& graph) : graph_(graph), blame_(graph.events()) {
  int pairs = 0;
  for (int machine = 0; machine < graph.machines(); ++machine) {
    first_pair_.push_back(pairs);
    const int size = static_cast<int>(graph.stays_on(machine).size());
    pairs += size * (size - 1) / 2;
  }
  const double mean = std::max(1.0, static_cast<double>(graph.total_time())) / graph.stays();
  for (int stay = 0; stay < graph.stays(); ++stay)
    length_.push_back(static_cast<float>(static_cast<double>(graph.stay(stay).duration) / mean) +
                      kLengthFloor);
  fail_rate_.assign(pairs, 0.5F);
  table_.resize(pairs);
  refresh();
}

void BranchWeights::count_nodes(int nodes) {
  nodes_since_refresh_ += nodes;
  if (nodes_since_refresh_ < kNodesPerRefresh) return;
  nodes_since_refresh_ = 0;
  refresh();
}

void BranchWeights::refresh() {
  float total = 0;
  for (float& blame : blame_) total += blame = blame * kBlameKept + 1;
  const float usual_blame = 2 * total / static_cast<float>(blame_.size());
  std::vector<float> blame;
  std::vector<float> length;
  int pair = 0;
  for (int machine = 0; machine < graph_.machines(); ++machine) {
    blame.clear();
    length.clear();
    for (const int stay : graph_.stays_on(machine)) {
      blame.push_back((blame_[graph_.start(stay)] + blame_[graph_.leave(stay)]) / usual_blame);
      length.push_back(length_[stay]);
    }
    for (std::size_t a = 1; a < blame.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b, ++pair) {
        const float weight =
            kScale * (1 + kFailFloor - fail_rate_[pair]) / ((length[a] + length[b]) * blame[a] * blame[b]);
        table_[pair] = static_cast<std::uint32_t>(static_cast<int>(std::min(weight, kMaxWeight))) * 0x10001U;
      }
    }
  }
}

}  // namespace blockshop
