#pragma once

#include <vector>

#include "net/host.hpp"
#include "net/transport.hpp"
#include "worker/search_thread.hpp"

namespace blockshop {

/// A config for each of the rank's threads: its cores, then its GPUs. Warnings go to the master. Throws
/// MachineError if GPUs are demanded and there is none.
std::vector<ThreadConfig> make_thread_configs(const Cells& cells, const net::Settings& settings,
                                              const net::Host& host, net::Transport& transport);

}  // namespace blockshop
