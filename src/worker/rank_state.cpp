#include "worker/rank_state.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <utility>

namespace blockshop {
namespace {

/// Takes every `parts`-th subtree, from `first`, so that each part has some of every depth.
std::vector<Subtree> deal(std::vector<Subtree>& subtrees, std::size_t parts, std::size_t first) {
  std::vector<Subtree> taken;
  std::vector<Subtree> left;
  for (std::size_t index = 0; index < subtrees.size(); ++index)
    (index % parts == first ? taken : left).push_back(std::move(subtrees[index]));
  subtrees = std::move(left);
  return taken;
}

}  // namespace

RankState::RankState(const std::vector<Role>& roles, const Cells& cells, const Schedule& incumbent,
                     std::uint64_t node_limit)
    : cells_(cells), unassigned_nodes_(node_limit) {
  std::vector<Schedule> schedules = cells.split(incumbent);
  directive_.tree.cell = critical_cell(schedules);
  for (Schedule& schedule : schedules)
    incumbents_.push_back(std::make_shared<const Schedule>(std::move(schedule)));
  for (const Role role : roles) {
    threads_.push_back({role});
    totals_.cores += role == Role::gpu ? 0 : 1;
  }
}

RankState::Cell RankState::cell() const {
  const std::lock_guard lock(mutex_);
  return cell_in_hand();
}

RankState::Assignment RankState::assign(int thread) {
  const std::lock_guard lock(mutex_);
  ThreadState& own = threads_[thread];
  own.ready = true;
  Assignment assignment{cell_in_hand(), directive_.tree, directive_.planning_share};
  assignment.halt = halted_;
  if (!halted_) {
    const auto hungry = std::count_if(threads_.begin(), threads_.end(), std::mem_fn(&ThreadState::is_hungry));
    if (own.is_hungry() && !spare_.empty()) {
      own.record = assignment.subtrees = deal(spare_, hungry, 0);
    } else {
      assignment.wants_spare = spare_.empty() && (hungry > 0 || wanted_outside_);
    }
    // Nodes are set aside before they are bounded, so that threads together keep to the limit. A thread
    // without work must not sit on the last ones while another needs them.
    const auto shares_nodes = [&](const ThreadState& other) {
      return &other == &own || other.role != Role::planner;
    };
    const auto shares = static_cast<std::uint64_t>(std::ranges::count_if(threads_, shares_nodes));
    if (!own.record.empty() || !is_any_busy())
      assignment.max_nodes = unassigned_nodes_ / shares + (unassigned_nodes_ % shares == 0 ? 0 : 1);
    unassigned_nodes_ -= assignment.max_nodes;
  }
  if (own.listing != listing_) assignment.listing = listing_;
  return assignment;
}

void RankState::report(int thread, const Assignment& assignment, Outcome outcome) {
  const std::lock_guard lock(mutex_);
  ThreadState& own = threads_[thread];
  if (const int cell = assignment.tree.cell;
      outcome.plan && outcome.plan->is_better_than(*incumbents_[cell])) {
    incumbents_[cell] = std::make_shared<const Schedule>(std::move(*outcome.plan));
    unreported_sources_[cell] = outcome.source;
    announce();
  }
  if (outcome.late) notices_.emplace_back(net::Found{std::move(outcome.late->orders)});
  unassigned_nodes_ += assignment.max_nodes - outcome.nodes;
  own.nodes += outcome.nodes;
  own.tree_effort += outcome.tree_effort;
  totals_.nodes += outcome.nodes;
  totals_.planning_effort += outcome.planning_effort;
  if (own.role == Role::gpu) {
    totals_.gpu_nodes += outcome.nodes;
  } else {
    totals_.effort += outcome.tree_effort + outcome.planning_effort + outcome.estimating_effort;
  }
  if (assignment.listing != 0) {
    own.listing = assignment.listing;
    announce();
  }
  if (assignment.tree.number != directive_.tree.number) return;

  if (outcome.open) own.record = std::move(*outcome.open);
  if (outcome.estimates) {
    own.estimates = *outcome.estimates;
    ++estimates_made_;
    announce();
  }
  if (!outcome.holds_work && !own.record.empty()) {
    own.record.clear();
    own.estimates.nodes_left = -1;
    announce();
  }
  if (!outcome.spare.empty()) add_spare(std::move(outcome.spare));
}

void RankState::wait_for_work(std::chrono::microseconds timeout) {
  std::unique_lock lock(mutex_);
  work_signal_.wait_for(lock, timeout);
}

void RankState::retire(int thread, const std::string& reason, bool needed) {
  const std::lock_guard lock(mutex_);
  threads_[thread].gone = true;
  add_spare(std::exchange(threads_[thread].record, {}));
  const bool was_last = std::none_of(threads_.begin(), threads_.end(), [](const ThreadState& other) {
    return other.role == Role::gpu && !other.gone;
  });
  if (was_last && needed) {
    notices_.emplace_back(net::Failure{reason});
    return;
  }
  notices_.emplace_back(
      net::Warning{reason + (was_last ? "; the cores take over its work" : "; going on without it")});
  for (ThreadState& other : threads_)
    if (was_last && other.role == Role::planner) other.role = Role::core;
}

void RankState::fail(int thread, const std::string& reason, bool is_internal) {
  const std::lock_guard lock(mutex_);
  threads_[thread].gone = true;
  notices_.emplace_back(net::Failure{reason, is_internal});
  announce();
}

void RankState::direct(const net::Directive& directive) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(directive_, directive).tree.number == directive.tree.number) return;
  spare_.clear();
  for (ThreadState& thread : threads_) {
    thread.record.clear();
    thread.estimates = {};
  }
}

void RankState::give(std::vector<Subtree> subtrees) {
  const std::lock_guard lock(mutex_);
  add_spare(std::move(subtrees));
}

void RankState::adopt(net::Incumbent incumbent) {
  const std::lock_guard lock(mutex_);
  const int cell = incumbent.cell;
  if (std::pair(incumbent.value, incumbent.makespan) >=
      std::pair(incumbents_[cell]->value, incumbents_[cell]->makespan))
    return;
  incumbents_[cell] =
      std::make_shared<const Schedule>(make_schedule(cells_[cell], std::move(incumbent.orders)).value());
  unreported_sources_.erase(cell);
}

void RankState::want_spare(bool wanted) {
  const std::lock_guard lock(mutex_);
  wanted_outside_ = wanted;
}

// The rank's own threads come first. That also keeps a last subtree from being passed around for ever.
std::vector<Subtree> RankState::take_spare() {
  const std::lock_guard lock(mutex_);
  if (is_any_busy() && std::none_of(threads_.begin(), threads_.end(), std::mem_fn(&ThreadState::is_hungry)))
    return std::exchange(spare_, {});
  return deal(spare_, 2, 1);
}

void RankState::request_listing(bool halt) {
  const std::lock_guard lock(mutex_);
  ++listing_;
  halted_ |= halt;
  work_signal_.notify_all();
}

bool RankState::is_listed() const {
  const std::lock_guard lock(mutex_);
  return std::all_of(threads_.begin(), threads_.end(), [&](const ThreadState& thread) {
    return thread.gone || thread.listing == listing_ || (thread.record.empty() && !halted_);
  });
}

bool RankState::holds_work() const {
  const std::lock_guard lock(mutex_);
  return !spare_.empty() || is_any_busy();
}

std::vector<Subtree> RankState::open() const {
  const std::lock_guard lock(mutex_);
  std::vector<Subtree> subtrees = spare_;
  for (const ThreadState& thread : threads_)
    subtrees.insert(subtrees.end(), thread.record.begin(), thread.record.end());
  return subtrees;
}

std::vector<net::ToMaster> RankState::take_news() {
  const std::lock_guard lock(mutex_);
  std::vector<net::ToMaster> news = std::exchange(notices_, {});
  for (const auto& [cell, source] : std::exchange(unreported_sources_, {}))
    news.emplace(news.begin(), net::Found{incumbents_[cell]->orders, std::string(source), cell});
  return news;
}

net::Status RankState::status() const {
  const std::lock_guard lock(mutex_);
  net::Status status = totals_;
  status.tree = directive_.tree.number;
  for (const ThreadState& thread : threads_) {
    if (thread.gone) continue;
    if (thread.tree_effort > 0)
      status.node_rate +=
          static_cast<double>(thread.nodes) * kSecond / static_cast<double>(thread.tree_effort);
    if (thread.estimates.nodes_left >= 0)
      status.nodes_left = std::max(status.nodes_left, 0.0) + thread.estimates.nodes_left;
    status.proof_nodes = std::max(status.proof_nodes, thread.estimates.proof_nodes);
  }
  return status;
}

std::uint64_t RankState::estimates_made() const {
  const std::lock_guard lock(mutex_);
  return estimates_made_;
}

void RankState::wait_for_news(std::chrono::microseconds timeout) {
  std::unique_lock lock(mutex_);
  news_signal_.wait_for(lock, timeout, [&] { return has_news_; });
  has_news_ = false;
}

void RankState::add_spare(std::vector<Subtree> subtrees) {
  std::move(subtrees.begin(), subtrees.end(), std::back_inserter(spare_));
  std::stable_sort(spare_.begin(), spare_.end(),
                   [](const Subtree& a, const Subtree& b) { return a.path.size() < b.path.size(); });
  work_signal_.notify_all();
  announce();
}

void RankState::announce() {
  has_news_ = true;
  news_signal_.notify_one();
}

bool RankState::is_any_busy() const {
  return std::any_of(threads_.begin(), threads_.end(),
                     [](const ThreadState& thread) { return !thread.record.empty(); });
}

}  // namespace blockshop
