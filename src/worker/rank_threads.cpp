#include "worker/rank_threads.hpp"

#include <system_error>

namespace blockshop {
namespace {

std::vector<RankState::Role> roles_of(const std::vector<ThreadConfig>& configs) {
  std::vector<RankState::Role> roles;
  roles.reserve(configs.size());
  for (const ThreadConfig& config : configs) roles.push_back(config.role);
  return roles;
}

}  // namespace

RankThreads::RankThreads(const Cells& cells, const Schedule& incumbent, std::vector<ThreadConfig> configs,
                         const net::Settings& settings, net::Transport& transport)
    : state_(roles_of(configs), cells, incumbent, settings.node_limit), worker_(state_, transport, settings) {
  for (ThreadConfig& config : configs)
    searchers_.emplace_back(state_, static_cast<int>(searchers_.size()), std::move(config));
  runs_in_step_ = transport.ranks() == 1 && searchers_.size() == 1;
  if (runs_in_step_) return;
  try {
    for (SearchThread& searcher : searchers_) threads_.emplace_back([&searcher] { searcher.run(); });
  } catch (const std::system_error& error) {
    state_.request_listing(true);
    throw MachineError(std::string("cannot start a thread: ") + error.what());
  }
}

RankThreads::~RankThreads() { state_.request_listing(true); }

void RankThreads::pass_time() {
  if (runs_in_step_) {
    runs_in_step_ = searchers_.front().step().has_value();
  } else {
    state_.wait_for_news(worker_.is_waited_for() ? kEagerNap : kUsualNap);
  }
}

}  // namespace blockshop
