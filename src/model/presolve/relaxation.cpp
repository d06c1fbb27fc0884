#include "model/presolve/relaxation.hpp"

namespace blockshop {

Relaxation::Relaxation(const Graph& whole) : whole_(whole), graph_(relax()) {}

GraphParts Relaxation::relax() {
  std::vector<JobParts> jobs(whole_.jobs());
  for (int job = 0; job < whole_.jobs(); ++job) {
    JobParts& own = jobs[job];
    own.events.emplace_back();
    for (int index = whole_.first_choice(job); index <= whole_.last_choice(job); ++index) {
      const Choice& choice = whole_.choice(index);
      if (choice.is_wait()) continue;
      int stay = choice.first_stay;
      while (whole_.stay(stay).duration > choice.shortest) ++stay;
      // Steps in a row on one machine become one stay.
      if (own.stays.empty() || own.stays.back().machine != whole_.stay(stay).machine) {
        own.extend_route(Choice::kStep);
        own.add_stay({.machine = whole_.stay(stay).machine});
        first_whole_.push_back(static_cast<int>(whole_stays_.size()));
      }
      own.stays.back().duration += choice.shortest;
      whole_stays_.push_back(stay);
    }
    own.penalties.push_back({static_cast<int>(own.choices.size())});
  }
  first_whole_.push_back(static_cast<int>(whole_stays_.size()));
  GraphParts parts = whole_.parts_with(std::move(jobs));
  std::ranges::fill(parts.resources, ResourceTerms{});
  parts.objective = Objective::makespan;
  parts.past = nullptr;
  return parts;
}

Orders Relaxation::in_whole(const Orders& orders) const {
  Orders whole_orders(whole_.units());
  for (const std::vector<int>& order : orders) {
    for (const int stay : order) {
      for (int index = first_whole_[stay]; index < first_whole_[stay + 1]; ++index) {
        const int machine = whole_.stay(whole_stays_[index]).machine;
        whole_orders[whole_.resource(machine).first_unit].push_back(whole_stays_[index]);
      }
    }
  }
  return whole_orders;
}

}  // namespace blockshop
