#include "worker/station.hpp"

#include <system_error>

namespace blockshop {
namespace {

std::vector<Crew::Role> roles_of(const std::vector<Kit>& kits) {
  std::vector<Crew::Role> roles;
  roles.reserve(kits.size());
  for (const Kit& kit : kits) roles.push_back(kit.role);
  return roles;
}

}  // namespace

Station::Station(const Graph& graph, Schedule incumbent, std::vector<Kit> kits, const net::Settings& settings,
                 net::Transport& transport)
    : crew_(roles_of(kits), std::move(incumbent), settings.node_limit),
      worker_(graph, crew_, transport, settings) {
  for (Kit& kit : kits) hands_.emplace_back(crew_, static_cast<int>(hands_.size()), std::move(kit));
  lone_hand_works_ = transport.ranks() == 1 && hands_.size() == 1;
  if (lone_hand_works_) return;
  try {
    for (Hand& hand : hands_) threads_.emplace_back([&hand] { hand.run(); });
  } catch (const std::system_error& error) {
    crew_.request_listing(true);
    throw MachineError(std::string("cannot start a thread: ") + error.what());
  }
}

Station::~Station() { crew_.request_listing(true); }

void Station::pass_time() {
  if (lone_hand_works_) {
    lone_hand_works_ = hands_.front().step().has_value();
  } else {
    crew_.wait_for_news(worker_.is_waited_for() ? kEagerNap : kUsualNap);
  }
}

}  // namespace blockshop
