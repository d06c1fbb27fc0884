#pragma once

#include <filesystem>

#include "blockshop/solve.hpp"

namespace blockshop::cli {

/// Keeps a plan file current during a run, so that even a killed run leaves its best plan behind.
/// A failed write is a warning, and is tried again.
class PlanKeeper {
 public:
  enum class Writes { always, once_hurried };

  /// With an empty path it does nothing.
  PlanKeeper(std::filesystem::path file, Writes writes, const Instance& instance, const Options& options);

  void update(const Progress& progress, double now);

  /// Writes what had to wait, once it is due.
  void catch_up(double now);

  /// The process may be killed at any moment: from now on, no plan waits.
  void hurry() { is_hurried_ = true; }

 private:
  std::filesystem::path file_;
  Writes writes_;
  const Instance& instance_;
  Result best_;
  bool unsaved_ = false;
  bool is_hurried_ = false;
  bool failing_ = false;
  double next_write_ = 0;
};

}  // namespace blockshop::cli
