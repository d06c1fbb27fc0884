#include "cli/signals.hpp"

#include <atomic>
#include <csignal>

namespace blockshop::cli {
namespace {

std::atomic<bool> stop_wanted = false;
std::atomic<bool> checkpoint_wanted = false;
static_assert(std::atomic<bool>::is_always_lock_free, "signal handlers set them");

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

bool is_ignored(int signal) {
  struct sigaction action {};
  sigaction(signal, nullptr, &action);
  return action.sa_handler == SIG_IGN;
}

}  // namespace

void survive_signals() {
  handle(SIGPIPE, SIG_IGN);
  handle(SIGXFSZ, SIG_IGN);
  handle(SIGUSR1, [](int) { checkpoint_wanted = true; });
}

// A repeated signal does not end the process either, because `timeout` and SLURM send theirs twice.
void catch_stop_signals() {
  const auto note_stop = [](int) { stop_wanted = true; };
  handle(SIGINT, note_stop);
  handle(SIGTERM, note_stop);
  if (!is_ignored(SIGHUP)) handle(SIGHUP, note_stop);  // Under `nohup` it stays ignored.
}

bool stop_requested() { return stop_wanted; }

bool take_checkpoint_request() { return checkpoint_wanted.exchange(false); }

}  // namespace blockshop::cli
