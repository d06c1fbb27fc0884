// The look-ahead terms of the score, one child per lane. score_plainly.cpp says the same in plain code.
#include <cstdint>
#include <memory>

#include "beam/brood.hpp"

#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "beam/score_lanes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace blockshop::beam::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, Brood::kMaxLanes>;
using Vec = hn::Vec<Tag>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Tag()));

HWY_INLINE Vec all(float value) { return hn::Set(Tag(), value); }
HWY_INLINE Vec load(const float* lanes) { return hn::Load(Tag(), lanes); }
HWY_INLINE void store(Vec value, float* lanes) { hn::Store(value, Tag(), lanes); }

/// Times are in beats since each child's own move.
struct Row {
  float free[kLanes];
  float arrival[kLanes];  // of the first job to come
  float departure[kLanes];
  float idle_price[kLanes];
};

struct Charges {
  Vec waits;
  Vec clashes;
  Vec fading;
};

/// A job comes to a machine at `time`. Returns when it is done there.
HWY_INLINE Vec visit(Row& row, Vec time, float beats, Charges& charges) {
  const Vec start = hn::Max(time, load(row.free));
  const Vec end = hn::Add(start, all(beats));
  const Vec arrival = load(row.arrival);
  const Vec departure = load(row.departure);
  const Vec nearness = hn::Max(all(0), hn::NegMulAdd(start, charges.fading, all(1)));
  const Vec overlap = hn::Max(all(0), hn::Min(hn::Sub(departure, start), hn::Sub(end, arrival)));
  charges.waits = hn::MulAdd(nearness, hn::Sub(start, time), charges.waits);
  charges.clashes = hn::MulAdd(nearness, overlap, charges.clashes);
  store(hn::IfThenElse(hn::Lt(start, arrival), end, departure), row.departure);
  store(hn::Min(start, arrival), row.arrival);
  return end;
}

HWY_INLINE void score_batch(Brood& brood, int first, Row* HWY_RESTRICT rows) {
  const Weights weights = brood.weights;
  const int machines = brood.routes.machines();
  const Leg* const legs = &brood.routes[0];
  const Brood::Machine* const chains = brood.machines.data();
  const Vec from = load(&brood.from[first]);
  const Vec to = load(&brood.to[first]);
  const Vec now = load(&brood.time[first]);
  const Vec held_until = hn::Sub(load(&brood.held_until[first]), now);
  const Vec absent = all(2 * Brood::kNever);

  Vec busy = all(0);
  Vec fourths = load(&brood.fourths[first]);
  for (int machine = 0; machine < machines; ++machine) {
    const Brood::Machine& chain = chains[machine];
    const auto behind = hn::And(hn::Eq(to, all(chain.root)), hn::Ne(from, all(chain.head)));
    const Vec before = hn::Sub(all(chain.ready), now);
    const Vec ready = hn::IfThenElse(behind, hn::Max(before, held_until), before);
    const Vec free = hn::Max(ready, all(0));
    const Vec price = all(chain.price);
    Row& row = rows[machine];
    store(free, row.free);
    store(all(Brood::kNever), row.arrival);
    store(all(Brood::kNever), row.departure);
    store(hn::IfThenElse(hn::Lt(ready, all(0)), price, hn::Mul(price, all(chain.entrance))), row.idle_price);
    busy = hn::MulAdd(price, free, busy);
  }
  store(all(0), rows[machines].free);
  store(all(Brood::kNever), rows[machines].arrival);
  store(all(Brood::kNever), rows[machines].departure);

  Charges charges{all(0), all(0), all(1 / weights.horizon)};
  Vec passed = all(0);
  Vec squares = all(0);
  const int walkers = brood.walker_count;
  for (int index = 0; index < walkers; ++index) {
    const Brood::Walker& walker = brood.walkers[index];
    const Leg* const route = legs + walker.next;
    const auto moved = hn::Eq(from, all(static_cast<float>(walker.machine)));
    const auto passes = hn::And(hn::Lt(all(walker.turn), now), hn::Ne(to, all(chains[walker.machine].root)));
    const Vec free = load(rows[walker.machine].free);
    visit(rows[route->machine], hn::IfThenElse(hn::Or(moved, passes), absent, free), route->beats, charges);
    passed = hn::Add(passed, hn::IfThenElseZero(passes, all(1)));
    Vec time = hn::IfThenElse(moved, held_until, hn::Add(free, all(route->beats)));
#pragma GCC unroll 8
    for (int step = 1; step < kLookahead; ++step)
      time = visit(rows[route[step].machine], time, route[step].beats, charges);
    const Vec needed = hn::Add(time, all(route[kLookahead].rest));
    const Vec square = hn::Mul(needed, needed);
    squares = hn::Add(squares, square);
    fourths = hn::MulAdd(square, square, fourths);
  }
  const Vec child_of_lane = hn::Iota(Tag(), static_cast<float>(first));
  const int end = HWY_MIN(brood.children, first + kLanes);
  for (int child = HWY_MAX(first, brood.movers); child < end; ++child) {
    const Leg* const route = legs + brood.leg[child];
    const auto enters = hn::Eq(child_of_lane, all(static_cast<float>(child)));
    Vec time = hn::IfThenElse(enters, held_until, absent);
#pragma GCC unroll 8
    for (int step = 1; step < kLookahead; ++step)
      time = visit(rows[route[step].machine], time, route[step].beats, charges);
    const Vec needed = hn::IfThenElseZero(enters, hn::Add(time, all(route[kLookahead].rest)));
    const Vec square = hn::Mul(needed, needed);
    squares = hn::Add(squares, square);
    fourths = hn::MulAdd(square, square, fourths);
  }

  Vec idle = all(0);
  Vec soon_idle = all(0);
  for (int machine = 0; machine < machines; ++machine) {
    const Row& row = rows[machine];
    const Vec gap = hn::Sub(load(row.arrival), load(row.free));
    idle = hn::MulAdd(load(row.idle_price), hn::Min(gap, all(weights.idle_cap)), idle);
    soon_idle = hn::MulAdd(load(row.idle_price), hn::Min(gap, all(1)), soon_idle);
  }

  Vec score = hn::MulAdd(now, all(static_cast<float>(machines)), load(&brood.score[first]));
  score = hn::MulAdd(busy, all(weights.busy), score);
  score = hn::MulAdd(idle, all(weights.idle), score);
  score = hn::MulAdd(soon_idle, all(weights.soon_idle), score);
  score = hn::MulAdd(passed, all(weights.passed), score);
  score = hn::MulAdd(charges.waits, all(weights.wait), score);
  score = hn::MulAdd(charges.clashes, all(weights.clash), score);
  score = hn::MulAdd(squares, all(brood.per_square), score);
  score = hn::MulAdd(hn::Sqrt(hn::Sqrt(fourths)), all(weights.longest * static_cast<float>(machines)), score);
  store(score, &brood.score[first]);
}

void score_brood(Brood& brood, void* scratch) {
  for (int first = 0; first < brood.children; first += kLanes)
    score_batch(brood, first, static_cast<Row*>(scratch));
}

}  // namespace blockshop::beam::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace blockshop::beam {

HWY_EXPORT(score_brood);

void Brood::score_on_lanes() { HWY_DYNAMIC_DISPATCH(score_brood)(*this, scratch_.data()); }

}  // namespace blockshop::beam
#endif
