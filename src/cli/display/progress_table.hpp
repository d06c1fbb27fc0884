#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "blockshop/solve.hpp"

namespace blockshop::cli {

/// A row for each improvement, but at most a few a second, and one every five seconds without any.
class ProgressTable {
 public:
  using LineSink = std::function<void(std::string_view)>;

  ProgressTable(const Instance& instance, Objective objective, LineSink sink)
      : objective_(objective), decimals_(value_decimals(instance, objective)), sink_(std::move(sink)) {}

  /// `now` is in seconds since the program began.
  void update(const Progress& progress, double now);

  /// Shows an improvement that had to wait, once it is due.
  void catch_up(double now);

  void finish(const Result& result);

 private:
  struct Row {
    double seconds = 0;
    std::optional<Time> value;
    Time lower_bound = 0;
    std::uint64_t nodes = 0;
    std::optional<double> proof_seconds_left;
    std::string improved;
  };

  void show(const Row& row);
  std::string speed(const Row& row) const;

  Objective objective_;
  int decimals_;
  LineSink sink_;
  int rows_ = 0;
  int time_width_ = 0;
  std::optional<Row> first_;
  Row shown_;
  std::optional<Row> waiting_;
};

}  // namespace blockshop::cli
