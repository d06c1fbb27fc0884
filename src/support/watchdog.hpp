#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <thread>

namespace blockshop {

/// Calls `on_timeout` on another thread, unless the watchdog is destroyed within so many seconds.
class Watchdog {
 public:
  Watchdog(int seconds, const std::function<void()>& on_timeout)
      : thread_([=, destroyed = destroyed_.get_future()] {
          if (destroyed.wait_for(std::chrono::seconds(seconds)) == std::future_status::timeout) on_timeout();
        }) {}
  ~Watchdog() { destroyed_.set_value(); }

 private:
  std::promise<void> destroyed_;
  std::jthread thread_;
};

}  // namespace blockshop
