#include "master/master.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "search/evaluator.hpp"
#include "search/symmetry.hpp"
#include "support/overloaded.hpp"

namespace blockshop {
namespace {

constexpr double kReportEvery = 1;
constexpr double kSecondsBetweenChecksPerStay = 4e-6;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace

Master::Master(const Instance& instance, const Cells& cells, const Options& options, Checkpoint start,
               Save save, net::Transport& transport)
    : cells_(cells),
      options_(options),
      save_(std::move(save)),
      transport_(transport),
      state_(std::move(start)),
      best_(instance, cells, state_.incumbent),
      directive_{{.cell = best_.critical_cell()}},
      ledger_(transport.ranks()),
      totals_(transport.ranks()),
      search_(&search_of(best_.critical_cell())) {}

void Master::begin(double now) {
  began_ = now;
  if (best_.whole().exists()) report(now, source_, &best_.plan());
  const int cell = directive_.tree.cell;
  // A proof that is still the bare root is replaced by whole_tree(), which orders equal jobs.
  std::vector<Subtree> proof = cells_.in_cell(cell, std::move(state_.proof));
  if (proof.size() != 1 || !proof.front().path.empty()) search_->proof = std::move(proof);
  if (state_.trial_ceiling > state_.lower_bound) {
    search_->strategy = Strategy(state_.trial_ceiling);
    start_tree(cells_.in_cell(cell, std::move(state_.trial)));
  } else {
    start_tree(search_->proof);
  }
  raise_lower_bound(now);
  save(now);
  if (is_proved()) phase_ = Phase::done;
}

void Master::handle(int from, net::ToMaster message, double now) {
  std::visit(net::Overloaded{
                 [&](net::Found& found) { accept(std::move(found), now); },
                 [&](net::Status& status) { totals_.record(from, status); },
                 [&](net::Account& account) { record(from, std::move(account)); },
                 [&](net::Warning& warning) { warn(warning.text); },
                 [&](net::Failure& failure) {
                   if (failure.is_internal) throw std::logic_error(failure.text);
                   if (!failure_)
                     failure_ = transport_.ranks() == 1 ? failure.text
                                                        : fmt::format("rank {}: {}", from, failure.text);
                   halt(StoppedBy::interrupt, now);
                 },
                 [&](net::Interrupted& /*interrupted*/) { halt(StoppedBy::interrupt, now); },
             },
             message);
}

void Master::tick(double now) {
  if (phase_ == Phase::done) return;
  if (ledger_changed_ && (ledger_.empty() || awaited_.empty())) raise_lower_bound(now);
  if (phase_ == Phase::searching) watch_limits(now);
  if (phase_ == Phase::halting) {
    if (!awaited_.empty() && now < halted_at_ + kSignOffSeconds) return save_if_told_to_stop(now);
    publish(now);
    raise_lower_bound(now);
    save(now);
    phase_ = Phase::done;
    return;
  }
  if (now >= next_publishing_) publish(now);
  for (const int cell : std::exchange(unsent_cells_, {}))
    transport_.broadcast(
        net::Incumbent{best_.of(cell).value, best_.of(cell).orders, cell, best_.of(cell).makespan});
  if (awaited_.empty() && std::exchange(round_is_for_save_, false)) save(now);
  steer(now);
  save_is_wanted_ |= options_.should_checkpoint && options_.should_checkpoint();
  save_is_wanted_ |= !round_is_for_save_ && now >= last_save_ + options_.checkpoint_every;
  if (save_ && save_is_wanted_ && awaited_.empty()) {
    save_is_wanted_ = false;
    round_is_for_save_ = true;
    request_accounts();
  }
  if (now >= last_report_ + kReportEvery) report(now, {});
}

Result Master::result(double now) const {
  if (failure_) throw MachineError(*failure_);
  const bool has_sum = options_.objective != Objective::makespan && best_.whole().exists();
  return {best_.plan(),
          options_.swaps,
          shown_makespan(),
          shown_lower_bound(),
          is_proved() ? StoppedBy::proof : stopped_by_,
          totals_.nodes(),
          totals_.gpu_nodes(),
          now,
          save_error_,
          options_.objective,
          has_sum ? in_ticks(best_.value()) : 0,
          best_.whole().exists(),
          {},
          best_.closest()};
}

Time Master::shown_makespan() const {
  return best_.whole().exists() ? graph().clock().ticks_at(best_.whole().makespan) : 0;
}

// The bound that proves a shop infeasible is no value of any plan.
Time Master::shown_lower_bound() const {
  return is_proved() && !best_.whole().exists() ? 0 : in_ticks(state_.lower_bound);
}

Master::CellSearch& Master::search_of(int cell) {
  if (!searches_.contains(cell)) searches_[cell].proof = {whole_tree(cells_[cell])};
  return searches_[cell];
}

void Master::accept(net::Found found, double now) {
  if (!best_.offer(found.cell, std::move(found.orders))) return;
  if (best_.value() < state_.lower_bound) throw std::logic_error("a plan is better than the lower bound");
  unsent_cells_.insert(found.cell);
  source_ = std::move(found.source);
  if (now >= next_publishing_) publish(now);
}

// Checks the best plan and reports it. Workers prune with a plan before it is checked, so an invalid one
// throws and ends the run. Cells find plans much faster than the whole shop can be checked, so with several
// cells the checks are spaced out.
void Master::publish(double now) {
  if (best_.is_checked()) return;
  const std::pair shown(best_.whole().value, best_.whole().makespan);
  best_.check();
  if (cells_.size() > 1) next_publishing_ = now + kSecondsBetweenChecksPerStay * cells_.whole().stays();
  if (std::pair(best_.whole().value, best_.whole().makespan) < shown) report(now, source_, &best_.plan());
}

void Master::record(int from, net::Account account) {
  if (phase_ == Phase::searching ? account.round == round_ : account.is_last) awaited_.erase(from);
  if (account.tree != directive_.tree.number) return;
  ledger_.record(from, std::move(account));
  ledger_changed_ = true;
}

// A plan below both the ceiling and the cell's incumbent would be in one of the ledger's subtrees, and a
// bound for one cell holds for the shop.
void Master::raise_lower_bound(double now) {
  ledger_changed_ = false;
  const Time bound =
      std::min({ledger_.least_bound(), directive_.tree.ceiling, best_.of(directive_.tree.cell).value});
  if (bound <= state_.lower_bound) return;
  assert(bound <= best_.value());
  state_.lower_bound = bound;
  report(now, "bound");
}

void Master::steer(double now) {
  const bool keeps_cell = best_.critical_cell() == directive_.tree.cell;
  if (keeps_cell) review_strategy(now);
  if (!search_->strategy.take_restart() && keeps_cell &&
      search_->strategy.ceiling() == directive_.tree.ceiling) {
    if (planning_share() == directive_.planning_share) return;
    directive_.planning_share = planning_share();
    return transport_.broadcast(directive_);
  }
  if (directive_.tree.is_proof()) {
    // The proof is set aside as it stands, so fresh accounts come first.
    if (!std::exchange(proof_is_listed_, true)) request_accounts();
    if (!awaited_.empty()) return;
    search_->proof = ledger_.open();
  }
  if (!keeps_cell) turn_to(best_.critical_cell(), now);
  start_tree(search_->strategy.ceiling() == kNoBound ? search_->proof : std::vector{whole_tree(graph())});
}

void Master::review_strategy(double now) {
  if (ledger_.empty()) {
    search_->strategy.trial_closed(summary(now));
  } else if (search_->strategy.ceiling() == directive_.tree.ceiling && totals_.take_change()) {
    search_->strategy.review(summary(now));
  }
}

void Master::turn_to(int cell, double now) {
  count_effort(+1);
  search_ = &search_of(cell);
  directive_.tree.cell = cell;
  count_effort(-1);
  search_->strategy.resume(summary(now));
}

void Master::count_effort(double sign) {
  const StatusTotals::Sum sum = totals_.sum(directive_.tree.number);
  search_->planned += sign * sum.planning_seconds;
  search_->searched += sign * (sum.busy_seconds - sum.planning_seconds);
}

void Master::start_tree(std::vector<Subtree> subtrees) {
  directive_ = {{directive_.tree.number + 1, search_->strategy.ceiling(), directive_.tree.cell},
                planning_share()};
  transport_.broadcast(directive_);
  ledger_ = Ledger(transport_.ranks());
  proof_is_listed_ = false;
  std::vector<net::Transfer> shares(std::min<std::size_t>(subtrees.size(), transport_.ranks()));
  for (std::size_t index = 0; index < subtrees.size(); ++index)
    shares[index % shares.size()].subtrees.push_back(std::move(subtrees[index]));
  for (int rank = 0; rank < std::ssize(shares); ++rank) {
    shares[rank].id = {net::TransferId::kMaster, static_cast<std::uint64_t>(rank)};
    ledger_.record(shares[rank]);
    // In a shop that is too large for a tree the subtrees stay in the ledger for ever, and so prove nothing.
    if (has_tree(graph()))
      transport_.tell_worker(rank, net::Work{directive_.tree.number, std::move(shares[rank])});
  }
}

void Master::request_accounts() {
  for (int rank = 0; rank < transport_.ranks(); ++rank) awaited_.insert(rank);
  transport_.broadcast(net::AccountRequest{++round_});
}

void Master::watch_limits(double now) {
  if (is_proved()) return halt(StoppedBy::proof, now);
  if (options_.should_stop && options_.should_stop()) return halt(StoppedBy::interrupt, now);
  if (options_.time_limit && now >= *options_.time_limit) return halt(StoppedBy::time_limit, now);
  if (options_.node_limit && totals_.nodes() >= *options_.node_limit) halt(StoppedBy::node_limit, now);
}

void Master::halt(StoppedBy reason, double now) {
  if (phase_ != Phase::searching) return;
  phase_ = Phase::halting;
  stopped_by_ = reason;
  halted_at_ = now;
  for (int rank = 0; rank < transport_.ranks(); ++rank) awaited_.insert(rank);
  transport_.broadcast(net::Halt{});
}

void Master::save(double now) {
  if (!save_) return;
  last_save_ = now;
  publish(now);
  // Every better plan is better in the critical cell, so that cell's subtrees hold them all.
  const int cell = best_.critical_cell();
  Checkpoint checkpoint = state_;
  checkpoint.incumbent = best_.whole();
  checkpoint.proof = cells_.in_whole(cell, search_of(cell).proof);
  checkpoint.trial.clear();
  checkpoint.trial_ceiling = 0;
  if (const net::Tree& tree = directive_.tree; tree.cell == cell) {
    (tree.is_proof() ? checkpoint.proof : checkpoint.trial) = cells_.in_whole(cell, ledger_.open());
    checkpoint.trial_ceiling = tree.is_proof() ? 0 : tree.ceiling;
  }
  const StatusTotals::Sum sum = totals_.sum(directive_.tree.number);
  checkpoint.nodes += totals_.nodes();
  checkpoint.milliseconds += std::llround(now * 1000);
  checkpoint.planning_milliseconds += std::llround(sum.planning_seconds * sum.cores * 1000);
  try {
    save_(checkpoint);
    save_error_.reset();
  } catch (const MachineError& error) {
    save_error_ = error.what();
    warn(*save_error_ + "; any earlier checkpoint is kept");
  }
}

// A launcher may kill the ranks before they have signed off: Open MPI 5 allows a quarter of a second.
void Master::save_if_told_to_stop(double now) {
  if (options_.should_stop && options_.should_stop() && !std::exchange(is_saved_early_, true)) save(now);
}

void Master::warn(const std::string& text) {
  if (warnings_.insert(text).second && options_.on_warning) options_.on_warning(text);
}

void Master::report(double now, std::string_view improved, const Plan* new_plan) {
  last_report_ = now;
  if (!options_.on_progress) return;
  const StatusTotals::Sum sum = totals_.sum(directive_.tree.number);
  std::optional<double> left = directive_.tree.is_proof() ? sum.tree_seconds_left : sum.proof_seconds;
  if (left && sum.busy_seconds > 0) *left *= (now - began_) / sum.busy_seconds;
  if (new_plan != nullptr) time_left_.restart(now);
  left = !is_proved() ? time_left_.update(now, left) : std::nullopt;
  options_.on_progress(
      {now, shown_makespan(), shown_lower_bound(), totals_.nodes(), left, improved, new_plan,
       best_.whole().exists() ? std::optional(in_ticks(best_.whole().value)) : std::nullopt});
}

RunSummary Master::summary(double now) const {
  const StatusTotals::Sum sum = totals_.sum(directive_.tree.number);
  double seconds_left = kInfinity;
  if (options_.time_limit && !save_) {
    // Effort is counted, and the clock says what it is worth on this machine.
    const double speed = now - began_ < 0.5 ? 1 : sum.busy_seconds / (now - began_);
    seconds_left = (*options_.time_limit - now) * speed;
  }
  return {best_.value(),
          state_.lower_bound,
          seconds_left,
          search_->planned + sum.planning_seconds +
              static_cast<double>(state_.planning_milliseconds) / 1000 / sum.cores,
          search_->searched + sum.busy_seconds - sum.planning_seconds,
          sum.cores,
          sum.tree_seconds_left,
          sum.proof_seconds};
}

// A node limit measures the tree, so the tree must get on.
double Master::planning_share() const {
  return std::min(search_->strategy.planning_share(), options_.node_limit ? 0.5 : 1.0);
}

}  // namespace blockshop
