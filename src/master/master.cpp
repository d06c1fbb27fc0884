#include "master/master.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "search/symmetry.hpp"
#include "support/overloaded.hpp"

namespace blockshop {
namespace {

constexpr double kReportEvery = 1;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace

Master::Master(const Instance& instance, const Graph& graph, const Options& options, Checkpoint start,
               Save save, net::Transport& transport)
    : instance_(instance),
      graph_(graph),
      options_(options),
      save_(std::move(save)),
      transport_(transport),
      state_(std::move(start)),
      ledger_(transport.ranks()),
      totals_(transport.ranks()),
      strategy_(state_.trial_ceiling > state_.lower_bound ? state_.trial_ceiling : kNoBound) {}

void Master::begin(double now) {
  began_ = now;
  accept(state_.incumbent, "start", now);
  plan_is_unsent_ = false;
  const bool is_proof = strategy_.ceiling() == kNoBound;
  start_tree(strategy_.ceiling(), is_proof ? state_.proof : state_.trial);
  raise_lower_bound(now);
  save(now);
  if (state_.lower_bound == state_.incumbent.makespan) phase_ = Phase::done;
}

void Master::handle(int from, net::ToMaster message, double now) {
  std::visit(net::Overloaded{
                 [&](net::Found& found) {
                   auto schedule = make_schedule(graph_, std::move(found.orders));
                   if (!schedule)
                     throw std::logic_error(fmt::format("rank {} sent a plan that deadlocks", from));
                   if (schedule->makespan < state_.incumbent.makespan)
                     accept(std::move(*schedule), found.source, now);
                 },
                 [&](net::Status& status) { totals_.record(from, status); },
                 [&](net::Account& account) { record(from, std::move(account)); },
                 [&](net::Warning& warning) { warn(warning.text); },
                 [&](net::Failure& failure) {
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
    raise_lower_bound(now);
    save(now);
    phase_ = Phase::done;
    return;
  }
  if (std::exchange(plan_is_unsent_, false))
    transport_.broadcast(net::Incumbent{state_.incumbent.makespan, state_.incumbent.orders});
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
  const bool is_proved = state_.lower_bound == state_.incumbent.makespan;
  return {plan_,
          options_.swaps,
          state_.incumbent.makespan * graph_.unit(),
          state_.lower_bound * graph_.unit(),
          is_proved ? StoppedBy::proof : stopped_by_,
          totals_.nodes(),
          totals_.gpu_nodes(),
          now,
          save_error_};
}

// Workers prune with a plan as soon as they have it, so one that is wrong ends the run before any claim is
// made.
void Master::accept(Schedule schedule, std::string_view source, double now) {
  Plan plan = to_plan(instance_, graph_, schedule);
  if (const auto violation = verify(instance_, plan, options_.swaps))
    throw std::logic_error("a plan of the solver's is not valid: " + *violation);
  if (schedule.makespan < state_.lower_bound)
    throw std::logic_error("a plan is shorter than the lower bound");
  state_.incumbent = std::move(schedule);
  plan_ = std::move(plan);
  plan_is_unsent_ = true;
  report(now, source, &plan_);
}

void Master::record(int from, net::Account account) {
  if (phase_ == Phase::searching ? account.round == round_ : account.is_last) awaited_.erase(from);
  if (account.tree != directive_.tree.number) return;
  ledger_.record(from, std::move(account));
  ledger_changed_ = true;
}

// A plan below both the ceiling and the incumbent would be in one of the ledger's subtrees.
void Master::raise_lower_bound(double now) {
  ledger_changed_ = false;
  const Time bound = std::min({ledger_.least_bound(), directive_.tree.ceiling, state_.incumbent.makespan});
  if (bound <= state_.lower_bound) return;
  state_.lower_bound = bound;
  report(now, "bound");
}

void Master::steer(double now) {
  const bool is_closed = ledger_.empty();
  if (is_closed) {
    strategy_.trial_closed(summary(now));
  } else if (strategy_.ceiling() == directive_.tree.ceiling && totals_.take_change()) {
    strategy_.review(summary(now));
  }
  if (!strategy_.take_restart() && strategy_.ceiling() == directive_.tree.ceiling) {
    if (planning_share() == directive_.planning_share) return;
    directive_.planning_share = planning_share();
    return transport_.broadcast(directive_);
  }
  if (directive_.tree.is_proof()) {
    // The proof is set aside as it stands, so fresh accounts come first.
    if (!std::exchange(proof_is_listed_, true)) request_accounts();
    if (!awaited_.empty()) return;
    state_.proof = ledger_.open();
  }
  start_tree(strategy_.ceiling(),
             strategy_.ceiling() == kNoBound ? state_.proof : std::vector{whole_tree(graph_)});
}

void Master::start_tree(Time ceiling, std::vector<Subtree> subtrees) {
  directive_ = {{directive_.tree.number + 1, ceiling}, planning_share()};
  transport_.broadcast(directive_);
  ledger_ = Ledger(transport_.ranks());
  proof_is_listed_ = false;
  std::vector<net::Transfer> shares(std::min<std::size_t>(subtrees.size(), transport_.ranks()));
  for (std::size_t index = 0; index < subtrees.size(); ++index)
    shares[index % shares.size()].subtrees.push_back(std::move(subtrees[index]));
  for (int rank = 0; rank < std::ssize(shares); ++rank) {
    shares[rank].id = {net::TransferId::kMaster, static_cast<std::uint64_t>(rank)};
    ledger_.record(shares[rank]);
    transport_.tell_worker(rank, net::Work{directive_.tree.number, std::move(shares[rank])});
  }
}

void Master::request_accounts() {
  for (int rank = 0; rank < transport_.ranks(); ++rank) awaited_.insert(rank);
  transport_.broadcast(net::AccountRequest{++round_});
}

void Master::watch_limits(double now) {
  if (state_.lower_bound == state_.incumbent.makespan) return halt(StoppedBy::proof, now);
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
  Checkpoint checkpoint = state_;
  const bool is_proof = directive_.tree.is_proof();
  checkpoint.trial.clear();
  checkpoint.trial_ceiling = is_proof ? 0 : directive_.tree.ceiling;
  (is_proof ? checkpoint.proof : checkpoint.trial) = ledger_.open();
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
  left = state_.lower_bound < state_.incumbent.makespan ? time_left_.update(now, left) : std::nullopt;
  options_.on_progress({now, state_.incumbent.makespan * graph_.unit(), state_.lower_bound * graph_.unit(),
                        totals_.nodes(), left, improved, new_plan});
}

RunSummary Master::summary(double now) const {
  const StatusTotals::Sum sum = totals_.sum(directive_.tree.number);
  double seconds_left = kInfinity;
  if (options_.time_limit && !save_) {
    // Effort is counted, and the clock says what it is worth on this machine.
    const double speed = now - began_ < 0.5 ? 1 : sum.busy_seconds / (now - began_);
    seconds_left = (*options_.time_limit - now) * speed;
  }
  return {state_.incumbent.makespan,
          state_.lower_bound,
          seconds_left,
          sum.planning_seconds + static_cast<double>(state_.planning_milliseconds) / 1000 / sum.cores,
          sum.busy_seconds - sum.planning_seconds,
          sum.cores,
          sum.tree_seconds_left,
          sum.proof_seconds};
}

// A node limit measures the tree, so the tree must get on.
double Master::planning_share() const {
  return std::min(strategy_.planning_share(), options_.node_limit ? 0.5 : 1.0);
}

}  // namespace blockshop
