#pragma once

#include <vector>

namespace blockshop {

/// A bipartite matching of takers to givers, grown by augmenting paths.
class Matching {
 public:
  static constexpr int kNone = -1;

  Matching(int takers, int givers) : givers_(takers, kNone), takers_(givers, kNone) {}

  /// Finds a giver for one more taker, where `fits(taker, giver)`. Returns false if there is none.
  /// The reached takers then fit only the reached givers, and outnumber them by one (Hall's condition).
  template <typename Fits>
  bool add(int taker, Fits fits) {
    reached_from_.assign(takers_.size(), kNone);
    reached_.assign(1, taker);
    for (std::size_t next = 0; next < reached_.size(); ++next) {
      for (int giver = 0; giver < static_cast<int>(takers_.size()); ++giver) {
        if (has_reached(giver) || !fits(reached_[next], giver)) continue;
        reached_from_[giver] = reached_[next];
        if (takers_[giver] != kNone) {
          reached_.push_back(takers_[giver]);
          continue;
        }
        while (giver != kNone) {
          takers_[giver] = reached_from_[giver];
          std::swap(givers_[takers_[giver]], giver);
        }
        return true;
      }
    }
    return false;
  }

  int taker_of(int giver) const { return takers_[giver]; }
  const std::vector<int>& reached_takers() const { return reached_; }
  bool has_reached(int giver) const { return reached_from_[giver] != kNone; }

 private:
  std::vector<int> givers_;  // by taker
  std::vector<int> takers_;  // by giver
  std::vector<int> reached_from_;
  std::vector<int> reached_;
};

}  // namespace blockshop
