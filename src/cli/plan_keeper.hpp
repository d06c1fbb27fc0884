#pragma once

#include <filesystem>

#include "blockshop/solve.hpp"

namespace blockshop::cli {

/// Holds a copy of a run's best plan, which outlives a run that fails. It also keeps a plan file current, so
/// that even a killed run leaves its best plan behind. A failed write is a warning, and is tried again.
class PlanKeeper {
 public:
  enum class Writes { always, once_hurried };

  /// With an empty path, no file is written.
  PlanKeeper(std::filesystem::path file, Writes writes, const Instance& instance, const Options& options);

  void update(const Progress& progress, double now);

  /// Writes are spaced out in time. This makes the one that was put off, once it is due.
  void catch_up(double now);

  /// For when the process may be killed at any moment: no later write is put off.
  void hurry() { is_hurried_ = true; }

  /// The result as of the last update.
  const Result& best() const { return best_; }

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
