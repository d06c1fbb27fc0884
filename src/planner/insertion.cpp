#include "planner/insertion.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <random>

namespace blockshop::planner {
namespace {

/// Only the last windows of a machine are tried, which keeps the time linear.
constexpr int kLastWindowsTried = 100;
constexpr Time kForever = std::numeric_limits<Time>::max() / 2;
/// Long jobs fit worse, and must not all be left for the end.
constexpr double kCreditForWork = 0.5;

constexpr int kFirstCandidates = 16;
constexpr int kMostCandidates = 1024;

class InsertionRounds final : public Method {
 public:
  InsertionRounds(const Graph& graph, std::uint64_t seed) : graph_(graph), random_(seed) {}

  PlanningSlice advance(const Schedule& /*incumbent*/, Effort budget, double /*effort_left*/) override {
    PlanningSlice slice{.source = "insert"};
    if (!insertion_) {
      insertion_.emplace(graph_, candidates_, std::uniform_real_distribution(0.7, 2.5)(random_));
      slice.effort = 10 * Effort{graph_.stays()};
    }
    slice.effort += insertion_->advance(budget);
    if (!insertion_->done()) return slice;
    add_plan(slice, graph_, insertion_->orders());
    insertion_.reset();
    candidates_ = std::min(4 * candidates_, kMostCandidates);
    return slice;
  }

 private:
  const Graph& graph_;
  std::mt19937_64 random_;
  std::optional<Insertion> insertion_;
  int candidates_ = kFirstCandidates;
};

}  // namespace

std::unique_ptr<Method> make_insertion_rounds(const Graph& graph, std::uint64_t seed) {
  return std::make_unique<InsertionRounds>(graph, seed);
}

Insertion::Insertion(const Graph& graph, int candidates, double wait_weight)
    : graph_(graph),
      candidates_(candidates),
      wait_weight_(wait_weight),
      scale_(0x1p50 / static_cast<double>(graph.total_time() + 1)),
      margin_(graph.swaps() ? 0 : 1),
      bookings_(graph.machines()),
      jobs_(graph.jobs()) {
  std::vector<Time> work(graph.jobs());
  for (int stay = 0; stay < graph.stays(); ++stay) work[graph.stay(stay).job] += graph.stay(stay).duration;
  std::iota(jobs_.begin(), jobs_.end(), 0);
  std::stable_sort(jobs_.begin(), jobs_.end(), [&](int a, int b) { return work[a] > work[b]; });
}

Effort Insertion::advance(Effort budget) {
  for (effort_ = 1; effort_ <= budget && !done();) {
    find_windows(jobs_[placed_ + tried_]);
    if (const double found = misfit(); tried_ == 0 || found < best_misfit_) {
      best_ = tried_;
      best_misfit_ = found;
    }
    if (++tried_ < std::min(candidates_, jobs_.size() - placed_)) continue;
    const auto next = jobs_.begin() + static_cast<std::ptrdiff_t>(placed_++);
    const auto best = next + static_cast<std::ptrdiff_t>(best_);
    if (best_ + 1 != tried_) find_windows(*best);
    book(*best);
    std::rotate(next, best, best + 1);
    tried_ = 0;
  }
  return effort_;
}

Orders Insertion::orders() const {
  Orders orders(bookings_.size());
  for (std::size_t machine = 0; machine < orders.size(); ++machine)
    for (const Booking& booking : bookings_[machine]) orders[machine].push_back(booking.stay);
  return orders;
}

Time Insertion::window_start(const Visit& visit) const {
  return visit.window == 0 ? 0 : (*visit.booked)[visit.window - 1].leave + margin_;
}

Time Insertion::window_end(const Visit& visit) const {
  return visit.window == std::ssize(*visit.booked) ? kForever : (*visit.booked)[visit.window].start - margin_;
}

// Finds for each step the earliest free interval of its machine in which the job can stay until the interval
// of its next step begins. The search never returns to an earlier interval.
void Insertion::find_windows(int job) {
  visits_.clear();
  for (int stay = graph_.first_stay(job); stay <= graph_.last_stay(job); ++stay) {
    auto& booked = bookings_[graph_.stay(stay).machine];
    const auto length = static_cast<Time>(scale_ * static_cast<double>(graph_.stay(stay).duration));
    visits_.push_back(
        {&booked, length + 1, std::max(0, static_cast<int>(booked.size()) - kLastWindowsTried)});
  }
  for (std::size_t step = 0; step < visits_.size();) {
    Visit& visit = visits_[step];
    const Time ready = step == 0 ? 0 : visits_[step - 1].start + visits_[step - 1].length;
    const int first_tried = visit.window;
    while (std::max(ready, window_start(visit)) + visit.length > window_end(visit)) ++visit.window;
    effort_ += 15 + 2 * (visit.window - first_tried);
    visit.start = std::max(ready, window_start(visit));
    if (step > 0 && visit.start > window_end(visits_[step - 1])) {
      ++visits_[--step].window;
    } else {
      ++step;
    }
  }
}

double Insertion::misfit() const {
  const Time end = visits_.back().start + visits_.back().length;
  Time start = end;
  Time work = 0;
  for (std::size_t step = visits_.size(); step-- > 0;) {
    start = std::min(start - visits_[step].length, step > 0 ? window_end(visits_[step - 1]) : kForever);
    work += visits_[step].length;
  }
  return static_cast<double>(start) + wait_weight_ * static_cast<double>(end - start - work) -
         kCreditForWork * static_cast<double>(work);
}

// Backwards, so that a booking does not shift the window of an earlier visit to the same machine.
void Insertion::book(int job) {
  Time leave = visits_.back().start + visits_.back().length;
  for (int step = static_cast<int>(visits_.size()) - 1; step >= 0; --step) {
    const Visit& visit = visits_[step];
    // Starting as late as the end of the job allows leaves the widest windows.
    const Time start = std::min(leave - visit.length, step > 0 ? window_end(visits_[step - 1]) : kForever);
    visit.booked->insert(visit.booked->begin() + visit.window, {start, leave, graph_.first_stay(job) + step});
    leave = start;
  }
}

}  // namespace blockshop::planner
