// The order in which a sweep visits the choices.
#if defined(BLOCKSHOP_LANE_ORDER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_ORDER_INL
#undef BLOCKSHOP_LANE_ORDER_INL
#else
#define BLOCKSHOP_LANE_ORDER_INL
#endif

#include "search/bounding/batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// Lists what the sweeps and the search for swaps need, in the order that the workspace holds. The subteams
/// of a team get choices of different jobs, so that no two write one row and routes are followed in one
/// sweep.
BLOCKSHOP_DEVICE void list_plain_stays(const LaneShop& shop, const LaneWorkspace& workspace,
                                       int all_subteams) {
  const std::span<PlainStay> plain_stays = own(workspace.plain_stays);
  LaneWorkspace::Counts counts{0, 0};
  int first = 0;
  int end = 0;
  int vacant = 0;          // subteams in the team's current step
  std::uint64_t jobs = 0;  // in that step, modulo 64
  const auto leave_subteams_empty = [&] {
    BLOCKSHOP_ROLLED
    for (; vacant > 0; --vacant) plain_stays[end++] = {};
  };
  BLOCKSHOP_ROLLED
  for (const int choice : own(workspace.order)) {
    if (!shop.swaps && shop.starts[choice].is_awaited)
      own(workspace.starts)[counts.starts++] = shop.starts[choice];
    if (shop.plain_stays[choice].positions == 0) {
      leave_subteams_empty();
      own(workspace.stretches)[counts.stretches++] = {{first, end - first}, choice};
      first = end;
      continue;
    }
    if constexpr (kHasTeams) {
      const std::uint64_t job = std::uint64_t{1} << shop.choices[choice].job % 64;
      if ((jobs & job) != 0 || shop.is_serial) leave_subteams_empty();
      jobs = vacant == 0 ? job : jobs | job;
      vacant = (vacant == 0 ? all_subteams : vacant) - 1;
    }
    plain_stays[end++] = shop.plain_stays[choice];
  }
  leave_subteams_empty();
  own(workspace.stretches)[counts.stretches++] = {{first, end - first}};
  own(workspace.counts)[0] = counts;
}

/// Sorts the choices by time, since lanes then settle in fewest sweeps. The nodes of a batch are alike, so
/// one node's times serve for all. Under a sum the tails are not used, as they differ too much between jobs.
template <typename T>
BLOCKSHOP_DEVICE void follow_time(const LaneShop& shop, const LaneWorkspace& workspace, NodeRows<T> node) {
  const std::span<Time> moments = own(workspace.moments);
  for_each_index(static_cast<int>(moments.size()), [&](int index) {
    const LaneChoice& choice = shop.choices[index];
    const Time tails = shop.is_sum ? 0 : Time{node[choice.start_tail]} + node[choice.leave_tail];
    moments[index] = Time{node[choice.start_head]} + node[choice.leave_head] - tails;
  });
  sort_indices(own(workspace.order), moments);
  for_each_index(1, [&](int) { list_plain_stays(shop, workspace, subteams<Packed<T>>()); });
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
