#pragma once

#include <array>
#include <vector>

#include "beam/floor.hpp"
#include "beam/weights.hpp"

namespace blockshop::beam {

/// The children of one floor, laid out for scoring one per vector lane without building any.
///
/// Siblings differ in one move, so they share every index: which job is where, and where it goes next. Only
/// times differ from lane to lane. Times here are in beats since the parent's last move. Machines are floats
/// where they are compared with lanes.
struct Brood {
  static constexpr int kMaxChildren = 64;
  static constexpr int kMaxLanes = 16;
  static constexpr float kNever = 1e8F;

  /// Jobs that wait for each other's machines form a chain. Its head waits for a vacant machine, its root.
  struct Machine {
    float ready;  ///< The latest from here to the root.
    float root;
    float head;      ///< -1 if the machine is vacant.
    float price;     ///< The mean is 1.
    float entrance;  ///< The share of the idle charges while a job could enter.
  };
  /// A job in the shop.
  struct Walker {
    int machine;
    int next;
    float turn;  ///< When it can move if it is a head, else kNever.
  };
  template <typename T>
  struct alignas(64) Column : std::array<T, kMaxChildren> {};

  Brood(const Routes& routes, const Weights& weights);

  /// Prices the machines by their load on this floor, and measures scores from it. Scores compare only
  /// between two calls.
  void set_prices(Floor floor);

  /// Lists the moves worth making from this floor. There are none only in a deadlock.
  void list(Floor floor);

  /// Fill `score`, where less is better: on vector lanes, and plainly for the tests.
  void score_on_lanes();
  void score_plainly(Floor parent);

  const Routes& routes;
  Weights weights;
  float per_square;  ///< `weights.squares` for this shop's length of job.

  std::vector<Machine> machines;
  std::vector<Walker> walkers;
  int walker_count = 0;

  int children = 0;
  int movers = 0;  ///< The first children move a job on. The others let one in.
  Column<int> leg{};
  Column<float> from{};  ///< outside() for a job that enters.
  Column<float> to{};
  Column<float> time{};
  Column<float> held_until{};  ///< When the job can leave `to` at the earliest.
  Column<float> fourths{};     ///< Of the jobs that have not entered.
  Column<float> score{};       ///< list() leaves the terms that need no look ahead.

 private:
  void find_chains(Floor floor);
  void add_moves(Floor floor, Ticks earliest);
  void add_entries(Floor floor, int machine, int count);
  void add(Floor floor, int new_leg, Ticks start);
  double standing_charge(Floor floor) const;

  std::vector<int> head_;
  std::vector<Ticks> ready_;
  std::vector<int> listed_;
  std::vector<double> per_tick_of_load_;
  std::vector<Column<float>> scratch_;  // four vectors per machine
  double origin_ = 0;
  float standing_ = 0;
};

}  // namespace blockshop::beam
