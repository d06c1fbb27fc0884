// The first plan: jobs are laid one by one into the gaps that earlier ones left. A job that fits nowhere
// goes after all the others, so this cannot deadlock.
#include <algorithm>
#include <limits>
#include <numeric>
#include <vector>

#include "beam/planner.hpp"

namespace blockshop {
namespace {

/// Only the last gaps of a machine are tried, which keeps the time linear.
constexpr int kGapsTried = 100;
constexpr Time kForever = std::numeric_limits<Time>::max() / 2;

class Timetable {
 public:
  explicit Timetable(const Graph& graph)
      : graph_(graph),
        scale_(0x1p50 / static_cast<double>(graph.total_time() + 1)),
        margin_(graph.swaps() ? 0 : 1),
        bookings_(graph.machines()) {}

  void add(int job) {
    const int first = graph_.first_stay(job);
    visits_.clear();
    for (int stay = first; stay <= graph_.last_stay(job); ++stay) {
      auto& booked = bookings_[graph_.stay(stay).machine];
      const auto length = static_cast<Time>(scale_ * static_cast<double>(graph_.stay(stay).duration));
      visits_.push_back({&booked, length + 1, std::max(0, static_cast<int>(booked.size()) - kGapsTried)});
    }
    find_gaps();
    // Backwards, so that a booking does not shift the gap of an earlier visit to the same machine.
    Time leave = visits_.back().start + visits_.back().length;
    for (int step = static_cast<int>(visits_.size()) - 1; step >= 0; --step) {
      const Visit& visit = visits_[step];
      // Starting as late as the end of the job allows leaves the widest gaps.
      const Time start = std::min(leave - visit.length, step > 0 ? gap_end(visits_[step - 1]) : kForever);
      visit.booked->insert(visit.booked->begin() + visit.gap, {start, leave, first + step});
      leave = start;
    }
  }

  Orders orders() const {
    Orders orders(bookings_.size());
    for (std::size_t machine = 0; machine < orders.size(); ++machine)
      for (const Booking& booking : bookings_[machine]) orders[machine].push_back(booking.stay);
    return orders;
  }

 private:
  struct Booking {
    Time start;
    Time leave;
    int stay;
  };
  struct Visit {
    std::vector<Booking>* booked;
    Time length;
    int gap;  // the booking that it goes before
    Time start = 0;
  };

  Time gap_start(const Visit& visit) const {
    return visit.gap == 0 ? 0 : (*visit.booked)[visit.gap - 1].leave + margin_;
  }
  Time gap_end(const Visit& visit) const {
    return visit.gap == std::ssize(*visit.booked) ? kForever : (*visit.booked)[visit.gap].start - margin_;
  }

  /// The earliest gaps in which the job can wait for each next one. No step ever goes back to an earlier gap.
  void find_gaps() {
    for (std::size_t step = 0; step < visits_.size();) {
      Visit& visit = visits_[step];
      const Time ready = step == 0 ? 0 : visits_[step - 1].start + visits_[step - 1].length;
      while (std::max(ready, gap_start(visit)) + visit.length > gap_end(visit)) ++visit.gap;
      visit.start = std::max(ready, gap_start(visit));
      if (step > 0 && visit.start > gap_end(visits_[step - 1])) {
        ++visits_[--step].gap;
      } else {
        ++step;
      }
    }
  }

  const Graph& graph_;
  // Times are on a fine scale on which every stay takes a moment and, without swaps, so does every handover.
  // They only settle the orders.
  double scale_;
  Time margin_;
  std::vector<std::vector<Booking>> bookings_;
  std::vector<Visit> visits_;
};

}  // namespace

Schedule first_plan(const Graph& graph) {
  std::vector<Time> work(graph.jobs());
  for (int stay = 0; stay < graph.stays(); ++stay) work[graph.stay(stay).job] += graph.stay(stay).duration;
  std::vector<int> jobs(graph.jobs());
  std::iota(jobs.begin(), jobs.end(), 0);
  std::stable_sort(jobs.begin(), jobs.end(), [&](int a, int b) { return work[a] > work[b]; });
  Timetable timetable(graph);
  for (const int job : jobs) timetable.add(job);
  return make_schedule(graph, timetable.orders()).value();
}

}  // namespace blockshop
