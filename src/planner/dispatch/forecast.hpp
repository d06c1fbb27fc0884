#pragma once

#include <array>
#include <vector>

#include "planner/dispatch/floor.hpp"

namespace blockshop::dispatch {

inline constexpr int kLookahead = 3;

/// A job that runs a few steps ahead, as if no other job moved more than once.
struct Path {
  int job;
  int held;         ///< The machine that it is on, or Forecast::nowhere().
  float pushed_at;  ///< When it could go from there to a store, or kNever.
  bool was_passed = false;
  std::array<const Option*, kLookahead + 1> options{};  ///< Null after the end of its route.
  std::array<int, kLookahead + 1> machines{};
  std::array<float, kLookahead + 1> starts{};
  std::array<float, kLookahead> leaves{};
  float rest = 0;  ///< The work from the last start on.

  float end() const { return starts.back() + rest; }
};

struct Visit {
  float arrival;
  float departure;
  int job;
  int onward;  ///< The machine that it wants after this one.
};

struct MachineForecast {
  float free;  ///< Of the first unit, no earlier than now.
  float second_free;
  float mean_free;
  int family;                   ///< On the first unit.
  float held;                   ///< The share of its units.
  float room;                   ///< In its store: 0 for none, 1 for plenty.
  float waiting;                ///< The jobs that want it next, for each unit.
  float demand;                 ///< Counts later visits too, the later the less.
  std::array<Visit, 3> visits;  ///< The first two, and a spare.
  bool was_passed;              ///< It stands empty, and an entry would be in the past.
  float first_release;          ///< Of the jobs that begin here.
  float entries;                ///< How many of those are released.
};

/// Where the jobs on a shop floor will be soon, and when.
class Forecast {
 public:
  /// The shop must outlive it.
  explicit Forecast(const Shop& shop);

  void compute(const Floor& floor);

  /// Fills a path from its first option and start.
  void run_ahead(Path& path, int step) const;
  /// The share of a machine's units that hold another job which wants `wanted` next.
  float opposing(const Floor& floor, int machine, int wanted, int job) const;
  int nowhere() const { return static_cast<int>(machines.size()) - 1; }

  std::vector<Path> inside;
  std::vector<int> outside;  ///< In the order of entry.
  std::vector<MachineForecast> machines;

 private:
  void find_next_starts(const Floor& floor);
  void find_free_times(const Floor& floor);
  void announce(const Path& path, float now);

  const Shop& shop_;
  std::vector<float> free_at_;  // by unit
  std::vector<int> wanted_;     // by job in the shop: its next machine
};

}  // namespace blockshop::dispatch
