#pragma once

namespace blockshop::cli {

/// From now on a closed pipe and a file size limit are errors of the write, and SIGUSR1 is only noted.
void survive_signals();

/// From now on SIGINT, SIGTERM and SIGHUP are only noted. Until then there is no plan to lose, and they end
/// the process, so that nobody is stuck with a program that waits for its input.
void catch_stop_signals();

bool stop_requested();

/// True once for each SIGUSR1.
bool take_checkpoint_request();

}  // namespace blockshop::cli
