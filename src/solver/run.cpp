#include "solver/run.hpp"

#include <chrono>
#include <limits>
#include <thread>

#include "master/master.hpp"
#include "solver/starting_point.hpp"
#include "solver/thread_configs.hpp"
#include "support/atomic_file.hpp"
#include "support/stopwatch.hpp"
#include "worker/thread_pool.hpp"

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

void send_problem(const Instance& instance, const net::Settings& settings, const Checkpoint& start,
                  net::Transport& transport) {
  if (transport.ranks() == 1) return;
  net::Problem problem{{}, settings, start.incumbent.orders};
  for (const Job& job : instance.jobs()) problem.routes.push_back(job.steps);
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
  const Graph graph(Instance(problem.routes), problem.settings.swaps);
  const Cells cells(graph);
  ThreadPool pool(cells, make_schedule(graph, std::move(problem.incumbent)).value(),
                  make_thread_configs(cells, problem.settings, host, transport), problem.settings, transport);
  Worker& worker = pool.worker();
  for (bool interrupted = false;; pool.pass_time()) {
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

}  // namespace

Result lead_run(const Instance& instance, const Options& options, net::Transport& transport,
                const net::Host& host) {
  const Stopwatch watch;
  require_valid(instance, options);
  const Graph graph(instance, options.swaps);
  const Cells cells(graph);
  Checkpoint start = starting_point(instance, cells, options);
  const net::Settings settings = settings_of(options, start, watch.seconds());
  std::vector<ThreadConfig> configs = make_thread_configs(cells, settings, host, transport);
  send_problem(instance, settings, start, transport);

  const Schedule incumbent = start.incumbent;
  Master::Save save;
  if (!options.checkpoint.empty())
    save = [&](const Checkpoint& state) {
      write_atomically(options.checkpoint, format_checkpoint(graph, state));
    };
  Master master(instance, cells, options, std::move(start), save, transport);
  master.begin(watch.seconds());
  if (master.is_done()) return master.result(watch.seconds());

  ThreadPool pool(cells, incumbent, std::move(configs), settings, transport);
  const auto deliver = [&] {
    bool any = false;
    for (; auto envelope = transport.receive(); any = true) {
      if (auto* message = std::get_if<net::ToMaster>(&envelope->message)) {
        master.handle(envelope->from, std::move(*message), watch.seconds());
      } else {
        pool.worker().handle(envelope->from, std::get<net::ToWorker>(std::move(envelope->message)),
                             watch.seconds());
      }
    }
    return any;
  };
  for (;; pool.pass_time()) {
    do {
      pool.worker().tick(watch.seconds());
      deliver();
      master.tick(watch.seconds());
      if (master.is_done()) return master.result(watch.seconds());
    } while (deliver());
  }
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
