#include "model/graph/fingerprint.hpp"

namespace blockshop {
namespace {

/// FNV-1a over the bytes of 64-bit numbers.
class Fnv1a {
 public:
  template <typename... Numbers>
  void add(Numbers... numbers) {
    for (const auto number : {static_cast<std::uint64_t>(numbers)...})
      for (int byte = 0; byte < 8; ++byte) hash_ = (hash_ ^ (number >> 8 * byte & 0xff)) * 0x100000001b3;
  }
  std::uint64_t value() const { return hash_; }

 private:
  std::uint64_t hash_ = 0xcbf29ce484222325;
};

/// Hashes what checkpoints of format 2 hash. The order must not change, or those would no longer resume.
void add_released_parts(Fnv1a& hash, const Graph& graph) {
  for (int index = 0; index < graph.stays(); ++index) {
    const Stay& stay = graph.stay(index);
    hash.add(stay.choice, stay.option, stay.setup, stay.limit, stay.kept_unit,
             graph.changes_before(index).size());
    for (const FamilyChange& change : graph.changes_before(index)) hash.add(change.from, change.time);
  }
  for (int machine = 0; machine < graph.machines(); ++machine) {
    const Resource& resource = graph.resource(machine);
    hash.add(resource.units, resource.store, resource.is_store, resource.clearance, resource.down.size());
    for (const DownTime& down : resource.down) hash.add(down.from, down.to);
  }
  for (int job = 0; job < graph.jobs(); ++job)
    hash.add(graph.family(job), graph.penalty(job).weight, graph.penalty(job).due);
  for (int event = 0; event < graph.events(); ++event) hash.add(graph.earliest(event), graph.latest(event));
}

/// Hashes each part that add_released_parts() does not cover. A rule that only adds parts needs no line here.
void add_further_parts(Fnv1a& hash, const Graph& graph) {
  const auto add_lag = [&](const Lag& lag) {
    hash.add('l', lag.from, lag.to, lag.length, lag.stay, lag.is_order);
  };
  for (const Lag& lag : graph.common_lags()) add_lag(lag);
  for (int index = 0; index < graph.stays(); ++index) {
    const Stay& stay = graph.stay(index);
    for (const Lag& lag : graph.lags_of(index))
      if (lag != Lag{graph.limited_event(index), stay.start, -stay.limit, index}) add_lag(lag);
    const int family = stay.machine < graph.machines() && !graph.choice_of(index).is_wait()
                           ? graph.family(stay.job)
                           : stay.family_before;
    if (stay.family_before != family || stay.family_after != family || stay.first_start != stay.setup ||
        graph.choice_of(index).kind == Choice::kSide)
      hash.add('s', index, stay.start, stay.leave, stay.family_before, stay.family_after, stay.first_start);
    // The companions of a wait follow from the machines' stores.
    for (const Companion& pair : graph.companions_of(index))
      if (!graph.choice_of(index).is_wait()) hash.add('c', pair.stay, pair.companion);
  }
  for (const Penalty& penalty : graph.penalties())
    if (&penalty != &graph.penalty(graph.job_at(penalty.event)))
      hash.add('p', penalty.event, penalty.weight, penalty.due);
}

}  // namespace

std::uint64_t fingerprint(const Graph& graph) {
  Fnv1a hash;
  hash.add(graph.clock().step);
  for (int stay = 0; stay < graph.stays(); ++stay)
    hash.add(graph.stay(stay).job, graph.stay(stay).machine, graph.stay(stay).duration);
  if (graph.is_textbook()) return hash.value();
  add_released_parts(hash, graph);
  add_further_parts(hash, graph);
  return hash.value();
}

}  // namespace blockshop
