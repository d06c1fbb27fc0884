#pragma once

#include <deque>
#include <random>

#include "net/transport.hpp"
#include "worker/rank_state.hpp"

namespace blockshop {

/// A rank's side of the protocol: it steals for its threads, serves thieves, and accounts to the master. It
/// never waits and reads no clock, so a test can run thousands in simulated time.
class Worker {
 public:
  Worker(RankState& rank_state, net::Transport& transport, const net::Settings& settings);

  void handle(int from, net::ToWorker message, double now);
  /// Acts on what the threads have done. Call it after messages, and every few milliseconds.
  void tick(double now);

  bool is_dismissed() const { return dismissed_; }
  /// Whether a prompt tick would help someone who has no work.
  bool is_waited_for() const { return !thieves_.empty() || awaits_work_; }

 private:
  void receive(net::Work work, double now);
  void change_course(const net::Directive& directive);
  void serve_thieves();
  void refuse_thieves();
  void steal(double now);
  void send_news();
  void send_status(bool always);
  void send_account();

  RankState& state_;
  net::Transport& transport_;
  std::uint64_t node_limit_;
  std::minstd_rand random_;

  int tree_ = 0;
  net::Account account_;  // the transfers that the master has not heard of
  bool master_counts_on_us_ = false;
  bool account_is_due_ = false;
  int requested_round_ = 0;
  bool halted_ = false;
  bool has_signed_off_ = false;
  bool dismissed_ = false;

  std::deque<int> thieves_;
  std::uint64_t transfers_ = 0;
  bool awaits_work_ = false;
  double next_steal_ = 0;
  double steal_pause_ = 0;

  net::Status sent_status_;
  std::uint64_t sent_estimates_ = 0;
};

}  // namespace blockshop
