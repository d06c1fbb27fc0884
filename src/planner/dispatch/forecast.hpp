#pragma once

#include <array>
#include <vector>

#include "planner/dispatch/inputs.hpp"
#include "planner/dispatch/state.hpp"

namespace blockshop::dispatch {

/// A job's next few steps, as if no other job moved more than once.
struct Path {
  int job;
  int held;         ///< The machine that the job is on, or Forecast::nowhere().
  float pushed_at;  ///< When the job could go from there to a store, or kNever.
  bool was_passed = false;
  std::array<const Option*, kLookahead + 1> options{};  ///< Null after the end of its route.
  std::array<int, kLookahead + 1> machines{};
  std::array<float, kLookahead + 1> starts{};
  std::array<float, kLookahead> leaves{};
  float rest = 0;  ///< The work from the last start on.

  float end() const { return starts.back() + rest; }
};

struct ExpectedVisit {
  float arrival;
  float departure;
  int job;
  int onward;  ///< The machine that the job wants after this one.
};

struct MachineForecast {
  float free;  ///< When the first unit is free, but no earlier than now.
  float second_free;
  float mean_free;
  int family;                           ///< The last family on that unit.
  float held;                           ///< The share of the units that hold a job.
  float room;                           ///< The room in the machine's store: 0 for none, 1 for plenty.
  float waiting;                        ///< The number of jobs that want the machine next, for each unit.
  float demand;                         ///< The number of expected visits, of which later ones count less.
  std::array<ExpectedVisit, 3> visits;  ///< The first two to come, and a spare that later ones overwrite.
  bool was_passed;                      ///< The machine has stood empty, so an entry was passed over.
  float first_release;                  ///< The earliest release of the jobs that enter the shop here.
  float entries;                        ///< How many of those jobs are released.
};

/// Where the jobs of a state will be soon, and when.
class Forecast {
 public:
  /// The shop must outlive the forecast.
  explicit Forecast(const Shop& shop);

  void compute(const State& state);

  /// Fills a path from its first option and start.
  void run_ahead(Path& path, int step) const;
  /// The share of a machine's units that hold another job which wants `wanted` next.
  float opposing(const State& state, int machine, int wanted, int job) const;
  int nowhere() const { return static_cast<int>(machines.size()) - 1; }

  std::vector<Path> inside;
  std::vector<int> outside;  ///< The jobs that have not entered, the most urgent first.
  std::vector<MachineForecast> machines;

 private:
  void find_next_starts(const State& state);
  void find_free_times(const State& state);
  void announce(const Path& path, float now);

  const Shop& shop_;
  std::vector<float> free_at_;  // by unit
  std::vector<int> wanted_;     // by job in the shop: its next machine
};

}  // namespace blockshop::dispatch
