// Graph's constructors.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <string_view>
#include <unordered_map>

#include "blockshop/error.hpp"
#include "model/graph/graph.hpp"

namespace blockshop {

/// Appends jobs to a graph, event by event.
class GraphBuilder {
 public:
  explicit GraphBuilder(Graph& graph) : graph_(graph) {}

  void add_plain_job(const Graph& whole, std::span<const int> stays) {
    begin_job(0, {}, 0);
    int previous = Graph::kNone;
    for (const int stay : stays) {
      const int machine = numbered(whole.stay(stay).machine, [] { return Resource{}; });
      if (std::exchange(previous, machine) != machine) {
        begin_choice(0, 1);
        add_stay(machine, 0);
      }
      graph_.stays_.back().duration += whole.stay(stay).duration;
    }
  }

  void add_shop(const Instance& instance, const std::optional<Past>& past) {
    shop_ = &instance.shop();
    now_ = past ? past->now : 0;
    for (const Job& job : shop_->jobs) families_.emplace(family_of(job), families_.size());
    std::size_t steps = 0;
    for (const Job& job : shop_->jobs) {
      begin_job(families_[family_of(job)], penalty_of(instance, job, graph_.objective_), job.release);
      add_steps(job, past ? std::span(past->plan.operations).subspan(steps) : std::span<const Timing>());
      steps += job.steps.size();
    }
    graph_.unit_ = needs_single_ticks_ ? 1 : now_;
    for_each_time([&](Time& time) { graph_.unit_ = std::gcd(graph_.unit_, time); });
    graph_.unit_ = std::max<Time>(graph_.unit_, 1);
    if (graph_.unit_ > 1) for_each_time([&](Time& time) { time /= graph_.unit_; });
  }

  void finish() {
    graph_.first_choice_.push_back(graph_.choices());
    const int machines = static_cast<int>(graph_.resources_.size());
    graph_.resources_.push_back({.units = 0, .is_store = true});
    graph_.resources_.push_back({.units = 0, .is_store = true});
    graph_.stays_on_.resize(machines + 2);
    const auto settled = [&](int machine) {
      return machine == kUnlimitedStore ? machines : machine == kNoStore ? machines + 1 : machine;
    };
    for (int index = 0; index < graph_.stays(); ++index) {
      Stay& stay = graph_.stays_[index];
      stay.machine = settled(stay.machine);
      if (stay.machine == machines) graph_.resources_[machines].units = 1;
      if (stay.machine >= machines) continue;
      stay.position = static_cast<int>(graph_.stays_on_[stay.machine].size());
      graph_.stays_on_[stay.machine].push_back(index);
      graph_.resources_[stay.machine].has_gaps |= stay.setup > 0 || stay.changeovers != Graph::kNone;
      graph_.resources_[stay.machine].has_options |= graph_.is_optional(index);
    }
    int units = 0;
    for (int machine = 0; machine < machines + 2; ++machine) {
      Resource& resource = graph_.resources_[machine];
      const auto& stays = graph_.stays_on_[machine];
      if (machine < machines) resource.units = std::min(resource.units, units_of_use(stays));
      resource.store = settled(resource.store);
      resource.first_unit = std::exchange(units, units + resource.units);
      graph_.arcs_ += std::ssize(stays) * std::ssize(stays);
    }
    add_up_times();
    graph_.is_plain_ = is_plain();
  }

 private:
  // Their numbers come after those of all other machines.
  static constexpr int kUnlimitedStore = -2;
  static constexpr int kNoStore = -3;

  static std::string_view family_of(const Job& job) { return job.family.empty() ? job.label : job.family; }

  template <typename Make>
  int numbered(int key, Make make) {
    if (const auto known = numbers_.find(key); known != numbers_.end()) return known->second;
    Resource resource = make();
    graph_.resources_.push_back(std::move(resource));
    return numbers_[key] = static_cast<int>(graph_.resources_.size()) - 1;
  }

  /// The store in which jobs wait for a machine of the shop, or kNone.
  int store_before(int machine) {
    const Machine& stated = shop_->machines[machine];
    const int places = stated.store ? shop_->stores[*stated.store].places : stated.buffer;
    if (places == 0) return Graph::kNone;
    if (places >= std::ssize(shop_->jobs)) return kUnlimitedStore;
    const int key = stated.store ? static_cast<int>(shop_->machines.size()) + *stated.store : machine;
    return numbered(-1 - key, [&] { return Resource{.units = places, .is_store = true}; });
  }

  int machine_for(int machine) {
    return numbered(machine, [&] {
      const Machine& stated = shop_->machines[machine];
      for (const Changeover& changeover : stated.changeovers) add_changeover(machine, changeover);
      return Resource{.units = stated.count,
                      .store = store_before(machine),
                      .has_gaps = stated.clearance > 0,
                      .clearance = stated.clearance,
                      .down = stated.down};
    });
  }

  void add_changeover(int machine, const Changeover& changeover) {
    const auto from = families_.find(changeover.from);
    const auto to = families_.find(changeover.to);
    if (from == families_.end() || to == families_.end() || from == to) return;
    const auto [row, is_new] = rows_.try_emplace({machine, to->second}, graph_.changeovers_.size());
    if (is_new) graph_.changeovers_.emplace_back();
    auto& listed = graph_.changeovers_[row->second];
    const auto at = std::ranges::lower_bound(listed, from->second, {}, &std::pair<int, Time>::first);
    listed.emplace(at, from->second, changeover.time);
  }

  void add_event(Time earliest) {
    graph_.starting_at_.push_back(Graph::kNone);
    graph_.earliest_.push_back(earliest);
    graph_.latest_.push_back(kNoBound);
  }

  void begin_job(int family, Penalty penalty, Time release) {
    graph_.first_choice_.push_back(graph_.choices());
    graph_.families_.push_back(family);
    graph_.penalties_.push_back(penalty);
    add_event(release);
  }

  void begin_choice(int first_step, int steps) {
    graph_.starting_at_.back() = graph_.choices();
    graph_.choices_.push_back({graph_.stays(), graph_.stays(), first_step, steps});
    add_event(0);
  }

  Stay& add_stay(int machine, Time duration) {
    ++graph_.choices_.back().end_stay;
    const int job = static_cast<int>(graph_.first_choice_.size()) - 1;
    return graph_.stays_.emplace_back(Stay{job, machine, 0, graph_.choices() - 1, duration});
  }

  /// The newest event happened at this time if that is past, and otherwise it is still to come.
  void follow_past(Time time) {
    graph_.earliest_.back() = std::max(graph_.earliest_.back(), std::min(time, now_));
    if (time < now_) graph_.latest_.back() = std::min(graph_.latest_.back(), time);
  }

  void add_steps(const Job& job, std::span<const Timing> past) {
    const int steps = static_cast<int>(job.steps.size());
    const auto is_kept = [&](int step) { return !past.empty() && past[step].start < now_; };
    const auto is_limited = [&](int step) { return step + 1 < steps && job.steps[step].max_wait; };
    const auto is_simple = [&](int step) {
      return job.steps[step].options() == 1 && !is_kept(step) && !is_limited(step);
    };
    for (int index = 0; index < steps; ++index) {
      const Step& step = job.steps[index];
      if (index > 0 && is_simple(index - 1) && is_simple(index) &&
          job.steps[index - 1].machine == step.machine && store_before(step.machine) == Graph::kNone) {
        ++graph_.choices_.back().steps;
        graph_.stays_.back().duration += step.duration;
        continue;
      }
      options_.clear();
      for (int option = 0; option < step.options(); ++option)
        if (!is_kept(index) || option == past[index].option)
          options_.emplace_back(option, step.option(option));
      if (index > 0) add_wait(index);
      follow_past(is_kept(index) ? past[index].start : now_);
      begin_choice(index, 1);
      for (const auto& [number, option] : options_) {
        Stay& stay = add_stay(machine_for(option.machine), option.duration);
        stay.option = number;
        stay.setup = option.setup;
        if (is_limited(index)) stay.limit = std::min(option.duration + *step.max_wait, kNoBound);
        if (const auto row = rows_.find({option.machine, graph_.families_.back()}); row != rows_.end())
          stay.changeovers = row->second;
        if (is_kept(index)) stay.kept_unit = past[index].unit;
      }
      graph_.has_past_ |= is_kept(index);
      if (index + 1 < steps) follow_past(is_kept(index) ? past[index].leave : now_);
    }
    if (job.deadline) graph_.latest_.back() = *job.deadline;
  }

  /// A stay for each store that serves one of the options, and one for going straight on if that differs.
  void add_wait(int step) {
    std::vector<int> stores;
    bool may_continue = false;
    bool all_unlimited = true;
    for (const auto& [number, option] : options_) {
      const int store = store_before(option.machine);
      all_unlimited &= store == kUnlimitedStore;
      if (store == Graph::kNone) continue;
      may_continue |= graph_.stay_on(graph_.choices() - 1, machine_for(option.machine)) != Graph::kNone;
      if (std::ranges::find(stores, store) == stores.end()) stores.push_back(store);
    }
    if (stores.empty()) return;
    // A job that comes back to the machine that it left has waited for at least a tick.
    needs_single_ticks_ |= may_continue;
    begin_choice(step, 0);
    if (may_continue || !all_unlimited) add_stay(kNoStore, 0).limit = 0;
    for (const int store : stores) add_stay(store, 0);
  }

  template <typename Visitor>
  void for_each_time(Visitor visit) {
    const auto visit_finite = [&](Time& time) {
      if (time != kNoBound) visit(time);
    };
    for (Stay& stay : graph_.stays_)
      for (Time* time : {&stay.duration, &stay.setup, &stay.limit}) visit_finite(*time);
    for (Resource& resource : graph_.resources_) {
      visit(resource.clearance);
      for (DownTime& down : resource.down)
        for (Time* time : {&down.from, &down.to}) visit(*time);
    }
    for (auto& listed : graph_.changeovers_)
      for (auto& [family, time] : listed) visit(time);
    for (Penalty& penalty : graph_.penalties_) visit(penalty.due);
    std::ranges::for_each(graph_.earliest_, visit);
    std::ranges::for_each(graph_.latest_, visit_finite);
  }

  /// Units beyond these would stay empty. Those of the past keep their numbers through Stay::kept_unit.
  static int units_of_use(const std::vector<int>& stays) {
    return std::max(1, static_cast<int>(stays.size()));
  }

  void add_up_times() {
    const Time most = kMaxTotalTime / graph_.unit_;
    const auto add = [&](Time& sum, Time time) { sum = std::min(sum + std::min(time, kNoBound), kNoBound); };
    Time& horizon = graph_.horizon_ = std::ranges::max(graph_.earliest_);
    for (const Resource& resource : graph_.resources_)
      if (!resource.down.empty()) horizon = std::max(horizon, resource.down.back().to);
    for (Choice& choice : graph_.choices_) {
      choice.shortest = kNoBound;
      Time longest = choice.is_wait() && needs_single_ticks_ ? 1 : 0;
      for (int index = choice.first_stay; index < choice.end_stay; ++index) {
        const Stay& stay = graph_.stays_[index];
        Time setup = stay.setup;
        for (const auto& [family, time] : graph_.changeovers_before(index)) setup = std::max(setup, time);
        longest = std::max(longest, stay.duration + setup + graph_.resources_[stay.machine].clearance);
        choice.shortest = std::min(choice.shortest, stay.duration);
      }
      add(horizon, longest);
      graph_.total_time_ += choice.shortest;
    }
    if (horizon > most)
      throw InputError(
          fmt::format("the shop's times add up to more than the limit of {} ticks", kMaxTotalTime));
    Time sum = 0;
    for (const Penalty& penalty : graph_.penalties_)
      add(sum, penalty.weight > 0 && horizon - penalty.due > most / penalty.weight ? kNoBound
                                                                                   : penalty.at(horizon));
    if (sum > most)
      throw InputError(
          fmt::format("the {} could add up to more than the limit of {}; use smaller weights or a "
                      "coarser unit of time",
                      name_of(graph_.objective_), kMaxTotalTime));
  }

  bool is_plain() const {
    const auto is_bare = [](const Resource& resource) {
      return resource.units == 1 && !resource.is_store && !resource.has_gaps && resource.down.empty();
    };
    const auto is_free = [](const Stay& stay) { return stay.limit == kNoBound; };
    const auto is_lone_step = [&](const Choice& choice) {
      return !choice.is_wait() && choice.stays() == 1 && graph_.continued(choice.first_stay) == Graph::kNone;
    };
    return graph_.objective_ == Objective::makespan && now_ == 0 && std::ranges::max(graph_.earliest_) == 0 &&
           std::ranges::min(graph_.latest_) == kNoBound && std::ranges::all_of(graph_.stays_, is_free) &&
           std::all_of(graph_.resources_.begin(), graph_.resources_.end() - 2, is_bare) &&
           std::ranges::all_of(graph_.choices_, is_lone_step);
  }

  Graph& graph_;
  const Shop* shop_ = nullptr;
  Time now_ = 0;
  bool needs_single_ticks_ = false;
  std::unordered_map<int, int> numbers_;  // by the shop's machine, or below zero by its store
  std::unordered_map<std::string_view, int> families_;
  std::map<std::pair<int, int>, int> rows_;      // of changeovers, by the shop's machine and the next family
  std::vector<std::pair<int, Option>> options_;  // those that the step in hand may take
};

Graph::Graph(const Instance& instance, Swaps swaps, Objective objective, const std::optional<Past>& past)
    : swaps_(swaps == Swaps::allowed), objective_(objective), past_(past) {
  stays_.reserve(instance.operations());
  choices_.reserve(instance.operations());
  GraphBuilder builder(*this);
  builder.add_shop(instance, past);
  builder.finish();
}

Graph::Graph(const Graph& whole, std::span<const int> jobs) : swaps_(whole.swaps_), unit_(whole.unit_) {
  GraphBuilder builder(*this);
  for (const int job : jobs) {
    std::vector<int> stays(whole.route(job).size());
    std::iota(stays.begin(), stays.end(), whole.first_stay(job));
    builder.add_plain_job(whole, stays);
  }
  builder.finish();
}

Graph::Graph(const Graph& whole, std::span<const std::vector<int>> routes)
    : swaps_(whole.swaps_), unit_(whole.unit_) {
  GraphBuilder builder(*this);
  for (const std::vector<int>& route : routes) builder.add_plain_job(whole, route);
  builder.finish();
}

}  // namespace blockshop
