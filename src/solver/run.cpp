#include "solver/run.hpp"

#include <chrono>
#include <limits>
#include <thread>

#include "master/master.hpp"
#include "net/in_process.hpp"
#include "search/root_bound.hpp"
#include "solver/after_proof.hpp"
#include "solver/presolved_shop.hpp"
#include "solver/starting_point.hpp"
#include "solver/thread_configs.hpp"
#include "support/atomic_file.hpp"
#include "support/stopwatch.hpp"
#include "worker/rank_threads.hpp"

namespace blockshop {
namespace {

/// The first plan is hurried only so long after the time limit, since a hurried one is much worse. A small
/// shop then gets the same first plan under any limit.
constexpr double kGraceForFirstPlan = 0.3;

// A resumed run must not make the same plans again, so the work so far goes into its seed.
net::Settings settings_of(const Options& options, const Checkpoint& start, double now) {
  return {options.swaps,
          options.device,
          options.scheme,
          options.threads,
          options.seed + start.planning_milliseconds,
          options.node_limit.value_or(net::Settings::kNoNodeLimit),
          options.time_limit.value_or(std::numeric_limits<double>::infinity()) - now};
}

void send_problem(const Instance& instance, const Options& options, const net::Settings& settings,
                  const Orders& stated_orders, net::Transport& transport) {
  if (transport.ranks() == 1) return;
  const net::Problem problem{instance.shop(), settings, stated_orders, options.objective, past_of(options)};
  for (int rank = 1; rank < transport.ranks(); ++rank) transport.tell_worker(rank, problem);
}

/// The next message of the master's that is a Problem or a Dismiss. Thieves who come before it are refused.
std::optional<net::Problem> await_problem(net::Transport& transport) {
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
    while (auto envelope = transport.receive()) {
      auto& message = std::get<net::ToWorker>(envelope->message);
      if (auto* problem = std::get_if<net::Problem>(&message)) return std::move(*problem);
      if (std::holds_alternative<net::Dismiss>(message)) return std::nullopt;
      if (std::holds_alternative<net::StealRequest>(message))
        transport.tell_worker(envelope->from, net::Work{});
    }
  }
}

void serve(net::Problem problem, net::Transport& transport, const net::Host& host,
           const std::function<bool()>& should_stop) {
  const Stopwatch watch;
  const Graph stated(Instance(std::move(problem.shop)), problem.settings.swaps, problem.objective,
                     problem.past);
  const Schedule start = make_schedule(stated, std::move(problem.incumbent)).value();
  const PresolvedShop shop(stated, start);
  const Cells& cells = shop.cells();
  RankThreads threads(cells, restated(stated, start, shop.graph()),
                      make_thread_configs(cells, problem.settings, host, transport), problem.settings,
                      transport);
  Worker& worker = threads.worker();
  for (bool interrupted = false;; threads.pass_time()) {
    while (auto envelope = transport.receive()) {
      worker.handle(envelope->from, std::get<net::ToWorker>(std::move(envelope->message)), watch.seconds());
      if (worker.is_dismissed()) return;
    }
    worker.tick(watch.seconds());
    if (!interrupted && should_stop && should_stop()) {
      interrupted = true;
      transport.tell_master(net::Interrupted{});
    }
  }
}

Result search(const Instance& instance, const Options& options, net::Transport& transport,
              const net::Host& host) {
  const Stopwatch watch;
  require_valid(instance, options);
  const Graph stated(instance, options.swaps, options.objective, past_of(options));
  const Checkpoint stated_start = starting_point(instance, stated, options, [&] {
    return (options.time_limit && watch.seconds() > *options.time_limit + kGraceForFirstPlan) ||
           (options.should_stop && options.should_stop());
  });
  const PresolvedShop shop(stated, stated_start.incumbent);
  const Graph& graph = shop.graph();
  const Cells& cells = shop.cells();
  Checkpoint start = restated(stated, stated_start, graph);
  start.lower_bound = std::max(start.lower_bound, root_bound(graph));
  const net::Settings settings = settings_of(options, start, watch.seconds());
  std::vector<ThreadConfig> configs = make_thread_configs(cells, settings, host, transport);
  send_problem(instance, options, settings, stated_start.incumbent.orders, transport);

  const Schedule incumbent = start.incumbent;
  Master::Save save;
  if (!options.checkpoint.empty())
    save = [&](const Checkpoint& state) {
      write_atomically(options.checkpoint, format_checkpoint(stated, restated(graph, state, stated)));
    };
  Master master(instance, cells, options, std::move(start), save, transport);
  master.begin(watch.seconds());
  if (master.is_done()) return master.result(watch.seconds());

  RankThreads threads(cells, incumbent, std::move(configs), settings, transport);
  const auto deliver = [&] {
    bool any = false;
    for (; auto envelope = transport.receive(); any = true) {
      if (auto* message = std::get_if<net::ToMaster>(&envelope->message)) {
        master.handle(envelope->from, std::move(*message), watch.seconds());
      } else {
        threads.worker().handle(envelope->from, std::get<net::ToWorker>(std::move(envelope->message)),
                                watch.seconds());
      }
    }
    return any;
  };
  for (;; threads.pass_time()) {
    do {
      threads.worker().tick(watch.seconds());
      deliver();
      master.tick(watch.seconds());
      if (master.is_done()) return master.result(watch.seconds());
    } while (deliver());
  }
}

}  // namespace

Result lead_run(const Instance& instance, const Options& given, net::Transport& transport,
                const net::Host& host) {
  // Several parts of a run ask whether to stop, and the caller need say so only once.
  Options options = given;
  bool is_stopped = false;
  if (given.should_stop) options.should_stop = [&] { return is_stopped = is_stopped || given.should_stop(); };
  Result result = search(instance, options, transport, host);
  const bool is_proved = result.stopped_by == StoppedBy::proof;
  const Stopwatch watch;
  const auto has_share_of_time = [&](double share) {
    return (!options.time_limit || watch.seconds() < share * (*options.time_limit - result.seconds)) &&
           !(options.should_stop && options.should_stop());
  };
  const auto has_time = [&] { return has_share_of_time(1); };
  const auto search_alone = [&](const Instance& part, const Options& part_options) {
    net::InProcessTransport alone;
    return search(part, part_options, alone, host);
  };
  if (!result.has_plan) {
    const auto may_go_on = [&] { return is_proved && has_share_of_time(0.5); };
    if (is_proved || !result.closest)
      result.closest = closest_plan(instance, options, std::move(result.closest), may_go_on, search_alone);
    if (is_proved) result.clashing_jobs = clashing_jobs(instance, options, has_time, search_alone);
  } else if (is_proved && options.objective != Objective::makespan) {
    result.plan = shortened(instance, options, std::move(result.plan), has_time);
    result.makespan = result.plan.makespan();
  }
  result.seconds += watch.seconds();
  return result;
}

void follow_run(net::Transport& transport, const net::Host& host, const std::function<bool()>& should_stop) {
  net::Failure failure;
  try {
    if (auto problem = await_problem(transport)) serve(std::move(*problem), transport, host, should_stop);
    return;
  } catch (const std::bad_alloc&) {
    failure = {"out of memory"};
  } catch (const std::logic_error& error) {
    failure = {error.what(), true};
  } catch (const std::exception& error) {
    failure = {error.what()};
  }
  transport.tell_master(failure);
  while (await_problem(transport)) {
  }
}

}  // namespace blockshop
