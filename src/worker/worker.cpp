#include "worker/worker.hpp"

#include <algorithm>
#include <utility>

#include "support/overloaded.hpp"

namespace blockshop {
namespace {

constexpr double kShortestStealPause = 0.0002;
constexpr double kLongestStealPause = 0.01;

/// Reports thin out as ranks are added, so that the master gets no more than about a thousand a second.
Effort status_gap(int ranks) { return std::max(100, 2 * ranks) * kMillisecond; }

}  // namespace

Worker::Worker(RankState& rank_state, net::Transport& transport, const net::Settings& settings)
    : state_(rank_state),
      transport_(transport),
      node_limit_(settings.node_limit),
      random_(std::mt19937_64(settings.seed + transport.rank())()) {}

void Worker::handle(int from, net::ToWorker message, double now) {
  std::visit(net::Overloaded{
                 [](net::Problem& /*already_used*/) {},
                 [&](net::Incumbent& incumbent) { state_.adopt(std::move(incumbent)); },
                 [&](net::Directive& directive) { change_course(directive); },
                 [&](net::Work& work) { receive(std::move(work), now); },
                 [&](net::StealRequest& request) {
                   if (request.tree == tree_ && !halted_) return thieves_.push_back(from);
                   transport_.tell_worker(from, net::Work{});
                 },
                 [&](net::AccountRequest& request) {
                   requested_round_ = request.round;
                   account_is_due_ = true;
                   state_.request_listing(false);
                 },
                 [&](net::Halt& /*halt*/) {
                   halted_ = account_is_due_ = true;
                   refuse_thieves();
                   state_.request_listing(true);
                 },
                 [&](net::Dismiss& /*dismiss*/) { dismissed_ = true; },
             },
             message);
}

void Worker::tick(double now) {
  if (has_signed_off_) return;
  send_news();
  serve_thieves();
  const bool is_idle = !state_.holds_work();
  if (is_idle) refuse_thieves();
  if (account_is_due_ ? state_.is_listed() : is_idle && master_counts_on_us_) send_account();
  if (is_idle && !halted_) steal(now);
  state_.want_spare(!thieves_.empty());
  if (!halted_) send_status(false);
}

// Work that is dropped here is never acknowledged, so the ledger still has it as under way.
void Worker::receive(net::Work work, double now) {
  const bool is_refusal = work.transfer.subtrees.empty();
  if (is_refusal || work.transfer.id.sender != net::TransferId::kMaster) {
    awaits_work_ = false;
    steal_pause_ = is_refusal ? std::clamp(2 * steal_pause_, kShortestStealPause, kLongestStealPause) : 0;
    next_steal_ = now + steal_pause_;
  }
  if (is_refusal || work.tree != tree_ || halted_) return;
  account_.received.push_back(work.transfer.id);
  master_counts_on_us_ = true;
  state_.give(std::move(work.transfer.subtrees));
}

void Worker::change_course(const net::Directive& directive) {
  state_.direct(directive);
  if (std::exchange(tree_, directive.tree.number) == directive.tree.number) return;
  refuse_thieves();
  account_.sent.clear();
  account_.received.clear();
  master_counts_on_us_ = false;
  steal_pause_ = next_steal_ = 0;
}

void Worker::serve_thieves() {
  for (; !thieves_.empty(); thieves_.pop_front()) {
    std::vector<Subtree> spare = state_.take_spare();
    if (spare.empty()) return;
    account_.sent.push_back({{transport_.rank(), transfers_++}, std::move(spare)});
    transport_.tell_worker(thieves_.front(), net::Work{tree_, account_.sent.back()});
  }
}

void Worker::refuse_thieves() {
  for (const int thief : std::exchange(thieves_, {})) transport_.tell_worker(thief, net::Work{});
}

void Worker::steal(double now) {
  if (awaits_work_ || now < next_steal_ || tree_ == 0 || transport_.ranks() == 1) return;
  const int offset = 1 + static_cast<int>(random_() % (transport_.ranks() - 1));
  transport_.tell_worker((transport_.rank() + offset) % transport_.ranks(), net::StealRequest{tree_});
  awaits_work_ = true;
}

void Worker::send_news() {
  for (net::ToMaster& news : state_.take_news()) transport_.tell_master(std::move(news));
}

// Triggered by counts and never by the clock, so that a run on one thread repeats exactly.
void Worker::send_status(bool always) {
  const std::uint64_t estimates_made = state_.estimates_made();
  const net::Status status = state_.status();
  const std::uint64_t new_nodes = status.nodes - sent_status_.nodes;
  const bool nears_limit =
      new_nodes > 0 && (new_nodes > node_limit_ / 16 / transport_.ranks() || status.nodes >= node_limit_);
  const bool is_old = status.effort - sent_status_.effort >= status.cores * status_gap(transport_.ranks());
  if (!always && !nears_limit && !is_old && estimates_made == sent_estimates_) return;
  sent_estimates_ = estimates_made;
  sent_status_ = status;
  transport_.tell_master(status);
}

void Worker::send_account() {
  account_.tree = tree_;
  account_.round = requested_round_;
  account_.is_last = has_signed_off_ = halted_;
  account_.open = state_.open();
  // The master must know every plan that helped to close a subtree before it hears that the subtree is
  // closed.
  send_news();
  if (!account_is_due_ || halted_) send_status(true);
  master_counts_on_us_ = !account_.open.empty();
  account_is_due_ = false;
  transport_.tell_master(std::exchange(account_, {}));
}

}  // namespace blockshop
