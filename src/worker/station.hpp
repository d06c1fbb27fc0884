#pragma once

#include <deque>
#include <thread>
#include <vector>

#include "worker/hand.hpp"
#include "worker/worker.hpp"

namespace blockshop {

// Other ranks cannot wake this one, so these are how long their messages may wait.
inline constexpr std::chrono::microseconds kEagerNap{200};
inline constexpr std::chrono::microseconds kUsualNap{4000};

/// A rank's worker, with its crew on real threads.
class Station {
 public:
  Station(const Graph& graph, Schedule incumbent, std::vector<Kit> kits, const net::Settings& settings,
          net::Transport& transport);
  Station(const Station&) = delete;
  Station& operator=(const Station&) = delete;
  /// Halts the threads and waits for them.
  ~Station();

  Worker& worker() { return worker_; }

  /// Sleeps until there may be something to tick for. A lone thread of a lone rank instead does its next
  /// slice here, in step with the master, which is what makes such a run repeat exactly.
  void pass_time();

 private:
  Crew crew_;
  Worker worker_;
  std::deque<Hand> hands_;
  std::vector<std::jthread> threads_;
  bool lone_hand_works_ = false;
};

}  // namespace blockshop
