#pragma once

namespace blockshop::cli {

/// After this call a closed pipe or a file size limit makes a write fail, instead of ending the process, and
/// SIGUSR1 only sets take_checkpoint_request().
void survive_signals();

/// After this call SIGINT, SIGTERM and SIGHUP only set stop_requested(). Before it there is no plan to lose,
/// so they end the process, even one that waits for its input.
void catch_stop_signals();

bool stop_requested();

/// True once for each SIGUSR1.
bool take_checkpoint_request();

}  // namespace blockshop::cli
