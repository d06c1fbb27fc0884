#pragma once

#include <cstdint>
#include <vector>

namespace blockshop::planner {

/// A child that has been scored but not built.
struct Candidate {
  float score;
  std::uint32_t key;  ///< Children with equal keys count as duplicates.
  int parent;
  int action;  ///< What makes the child of its parent, in the beam's own numbering.
};

/// Keeps about the `width` best candidates of a level, and of those with equal keys only the best.
class Shortlist {
 public:
  void reset(int width);

  /// Only a score below this is worth offering.
  float cutoff() const { return cutoff_; }

  void offer(const Candidate& candidate) {
    int& entry = entry_of(candidate.key);
    if (entry != kEmpty) {
      if (candidate.score < candidates_[entry].score) candidates_[entry] = candidate;
      return;
    }
    entry = static_cast<int>(candidates_.size());
    candidates_.push_back(candidate);
    if (entry == 2 * width_) make_room();
  }

  /// The survivors: at most width + width / 4, nearly in the order in which they came.
  const std::vector<Candidate>& close();

 private:
  static constexpr int kEmpty = -1;

  int& entry_of(std::uint32_t key) {
    const std::size_t mask = table_.size() - 1;
    std::size_t slot = key & mask;
    while (table_[slot] != kEmpty && candidates_[table_[slot]].key != key) slot = (slot + 1) & mask;
    return table_[slot];
  }
  void drop_worst();
  void make_room();

  int width_ = 0;
  float cutoff_ = 0;
  std::vector<Candidate> candidates_;
  std::vector<int> table_;
  std::vector<float> sample_;
};

}  // namespace blockshop::planner
