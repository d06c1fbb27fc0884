#include "solver/run.hpp"

#include <chrono>
#include <limits>
#include <thread>

#include "master/master.hpp"
#include "net/in_process.hpp"
#include "solver/after_proof.hpp"
#include "solver/starting_point.hpp"
#include "solver/thread_configs.hpp"
#include "support/atomic_file.hpp"
#include "support/stopwatch.hpp"
#include "worker/rank_threads.hpp"

namespace blockshop {
namespace {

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

void send_problem(const Instance& instance, const Graph& graph, const net::Settings& settings,
                  const Checkpoint& start, net::Transport& transport) {
  if (transport.ranks() == 1) return;
  const net::Problem problem{instance.shop(), settings, start.incumbent.orders, graph.objective(),
                             graph.past()};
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
  const Graph graph(Instance(std::move(problem.shop)), problem.settings.swaps, problem.objective,
                    problem.past);
  const Cells cells(graph);
  RankThreads threads(cells, make_schedule(graph, std::move(problem.incumbent)).value(),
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
  const Graph graph(instance, options.swaps, options.objective, past_of(options));
  const Cells cells(graph);
  Checkpoint start = starting_point(instance, cells, options);
  const net::Settings settings = settings_of(options, start, watch.seconds());
  std::vector<ThreadConfig> configs = make_thread_configs(cells, settings, host, transport);
  send_problem(instance, graph, settings, start, transport);

  const Schedule incumbent = start.incumbent;
  Master::Save save;
  if (!options.checkpoint.empty())
    save = [&](const Checkpoint& state) {
      write_atomically(options.checkpoint, format_checkpoint(graph, state));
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

Result lead_run(const Instance& instance, const Options& options, net::Transport& transport,
                const net::Host& host) {
  Result result = search(instance, options, transport, host);
  if (result.stopped_by != StoppedBy::proof) return result;
  const Stopwatch watch;
  const auto has_time = [&] {
    return (!options.time_limit || result.seconds + watch.seconds() < *options.time_limit) &&
           !(options.should_stop && options.should_stop());
  };
  const auto search_alone = [&](const Instance& part, const Options& part_options) {
    net::InProcessTransport alone;
    return search(part, part_options, alone, host);
  };
  if (!result.has_plan) {
    result.clashing_jobs = clashing_jobs(instance, options, has_time, search_alone);
  } else if (options.objective != Objective::makespan) {
    result.plan = shortened(instance, options, std::move(result.plan), has_time);
    result.makespan = result.plan.makespan();
  }
  result.seconds += watch.seconds();
  return result;
}

void follow_run(net::Transport& transport, const net::Host& host, const std::function<bool()>& should_stop) {
  std::string failure;
  try {
    if (auto problem = await_problem(transport)) serve(std::move(*problem), transport, host, should_stop);
    return;
  } catch (const std::bad_alloc&) {
    failure = "out of memory";
  } catch (const std::exception& error) {
    failure = error.what();
  }
  transport.tell_master(net::Failure{failure});
  while (await_problem(transport)) {
  }
}

}  // namespace blockshop
