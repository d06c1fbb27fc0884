#include "helpers/random_parts.hpp"

#include <algorithm>
#include <numeric>

namespace blockshop::testing {
namespace {

constexpr int kPartsMachines = 4;

class PartsMaker {
 public:
  explicit PartsMaker(std::mt19937_64& random) : random_(random) {}

  GraphParts make() {
    GraphParts parts{.objective = one_in(2) ? Objective::makespan : Objective::tardiness};
    for (int machine = 0; machine < kPartsMachines; ++machine) {
      ResourceTerms& resource = parts.resources.emplace_back(ResourceTerms{.units = one_in(4) ? 2 : 1});
      if (one_in(4)) resource.changes = {{0, 1, below(6)}, {1, 0, below(6)}};
      if (const Time from = below(12); one_in(6)) resource.down = {{from, from + 1 + below(4)}};
    }
    for (int job = 0; job < 3; ++job) parts.jobs.push_back(make_job(parts.objective));
    for (int links = below(3); links > 0; --links) {
      const int from = below(3);
      const int to = (from + 1 + below(2)) % 3;
      parts.links.push_back(
          {from, to, {any_event(parts.jobs[from]), any_event(parts.jobs[to]), below(12) - 6}});
    }
    return parts;
  }

 private:
  int below(int count) { return static_cast<int>(random_() % count); }
  bool one_in(int count) { return below(count) == 0; }
  int any_event(const JobParts& job) { return below(static_cast<int>(job.events.size())); }

  JobParts make_job(Objective objective) {
    std::vector<int> machines(kPartsMachines);
    std::iota(machines.begin(), machines.end(), 0);
    std::ranges::shuffle(machines, random_);
    JobParts job;
    job.events.push_back({one_in(4) ? below(6) : 0});
    const auto add_stays = [&](int duration) {
      for (int count = one_in(3) ? 2 : 1; count > 0 && !machines.empty(); --count, machines.pop_back()) {
        const Time setup = one_in(8) ? below(4) : 0;
        job.add_stay({machines.back(), duration == 0 ? 0 : 1 + below(duration), below(2), below(2), setup,
                      one_in(8) ? below(5) : 0});
      }
    };
    const int steps = 1 + below(2);
    for (int step = 0; step < steps; ++step) {
      job.extend_route(ChoiceTerms::kStep);
      add_stays(7);
    }
    if (!machines.empty() && !one_in(3)) {
      const int start = below(steps);
      job.add_choice(ChoiceTerms::kSide, start, start + 1 + below(steps - start));
      add_stays(0);
      if (job.choices.back().stays() > 1 && one_in(2))
        job.companions.push_back({0, job.choices.back().first_stay});
    }
    if (one_in(2)) job.lags.push_back({0, steps, below(14), below(static_cast<int>(job.stays.size()))});
    if (one_in(4)) job.lags.push_back({steps, 0, -6 - below(10), one_in(2) ? kNoIndex : 0});
    if (one_in(5)) job.events[any_event(job)].latest = 5 + below(20);
    if (one_in(5)) job.events[any_event(job)].earliest = below(10);
    const int most_weight = objective == Objective::makespan ? 1 : 4;
    job.penalties = {{any_event(job), below(most_weight), below(8)}, {steps, below(most_weight), below(16)}};
    return job;
  }

  std::mt19937_64& random_;
};

class PartsEnumeration {
 public:
  explicit PartsEnumeration(const GraphParts& parts) : parts_(parts), taken_(parts.jobs.size()) {
    for (int machine = 0; machine < kPartsMachines; ++machine)
      units_.insert(units_.end(), parts.resources[machine].units, {machine});
    choose(0);
  }

  std::optional<Time> least() const { return least_; }

 private:
  struct Held {
    int job;
    const ChoiceTerms* choice;
    const StayTerms* stay;
  };
  struct Unit {
    int machine;
    std::vector<Held> order;
  };

  /// Puts each stay of the job's next choice at each turn of each unit.
  void choose(int job) {
    if (job == std::ssize(parts_.jobs)) return evaluate();
    const JobParts& own = parts_.jobs[job];
    if (taken_[job].size() == own.choices.size()) return choose(job + 1);
    const ChoiceTerms& choice = own.choices[taken_[job].size()];
    for (int stay = choice.first_stay; stay < choice.end_stay; ++stay) {
      taken_[job].push_back(stay);
      for (Unit& unit : units_) {
        for (int turn = 0; unit.machine == own.stays[stay].machine && turn <= std::ssize(unit.order);
             ++turn) {
          unit.order.insert(unit.order.begin() + turn, {job, &choice, &own.stays[stay]});
          choose(job);
          unit.order.erase(unit.order.begin() + turn);
        }
      }
      taken_[job].pop_back();
    }
  }

  bool takes(int job, int stay) const { return std::ranges::count(taken_[job], stay) > 0; }

  void raise(int job, int event, Time time) {
    has_moved_ |= time > times_[job][event];
    times_[job][event] = std::max(times_[job][event], time);
  }

  void follow(const Unit& unit) {
    const ResourceTerms& resource = parts_.resources[unit.machine];
    const Held* before = nullptr;
    for (const Held& held : unit.order) {
      const auto [job, choice, stay] = held;
      Time ready = stay->first_start;
      if (before != nullptr) {
        Time gap = before->stay->family_after == stay->family_before ? 0 : stay->setup;
        for (const FamilyChange& change : resource.changes)
          if (change.from == before->stay->family_after && change.to == stay->family_before)
            gap = change.time;
        ready = times_[before->job][before->choice->leave] + gap;
      }
      raise(job, choice->start, ready);
      raise(job, choice->leave, times_[job][choice->start] + stay->duration);
      for (const DownTime& down : resource.down)
        if (times_[job][choice->leave] > down.from) raise(job, choice->start, down.to);
      before = &held;
    }
  }

  void evaluate() {
    times_.assign(parts_.jobs.size(), {});
    for (int job = 0; job < std::ssize(parts_.jobs); ++job) {
      for (const Event& event : parts_.jobs[job].events) times_[job].push_back(event.earliest);
      for (const Companion& pair : parts_.jobs[job].companions)
        if (takes(job, pair.stay) && !takes(job, pair.companion)) return;
    }
    has_moved_ = true;
    for (int round = 0; std::exchange(has_moved_, false); ++round) {
      if (round > 60) return;
      for (const Unit& unit : units_) follow(unit);
      for (const auto& [from, to, lag] : parts_.links) raise(to, lag.to, times_[from][lag.from] + lag.length);
      for (int job = 0; job < std::ssize(parts_.jobs); ++job)
        for (const Lag& lag : parts_.jobs[job].lags)
          if (lag.stay == kNoIndex || takes(job, lag.stay))
            raise(job, lag.to, times_[job][lag.from] + lag.length);
    }
    Time sum = 0;
    Time makespan = 0;
    for (int job = 0; job < std::ssize(parts_.jobs); ++job) {
      for (std::size_t event = 0; event < times_[job].size(); ++event)
        if (times_[job][event] > parts_.jobs[job].events[event].latest) return;
      for (const Penalty& penalty : parts_.jobs[job].penalties)
        sum += penalty.weight * std::max<Time>(0, times_[job][penalty.event] - penalty.due);
      makespan = std::max(makespan, times_[job].back());
    }
    least_ = std::min(least_.value_or(kNoBound), parts_.objective == Objective::makespan ? makespan : sum);
  }

  const GraphParts& parts_;
  std::vector<Unit> units_;
  std::vector<std::vector<int>> taken_;   // by job
  std::vector<std::vector<Time>> times_;  // by job and event
  bool has_moved_ = false;
  std::optional<Time> least_;
};

}  // namespace

GraphParts random_parts(std::mt19937_64& random) { return PartsMaker(random).make(); }

std::optional<Time> enumerate_least_value(const GraphParts& parts) { return PartsEnumeration(parts).least(); }

}  // namespace blockshop::testing
