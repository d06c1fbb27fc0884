#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "model/timing/schedule.hpp"
#include "planner/method.hpp"

namespace blockshop::planner {

/// Lays jobs one by one into the windows that earlier ones left. A job that fits nowhere goes after all the
/// others, so this cannot deadlock.
class Insertion {
 public:
  /// Of the `candidates` longest jobs that are left, it takes the one that can start soonest. Time for which
  /// that job would block machines counts as `wait_weight` times as much delay. The graph must outlive it.
  Insertion(const Graph& graph, int candidates, double wait_weight);

  /// Works for about `budget`, or until it is done.
  Effort advance(Effort budget);

  bool done() const { return placed_ == jobs_.size(); }
  Orders orders() const;

 private:
  struct Booking {
    Time start;
    Time leave;
    int stay;
  };
  struct Visit {
    std::vector<Booking>* booked;
    Time length;
    int window;  // the booking that it goes before
    Time start = 0;
  };

  Time window_start(const Visit& visit) const;
  Time window_end(const Visit& visit) const;
  void find_windows(int job);
  double misfit() const;
  void book(int job);

  const Graph& graph_;
  std::size_t candidates_;
  double wait_weight_;
  // Times are on a fine scale on which every stay takes a moment and, without swaps, so does every handover.
  // They only settle the orders.
  double scale_;
  Time margin_;
  std::vector<std::vector<Booking>> bookings_;
  std::vector<Visit> visits_;
  std::vector<int> jobs_;  // those placed, and then the others from the longest
  std::size_t placed_ = 0;
  std::size_t tried_ = 0;  // of the candidates for the next turn
  std::size_t best_ = 0;
  double best_misfit_ = 0;
  Effort effort_ = 0;
};

/// Insertions with more and more candidates.
std::unique_ptr<Method> make_insertion_rounds(const Graph& graph, std::uint64_t seed);

}  // namespace blockshop::planner
