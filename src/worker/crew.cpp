#include "worker/crew.hpp"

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

Crew::Crew(const std::vector<Role>& roles, Schedule incumbent, std::uint64_t node_limit)
    : incumbent_(std::make_shared<const Schedule>(std::move(incumbent))), unassigned_nodes_(node_limit) {
  for (const Role role : roles) {
    seats_.push_back({role});
    totals_.cores += role == Role::gpu ? 0 : 1;
  }
}

Crew::Assignment Crew::assign(int seat) {
  const std::lock_guard lock(mutex_);
  Seat& own = seats_[seat];
  own.ready = true;
  Assignment assignment{incumbent_, directive_.tree, directive_.planning_share};
  assignment.halt = halted_;
  if (!halted_) {
    const auto hungry = std::count_if(seats_.begin(), seats_.end(), std::mem_fn(&Seat::is_hungry));
    if (own.is_hungry() && !spare_.empty()) {
      own.record = assignment.subtrees = deal(spare_, hungry, 0);
    } else {
      assignment.wants_spare = spare_.empty() && (hungry > 0 || wanted_outside_);
    }
    // Nodes are set aside before they are bounded, so that threads together keep to the limit. A thread
    // without work must not sit on the last ones while another needs them.
    if (!own.record.empty() || !is_any_busy())
      assignment.max_nodes =
          unassigned_nodes_ / seats_.size() + (unassigned_nodes_ % seats_.size() == 0 ? 0 : 1);
    unassigned_nodes_ -= assignment.max_nodes;
  }
  if (own.listing != listing_) assignment.listing = listing_;
  return assignment;
}

void Crew::report(int seat, const Assignment& assignment, Outcome outcome) {
  const std::lock_guard lock(mutex_);
  Seat& own = seats_[seat];
  if (outcome.plan && outcome.plan->makespan < incumbent_->makespan) {
    incumbent_ = std::make_shared<const Schedule>(std::move(*outcome.plan));
    unreported_source_ = outcome.source;
    announce();
  }
  unassigned_nodes_ += assignment.max_nodes - outcome.nodes;
  own.nodes += outcome.nodes;
  own.tree_effort += outcome.tree_effort;
  totals_.nodes += outcome.nodes;
  totals_.planning_effort += outcome.planning_effort;
  if (own.role == Role::gpu) {
    totals_.gpu_nodes += outcome.nodes;
  } else {
    totals_.effort += outcome.tree_effort + outcome.planning_effort + outcome.survey_effort;
  }
  if (assignment.listing != 0) {
    own.listing = assignment.listing;
    announce();
  }
  if (assignment.tree.number != directive_.tree.number) return;

  if (outcome.open) own.record = std::move(*outcome.open);
  if (outcome.survey) {
    own.survey = *outcome.survey;
    ++surveys_;
    announce();
  }
  if (!outcome.holds_work && !own.record.empty()) {
    own.record.clear();
    own.survey.nodes_left = -1;
    announce();
  }
  if (!outcome.spare.empty()) add_spare(std::move(outcome.spare));
}

void Crew::wait_for_work(std::chrono::microseconds timeout) {
  std::unique_lock lock(mutex_);
  work_signal_.wait_for(lock, timeout);
}

void Crew::retire(int seat, const std::string& reason, bool needed) {
  const std::lock_guard lock(mutex_);
  seats_[seat].gone = true;
  add_spare(std::exchange(seats_[seat].record, {}));
  const bool was_last = std::none_of(
      seats_.begin(), seats_.end(), [](const Seat& other) { return other.role == Role::gpu && !other.gone; });
  if (was_last && needed) {
    notices_.emplace_back(net::Failure{reason});
    return;
  }
  notices_.emplace_back(
      net::Warning{reason + (was_last ? "; the cores take over its work" : "; going on without it")});
  for (Seat& other : seats_)
    if (was_last && other.role == Role::planner) other.role = Role::core;
}

void Crew::fail(int seat, const std::string& reason) {
  const std::lock_guard lock(mutex_);
  seats_[seat].gone = true;
  notices_.emplace_back(net::Failure{reason});
  announce();
}

void Crew::direct(const net::Directive& directive) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(directive_, directive).tree.number == directive.tree.number) return;
  spare_.clear();
  for (Seat& seat : seats_) {
    seat.record.clear();
    seat.survey = {};
  }
}

void Crew::give(std::vector<Subtree> subtrees) {
  const std::lock_guard lock(mutex_);
  add_spare(std::move(subtrees));
}

void Crew::adopt(Schedule schedule) {
  const std::lock_guard lock(mutex_);
  if (schedule.makespan >= incumbent_->makespan) return;
  incumbent_ = std::make_shared<const Schedule>(std::move(schedule));
  unreported_source_.reset();
}

void Crew::want_spare(bool wanted) {
  const std::lock_guard lock(mutex_);
  wanted_outside_ = wanted;
}

// The rank's own threads come first. That also keeps a last subtree from being passed around for ever.
std::vector<Subtree> Crew::take_spare() {
  const std::lock_guard lock(mutex_);
  if (is_any_busy() && std::none_of(seats_.begin(), seats_.end(), std::mem_fn(&Seat::is_hungry)))
    return std::exchange(spare_, {});
  return deal(spare_, 2, 1);
}

void Crew::request_listing(bool halt) {
  const std::lock_guard lock(mutex_);
  ++listing_;
  halted_ |= halt;
  work_signal_.notify_all();
}

bool Crew::is_listed() const {
  const std::lock_guard lock(mutex_);
  return std::all_of(seats_.begin(), seats_.end(), [&](const Seat& seat) {
    return seat.gone || seat.listing == listing_ || (seat.record.empty() && !halted_);
  });
}

bool Crew::holds_work() const {
  const std::lock_guard lock(mutex_);
  return !spare_.empty() || is_any_busy();
}

std::vector<Subtree> Crew::open() const {
  const std::lock_guard lock(mutex_);
  std::vector<Subtree> subtrees = spare_;
  for (const Seat& seat : seats_) subtrees.insert(subtrees.end(), seat.record.begin(), seat.record.end());
  return subtrees;
}

Time Crew::makespan() const {
  const std::lock_guard lock(mutex_);
  return incumbent_->makespan;
}

std::vector<net::ToMaster> Crew::take_news() {
  const std::lock_guard lock(mutex_);
  std::vector<net::ToMaster> news = std::exchange(notices_, {});
  if (const auto source = std::exchange(unreported_source_, std::nullopt))
    news.emplace(news.begin(), net::Found{incumbent_->orders, std::string(*source)});
  return news;
}

net::Status Crew::status() const {
  const std::lock_guard lock(mutex_);
  net::Status status = totals_;
  status.tree = directive_.tree.number;
  for (const Seat& seat : seats_) {
    if (seat.gone) continue;
    if (seat.tree_effort > 0)
      status.node_rate += static_cast<double>(seat.nodes) * kSecond / static_cast<double>(seat.tree_effort);
    if (seat.survey.nodes_left >= 0)
      status.nodes_left = std::max(status.nodes_left, 0.0) + seat.survey.nodes_left;
    status.proof_nodes = std::max(status.proof_nodes, seat.survey.proof_nodes);
  }
  return status;
}

std::uint64_t Crew::surveys() const {
  const std::lock_guard lock(mutex_);
  return surveys_;
}

void Crew::wait_for_news(std::chrono::microseconds timeout) {
  std::unique_lock lock(mutex_);
  news_signal_.wait_for(lock, timeout, [&] { return has_news_; });
  has_news_ = false;
}

void Crew::add_spare(std::vector<Subtree> subtrees) {
  std::move(subtrees.begin(), subtrees.end(), std::back_inserter(spare_));
  std::stable_sort(spare_.begin(), spare_.end(),
                   [](const Subtree& a, const Subtree& b) { return a.path.size() < b.path.size(); });
  work_signal_.notify_all();
  announce();
}

void Crew::announce() {
  has_news_ = true;
  news_signal_.notify_one();
}

bool Crew::is_any_busy() const {
  return std::any_of(seats_.begin(), seats_.end(), [](const Seat& seat) { return !seat.record.empty(); });
}

}  // namespace blockshop
