#pragma once

#include <span>
#include <vector>

#include "search/completion.hpp"
#include "search/lanes/layout.hpp"

namespace blockshop {

struct LaneFormat {
  int lanes;
  int lane_bytes;
  bool beyond_node = true;  ///< See LaneShop.
  bool is_for_team = false;
};

/// The narrowest lanes, of 2, 4 or 8 bytes, that hold a search under this bound.
int lane_bytes_for(const Graph& graph, Time bound);

/// Makes and owns what a LaneShop points to.
class LaneTables {
 public:
  /// For bounds up to `bound`. The graph must outlive it.
  LaneTables(const Graph& graph, const LeastGaps& gaps, Time bound, const LaneFormat& format);
  LaneTables(const LaneTables&) = delete;
  LaneTables& operator=(const LaneTables&) = delete;

  const LaneFormat& format() const { return format_; }
  const LaneShop& shop() const { return shop_; }

  /// The same shop elsewhere: `copy(span)` returns the copy of a table.
  template <typename Copy>
  LaneShop shop(Copy copy) const {
    LaneShop shop = shop_;
    shop.machines = copy(std::span(machines_));
    shop.stays = copy(std::span(stays_));
    shop.choices = copy(std::span(choices_));
    shop.jobs = copy(std::span(jobs_));
    shop.lags = copy(std::span(lags_));
    shop.penalties = copy(std::span(penalties_));
    shop.events = copy(std::span(layout_.events()));
    shop.plain_stays = copy(std::span(plain_stays_));
    shop.starts = copy(std::span(starts_));
    shop.holders = copy(std::span(holders_));
    shop.stays_on = copy(std::span(stays_on_));
    shop.companions = copy(std::span(companions_));
    shop.scored = copy(std::span(scored_));
    shop.crowded_machines = copy(std::span(crowded_machines_));
    shop.pairs = copy(std::span(pairs_));
    shop.rivals = copy(std::span(rivals_));
    shop.down = copy(std::span(down_));
    shop.implications = copy(std::span(implications_));
    shop.implication_sets = copy(std::span(implication_sets_));
    shop.exchanges = copy(std::span(exchanges_));
    return shop;
  }

  /// The root's value in each row. The methods below take a node in this form.
  const std::vector<Time>& root() const { return root_; }
  /// The node must outlive it.
  Selection selection_of(std::span<const Time> node) const;
  std::vector<Time> heads_of(std::span<const Time> node) const;

 private:
  unsigned offset_of(int row) const {
    return static_cast<unsigned>(row * format_.lanes * format_.lane_bytes);
  }
  Time word(Time value) const;
  bool is_plain(int choice) const;
  void add_machines();
  void add_stay(int stay, const LeastGaps& gaps);
  void add_pairs(int stay, const LeastGaps& gaps);
  void add_lag(const Lag& lag);
  void add_choice(int choice);
  void add_start(int choice);
  void add_job(int job);
  void add_implications();
  int count_scratch_rows() const;
  void write_root(const LeastGaps& gaps);

  const Graph& graph_;
  LaneFormat format_;
  LaneLayout layout_;
  LaneShop shop_;
  std::vector<LaneMachine> machines_;
  std::vector<LaneStay> stays_;
  std::vector<LaneChoice> choices_;
  std::vector<LaneJob> jobs_;
  std::vector<LaneLag> lags_;
  std::vector<LanePenalty> penalties_;
  std::vector<PlainStay> plain_stays_;
  std::vector<AwaitedStart> starts_;
  std::vector<int> holders_;
  std::vector<int> stays_on_;
  std::vector<int> companions_;
  std::vector<ScoredStay> scored_;
  std::vector<int> crowded_machines_;
  std::vector<LanePair> pairs_;
  std::vector<Rivals> rivals_;
  std::vector<DownWindow> down_;
  std::vector<LaneImplication> implications_;
  std::vector<TableRange> implication_sets_;
  std::vector<Exchange> exchanges_;
  std::vector<Time> root_;
};

}  // namespace blockshop
