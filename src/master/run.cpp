#include "master/run.hpp"

#include <chrono>
#include <limits>
#include <thread>

#include "master/master.hpp"
#include "master/starting_point.hpp"
#include "model/atomic_file.hpp"
#include "model/stopwatch.hpp"
#include "worker/kits.hpp"
#include "worker/station.hpp"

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

void send_setup(const Instance& instance, const net::Settings& settings, const Checkpoint& start,
                net::Transport& transport) {
  if (transport.ranks() == 1) return;
  net::Setup setup{{}, settings, start.incumbent.orders};
  for (const Job& job : instance.jobs()) setup.routes.push_back(job.steps);
  for (int rank = 1; rank < transport.ranks(); ++rank) transport.tell_worker(rank, setup);
}

/// The next message of the master's that is a Setup or a Dismiss. Thieves who come before it are refused.
std::optional<net::Setup> await_setup(net::Transport& transport) {
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
    while (auto envelope = transport.receive()) {
      auto& message = std::get<net::ToWorker>(envelope->message);
      if (auto* setup = std::get_if<net::Setup>(&message)) return std::move(*setup);
      if (std::holds_alternative<net::Dismiss>(message)) return std::nullopt;
      if (std::holds_alternative<net::StealRequest>(message))
        transport.tell_worker(envelope->from, net::Work{});
    }
  }
}

void serve(net::Setup setup, net::Transport& transport, const net::Host& host,
           const std::function<bool()>& should_stop) {
  const Stopwatch watch;
  const Graph graph(Instance(setup.routes), setup.settings.swaps);
  Station station(graph, make_schedule(graph, std::move(setup.incumbent)).value(),
                  make_kits(graph, setup.settings, host, transport), setup.settings, transport);
  Worker& worker = station.worker();
  for (bool interrupted = false;; station.pass_time()) {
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
  Checkpoint start = starting_point(instance, graph, options);
  const net::Settings settings = settings_of(options, start, watch.seconds());
  std::vector<Kit> kits = make_kits(graph, settings, host, transport);
  send_setup(instance, settings, start, transport);

  Schedule incumbent = start.incumbent;
  Master::Save save;
  if (!options.checkpoint.empty())
    save = [&](const Checkpoint& state) {
      write_atomically(options.checkpoint, format_checkpoint(graph, state));
    };
  Master master(instance, graph, options, std::move(start), save, transport);
  master.begin(watch.seconds());
  if (master.is_done()) return master.result(watch.seconds());

  Station station(graph, std::move(incumbent), std::move(kits), settings, transport);
  const auto deliver = [&] {
    bool any = false;
    for (; auto envelope = transport.receive(); any = true) {
      if (auto* message = std::get_if<net::ToMaster>(&envelope->message)) {
        master.handle(envelope->from, std::move(*message), watch.seconds());
      } else {
        station.worker().handle(envelope->from, std::get<net::ToWorker>(std::move(envelope->message)),
                                watch.seconds());
      }
    }
    return any;
  };
  for (;; station.pass_time()) {
    do {
      station.worker().tick(watch.seconds());
      deliver();
      master.tick(watch.seconds());
      if (master.is_done()) return master.result(watch.seconds());
    } while (deliver());
  }
}

void follow_run(net::Transport& transport, const net::Host& host, const std::function<bool()>& should_stop) {
  std::string failure;
  try {
    if (auto setup = await_setup(transport)) serve(std::move(*setup), transport, host, should_stop);
    return;
  } catch (const std::bad_alloc&) {
    failure = "out of memory";
  } catch (const std::exception& error) {
    failure = error.what();
  }
  transport.tell_master(net::Failure{failure});
  while (await_setup(transport)) {
  }
}

}  // namespace blockshop
