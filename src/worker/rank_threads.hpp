#pragma once

#include <deque>
#include <thread>
#include <vector>

#include "worker/search_thread.hpp"
#include "worker/worker.hpp"

namespace blockshop {

// Other ranks cannot wake this one, so these are how long their messages may wait.
inline constexpr std::chrono::microseconds kEagerNap{200};
inline constexpr std::chrono::microseconds kUsualNap{4000};

/// A rank's worker, with its search threads.
class RankThreads {
 public:
  RankThreads(const Cells& cells, const Schedule& incumbent, std::vector<ThreadConfig> configs,
              const net::Settings& settings, net::Transport& transport);
  RankThreads(const RankThreads&) = delete;
  RankThreads& operator=(const RankThreads&) = delete;
  /// Halts the threads and waits for them.
  ~RankThreads();

  Worker& worker() { return worker_; }

  /// Sleeps until there may be something to tick for. A lone thread of a lone rank instead does its next
  /// slice here, in step with the master, which is what makes such a run repeat exactly.
  void pass_time();

 private:
  RankState state_;
  Worker worker_;
  std::deque<SearchThread> searchers_;
  std::vector<std::jthread> threads_;
  bool runs_in_step_ = false;
};

}  // namespace blockshop
