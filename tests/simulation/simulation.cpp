#include "simulation/simulation.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>

#include "net/in_process.hpp"
#include "worker/rank_threads.hpp"
#include "worker/search_thread.hpp"
#include "worker/worker.hpp"

namespace blockshop::simulation {
namespace {

constexpr double kSliceSeconds = static_cast<double>(kSliceEffort) / kSecond;
/// A rank that nobody wants anything of is looked at no less often than this.
constexpr double kLongestSkip = 0.5;

std::size_t decisions_in(const std::vector<Subtree>& subtrees) {
  std::size_t count = 0;
  for (const Subtree& subtree : subtrees) count += subtree.path.size();
  return count;
}

template <typename T, typename Addressee>
const T* content(const net::Message& message) {
  return std::get_if<T>(std::get_if<Addressee>(&message));
}

std::size_t decisions_in(const net::Message& message) {
  if (const auto* work = content<net::Work, net::ToWorker>(message))
    return decisions_in(work->transfer.subtrees);
  const auto* account = content<net::Account, net::ToMaster>(message);
  if (account == nullptr) return 0;
  std::size_t count = decisions_in(account->open);
  for (const net::Transfer& transfer : account->sent) count += decisions_in(transfer.subtrees);
  return count;
}

struct Rank {
  Rank(const Cells& cells, const Scenario& scenario, int rank, const Schedule& incumbent,
       net::InProcessTransport::Courier courier)
      : transport(rank, scenario.ranks, std::move(courier)),
        rank_state(std::vector(scenario.threads, RankState::Role::core), cells, incumbent,
                   net::Settings::kNoNodeLimit),
        worker(rank_state, transport, {.seed = scenario.seed}),
        evaluators(scenario.threads) {}

  net::InProcessTransport transport;
  RankState rank_state;
  Worker worker;
  std::deque<SearchThread> searchers;
  std::vector<MockEvaluator*> evaluators;
  std::multimap<double, net::Envelope> arrivals;
  double clock = 0;  // of its MPI thread
  double wakes_at = 0;
  double alert_until = 0;
};

class Simulation {
 public:
  Simulation(MockTree& tree, const Scenario& scenario, const Options& options, const Checkpoint& start,
             const Master::Save& save)
      : tree_(tree), cells_(tree.graph()), scenario_(scenario), random_(scenario.seed) {
    for (int index = 0; index < scenario.ranks; ++index) {
      Rank& rank = ranks_.emplace_back(cells_, scenario, index, start.incumbent,
                                       [this](int to, net::Envelope letter) { post(to, std::move(letter)); });
      for (int thread = 0; thread < scenario.threads; ++thread)
        rank.searchers.emplace_back(rank.rank_state, thread,
                                    config(rank.evaluators[thread], index == 0 && thread == 0));
      agenda_.emplace(0, index);
    }
    master_.emplace(tree.instance(), cells_, options, start, save, ranks_[0].transport);
  }

  Report run() {
    master_->begin(0);
    while (!master_->is_done()) {
      const auto [time, index] = agenda_.extract(agenda_.begin()).value();
      if (time >= scenario_.crash_at) return report_;
      now_ = time;
      wake(index);
    }
    report_.result = master_->result(ranks_[0].clock);
    return report_;
  }

 private:
  ThreadConfig config(MockEvaluator*& evaluator, bool estimates_proof) {
    const auto make = [this](const Graph& /*graph*/, Time /*horizon*/) {
      return std::make_unique<MockEvaluator>(tree_, now_, scenario_.leaf_seconds, scenario_.wild_estimates);
    };
    return {.make_evaluator =
                [make, &evaluator](const Graph& graph, Time horizon) {
                  auto made = make(graph, horizon);
                  evaluator = made.get();
                  return made;
                },
            .make_estimator = make,
            .estimates_proof = estimates_proof,
            .seed = random_()};
  }

  double draw(double most) { return std::uniform_real_distribution<double>(0, most)(random_); }

  void charge(int index, const net::Message& message) {
    const double seconds =
        scenario_.message_seconds + scenario_.decision_seconds * static_cast<double>(decisions_in(message));
    ranks_[index].clock += seconds;
    if (index != 0) return;
    ++report_.master_messages;
    report_.master_busy_seconds += seconds;
  }

  void post(int to, net::Envelope letter) {
    charge(letter.from, letter.message);
    double arrival = ranks_[letter.from].clock + scenario_.latency;
    if (scenario_.jitter > 0) {
      double& previous = last_arrival_[{letter.from, to}];
      previous = arrival = std::max(previous, arrival + draw(scenario_.jitter));
    }
    const auto* work = content<net::Work, net::ToWorker>(letter.message);
    if (work != nullptr && !work->transfer.subtrees.empty() && work->transfer.id.sender >= 0)
      ++report_.steals;
    Rank& rank = ranks_[to];
    rank.arrivals.emplace(arrival, std::move(letter));
    const double noticed = noticed_at(rank, arrival);
    if (noticed >= rank.wakes_at) return;
    agenda_.erase({rank.wakes_at, to});
    agenda_.emplace(rank.wakes_at = noticed, to);
  }

  /// A message waits for the end of the receiver's nap.
  double noticed_at(const Rank& rank, double arrival) {
    const std::chrono::duration<double> nap = rank.worker.is_waited_for() ? kEagerNap : kUsualNap;
    return std::max(rank.clock, arrival + draw(nap.count()));
  }

  void wake(int index) {
    Rank& rank = ranks_[index];
    rank.clock = std::max(rank.clock, now_);
    for (SearchThread& searcher : rank.searchers)
      if (scenario_.jitter == 0 || random_() % 4 != 0) searcher.step();  // else the thread is late
    while (!rank.arrivals.empty() && rank.arrivals.begin()->first <= now_) {
      net::Envelope letter = std::move(rank.arrivals.extract(rank.arrivals.begin()).mapped());
      charge(index, letter.message);
      rank.transport.deliver(std::move(letter));
    }
    do {
      deliver(rank);
      rank.worker.tick(rank.clock);
      if (index == 0) master_->tick(rank.clock);
    } while (deliver(rank));
    agenda_.emplace(rank.wakes_at = next_wake(rank), index);
  }

  bool deliver(Rank& rank) {
    bool any = false;
    for (; auto letter = rank.transport.receive(); any = true) {
      if (auto* message = std::get_if<net::ToMaster>(&letter->message)) {
        master_->handle(letter->from, std::move(*message), rank.clock);
        continue;
      }
      if (const auto* directive = content<net::Directive, net::ToWorker>(letter->message))
        report_.trees = std::max(report_.trees, directive->tree.number);
      rank.worker.handle(letter->from, std::get<net::ToWorker>(std::move(letter->message)), rank.clock);
      rank.alert_until = rank.clock + kSliceSeconds;
    }
    return any;
  }

  /// Slices in which a rank would only search are skipped, and its evaluators catch up afterwards.
  double next_wake(const Rank& rank) {
    const double after_slice = std::max(rank.clock, now_ + kSliceSeconds);
    const bool is_alert =
        now_ < rank.alert_until || rank.worker.is_waited_for() || !rank.rank_state.is_listed();
    double next = is_alert ? after_slice : now_ + kLongestSkip;
    for (const MockEvaluator* evaluator : rank.evaluators)
      next =
          evaluator == nullptr || evaluator->empty() ? after_slice : std::min(next, evaluator->runs_dry_at());
    next = std::max(next, after_slice);
    return rank.arrivals.empty() ? next : std::min(next, noticed_at(rank, rank.arrivals.begin()->first));
  }

  MockTree& tree_;
  Cells cells_;
  const Scenario& scenario_;
  std::mt19937_64 random_;
  double now_ = 0;
  std::deque<Rank> ranks_;
  std::optional<Master> master_;
  std::set<std::pair<double, int>> agenda_;
  std::map<std::pair<int, int>, double> last_arrival_;  // keeps the messages between two ranks in order
  Report report_;
};

}  // namespace

Report simulate(MockTree& tree, const Scenario& scenario, const Options& options, const Checkpoint& start,
                const Master::Save& save) {
  return Simulation(tree, scenario, options, start, save).run();
}

}  // namespace blockshop::simulation
