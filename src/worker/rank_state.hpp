#pragma once

#include <chrono>
#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "model/presolve/cells.hpp"
#include "net/message.hpp"

namespace blockshop {

/// What a rank's threads share: each cell's incumbent, spare subtrees, and a record of what each thread
/// holds.
///
/// Every subtree that the rank was given is spare, or covered by a thread's record, or done. A record may be
/// out of date, and then covers too much. So the rank can say at any moment what is left, and a device that
/// fails takes nothing with it. All methods are thread-safe.
class RankState {
 public:
  enum class Role { planner, core, gpu };  ///< A planner searches the tree only once no GPU is left.

  /// The cell that is being worked on.
  struct Cell {
    const Graph* graph = nullptr;
    std::shared_ptr<const Schedule> incumbent;
  };

  /// What a thread is to do in one slice.
  struct Assignment {
    Cell cell;
    net::Tree tree;
    double planning_share = 0;
    std::vector<Subtree> subtrees;
    std::uint64_t max_nodes = 0;
    int listing = 0;  ///< If it is not zero, the thread lists what it holds and returns this number.
    bool wants_spare = false;
    bool halt = false;
  };

  struct Estimates {
    double nodes_left = -1;
    double proof_nodes = -1;
  };

  /// What a thread made of its assignment.
  struct Outcome {
    std::optional<Schedule> plan;
    std::optional<LateOrders> late;  ///< See PlanningSlice.
    std::string_view source;
    std::vector<Subtree> spare;
    std::optional<std::vector<Subtree>> open;
    std::optional<Estimates> estimates;
    bool holds_work = false;
    std::uint64_t nodes = 0;
    Effort tree_effort = 0;
    Effort planning_effort = 0;
    Effort estimating_effort = 0;
  };

  /// The cells must outlive it. The incumbent is the whole shop's.
  RankState(const std::vector<Role>& roles, const Cells& cells, const Schedule& incumbent,
            std::uint64_t node_limit);

  // For the threads.
  Cell cell() const;
  Assignment assign(int thread);
  void report(int thread, const Assignment& assignment, Outcome outcome);
  /// Returns when there may be something for an idle GPU to do.
  void wait_for_work(std::chrono::microseconds timeout);
  /// A GPU has failed, and its subtrees become spare. With `needed`, losing the last one fails the run.
  void retire(int thread, const std::string& reason, bool needed);
  void fail(int thread, const std::string& reason, bool is_internal = false);

  // For the worker.
  void direct(const net::Directive& directive);
  void give(std::vector<Subtree> subtrees);
  void adopt(net::Incumbent incumbent);
  void want_spare(bool wanted);
  std::vector<Subtree> take_spare();
  /// Has each thread bring its record up to date. With `halt`, that is the last thing that it does.
  void request_listing(bool halt);
  bool is_listed() const;
  bool holds_work() const;
  std::vector<Subtree> open() const;
  /// New plans, warnings and failures. Plans come out here before the work that they pruned leaves open().
  std::vector<net::ToMaster> take_news();
  net::Status status() const;
  /// Rises when status() has a new estimate.
  std::uint64_t estimates_made() const;
  void wait_for_news(std::chrono::microseconds timeout);

 private:
  struct ThreadState {
    Role role;
    std::vector<Subtree> record;  // empty exactly if the thread holds no work
    int listing = 0;
    bool ready = false;  // it has asked for work, so its evaluator is up
    bool gone = false;
    Estimates estimates;
    std::uint64_t nodes = 0;
    Effort tree_effort = 0;

    bool is_hungry() const { return ready && !gone && role != Role::planner && record.empty(); }
  };

  Cell cell_in_hand() const { return {&cells_[directive_.tree.cell], incumbents_[directive_.tree.cell]}; }
  void add_spare(std::vector<Subtree> subtrees);
  void announce();
  bool is_any_busy() const;

  const Cells& cells_;
  mutable std::mutex mutex_;
  std::condition_variable news_signal_;
  std::condition_variable work_signal_;
  std::vector<ThreadState> threads_;
  std::vector<Subtree> spare_;                               // shallowest first
  std::vector<std::shared_ptr<const Schedule>> incumbents_;  // by cell
  std::map<int, std::string_view> unreported_sources_;       // likewise
  std::vector<net::ToMaster> notices_;
  net::Directive directive_;
  net::Status totals_;
  std::uint64_t unassigned_nodes_;
  std::uint64_t estimates_made_ = 0;
  int listing_ = 0;
  bool wanted_outside_ = false;
  bool halted_ = false;
  bool has_news_ = false;
};

}  // namespace blockshop
