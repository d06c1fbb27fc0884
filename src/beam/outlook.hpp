#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "beam/floor.hpp"
#include "beam/network.hpp"

namespace blockshop::beam {

/// The near future of one floor, as inputs for the network.
///
/// Every job in the shop is run kLookahead stays ahead, as if only the jobs now on the machines could hold it
/// up. That shows where machines will stand idle and where jobs will clash. Times are in beats since the
/// floor's last move.
class Outlook {
 public:
  /// The lanes take rows of inputs in blocks of this many, and so read past the last.
  static constexpr int kBlock = 4;

  explicit Outlook(const Routes& routes);

  void survey(Floor floor);

  /// The inputs of a job that would enter the shop with this leg at this time.
  void describe_entry(int leg, float start, float* inputs) const;

  /// Whether a move that could have been made at this time is on offer. One from before the last move was
  /// passed over, and making it now would only repeat another branch. It comes back after a while.
  bool is_due(Ticks ready, Ticks now) const { return (ready >= now) | (now - ready > patience_); }

  /// The machine that a job in the shop holds.
  int machine_of(int job) const { return walkers_[job].machine; }
  /// About how much longer the shop must run, even if no two jobs clash.
  float least_left() const { return least_left_; }

  int job_count = 0;
  std::vector<JobInputs> jobs;
  std::vector<MachineInputs> machines;
  Terms terms{};

  /// Places in MachineInputs.
  enum MachineInput { kGap, kWaiting, kLoadShare, kLoadLag };

 private:
  struct Visit {
    float arrival;
    float departure;
    int job;
    int onward;  // the machine that it goes to next
  };
  /// What is in store for a machine.
  struct Row {
    std::array<Visit, 3> visits;  // the first two to come, and a place to drop the others
    float free;
    float demand;
    float waiting;
    int link;  // a machine further along the chain of jobs that wait for each other
  };
  /// A job in the shop.
  struct Walker {
    int machine;
    int next;
    float passed;
    std::array<float, kLookahead + 1> starts;
  };

  void find_chains(Floor floor);
  void run_ahead(Walker& walker, float start) const;
  void announce(int job);
  void measure_ends(Floor floor);
  float describe(const Walker& walker, int job, float* inputs) const;
  void describe_machines(Floor floor);
  float need_of(const Walker& walker) const {
    return walker.starts.back() + routes_[walker.next + kLookahead].rest;
  }

  const Routes& routes_;
  Ticks patience_;
  std::vector<Row> rows_;
  std::vector<Walker> walkers_;
  float longest_need_ = 0;
  float longest_load_ = 0;
  float least_left_ = 0;
  float per_horizon_ = 0;
};

}  // namespace blockshop::beam
