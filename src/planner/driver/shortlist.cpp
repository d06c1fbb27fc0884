#include "planner/driver/shortlist.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace blockshop::planner {

void Shortlist::reset(int width) {
  width_ = width;
  cutoff_ = std::numeric_limits<float>::infinity();
  candidates_.clear();
  table_.assign(std::bit_ceil(6U * width), kEmpty);
}

// The cutoff comes from a sample, which is much faster than an exact selection and as good.
void Shortlist::drop_worst() {
  const std::size_t width = width_;
  const std::size_t size = candidates_.size();
  if (size <= width) return;
  const std::size_t stride = std::min<std::size_t>(1 + size / 64, 32);
  sample_.clear();
  for (std::size_t index = 0; index < size; index += stride) sample_.push_back(candidates_[index].score);
  const auto last = sample_.begin() + static_cast<std::ptrdiff_t>((width - 1) * sample_.size() / size);
  std::nth_element(sample_.begin(), last, sample_.end());
  cutoff_ = *last;

  std::size_t kept = 0;
  for (const Candidate candidate : candidates_) {
    candidates_[kept] = candidate;
    kept += static_cast<std::size_t>(candidate.score <= cutoff_);
  }
  candidates_.resize(kept);
  if (kept <= width + width / 4) return;
  // Ties or an unlucky sample have left too many, so the selection is made exactly.
  std::nth_element(candidates_.begin(), candidates_.begin() + width_, candidates_.end(),
                   [](const Candidate& a, const Candidate& b) { return a.score < b.score; });
  candidates_.resize(width);
}

void Shortlist::make_room() {
  drop_worst();
  std::fill(table_.begin(), table_.end(), kEmpty);
  for (int index = 0; index < std::ssize(candidates_); ++index) entry_of(candidates_[index].key) = index;
}

const std::vector<Candidate>& Shortlist::close() {
  drop_worst();
  return candidates_;
}

}  // namespace blockshop::planner
