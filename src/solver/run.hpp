#pragma once

#include "blockshop/solve.hpp"
#include "net/host.hpp"
#include "net/transport.hpp"

namespace blockshop {

/// Rank 0's part of a run: the master and a worker. The caller dismisses the other ranks afterwards.
Result lead_run(const Instance& instance, const Options& options, net::Transport& transport,
                const net::Host& host);

/// Any other rank's part. It returns when it is dismissed, and sends its errors to the master.
void follow_run(net::Transport& transport, const net::Host& host, const std::function<bool()>& should_stop);

}  // namespace blockshop
