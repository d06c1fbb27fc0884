// The order in which a sweep visits the operations.
#if defined(BLOCKSHOP_LANE_ORDER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BLOCKSHOP_LANE_ORDER_INL
#undef BLOCKSHOP_LANE_ORDER_INL
#else
#define BLOCKSHOP_LANE_ORDER_INL
#endif

#include "search/bounding/batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace blockshop::HWY_NAMESPACE {

/// Lists what the sweeps and the search for swaps need, in the order that the workspace holds. The seats of
/// a team get operations of different jobs, so that no two write one row and routes are followed in one
/// sweep.
BLOCKSHOP_DEVICE void list_visits(const LaneShop& shop, const LaneWorkspace& workspace, int all_seats) {
  const std::span<Visit> visits = own(workspace.visits);
  LaneWorkspace::Counts counts{0, 0};
  int first = 0;
  int end = 0;
  int vacant = 0;          // seats in the team's current step
  std::uint64_t jobs = 0;  // in that step, modulo 64
  const auto leave_seats_empty = [&] {
    BLOCKSHOP_ROLLED
    for (; vacant > 0; --vacant) visits[end++] = {};
  };
  BLOCKSHOP_ROLLED
  for (const int operation : own(workspace.order)) {
    if (!shop.swaps && shop.starts[operation].is_awaited)
      own(workspace.starts)[counts.starts++] = shop.starts[operation];
    if (shop.visits[operation].places == 0) {
      leave_seats_empty();
      own(workspace.stretches)[counts.stretches++] = {{first, end - first}, operation};
      first = end;
      continue;
    }
    if constexpr (kHasTeams) {
      const std::uint64_t job = std::uint64_t{1} << shop.operations[operation].job % 64;
      if ((jobs & job) != 0 || shop.is_serial) leave_seats_empty();
      jobs = vacant == 0 ? job : jobs | job;
      vacant = (vacant == 0 ? all_seats : vacant) - 1;
    }
    visits[end++] = shop.visits[operation];
  }
  leave_seats_empty();
  own(workspace.stretches)[counts.stretches++] = {{first, end - first}};
  own(workspace.counts)[0] = counts;
}

/// Lanes settle in fewest sweeps if the order is that of time. The nodes of a batch are close kin, so one of
/// them tells it for all. Under a sum, tails differ too much between jobs to tell it.
template <typename T>
BLOCKSHOP_DEVICE void follow_time(const LaneShop& shop, const LaneWorkspace& workspace, NodeRows<T> node) {
  const std::span<Time> moments = own(workspace.moments);
  for_each_index(static_cast<int>(moments.size()), [&](int index) {
    const LaneOperation& operation = shop.operations[index];
    const Time tails = shop.is_sum ? 0 : Time{node[operation.start_tail]} + node[operation.leave_tail];
    moments[index] = Time{node[operation.start_head]} + node[operation.leave_head] - tails;
  });
  sort_indices(own(workspace.order), moments);
  for_each_index(1, [&](int) { list_visits(shop, workspace, seats<Packed<T>>()); });
}

}  // namespace blockshop::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
