#include "checker/gaps.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>

#include "blockshop/error.hpp"

namespace blockshop {
namespace {

using Stays = std::span<const UnitStay>;

constexpr std::size_t kMostOrderWork = 10'000'000;

bool are_tied(const UnitStay& a, const UnitStay& b) {
  return a.unit == b.unit && a.start == b.start && a.leave == b.leave;
}

class Gaps {
 public:
  Gaps(const Shop& shop, int machine) : shop_(shop), machine_(shop.machines[machine]) {
    for (const auto& [from, to, time] : machine_.changeovers) {
      changeovers_[{from, to}] = time;
      listed_families_.insert({from, to});
    }
  }

  std::string_view family(const UnitStay& stay) const {
    const Job& job = shop_.jobs[stay.job];
    return job.family.empty() ? job.label : job.family;
  }
  bool is_listed(std::string_view family) const { return listed_families_.contains(family); }

  /// `before` is null for the first stay on a unit.
  bool allow(const UnitStay* before, const UnitStay& stay) const {
    if (before == nullptr) return stay.start >= stay.setup;
    return stay.start - before->leave >= machine_.clearance + change(*before, stay);
  }

  std::string describe(const UnitStay* before, const UnitStay& stay) const {
    const Wording words(shop_);
    const std::string entry = fmt::format("{}: job {} enters at {}", words.unit(stay.machine, stay.unit),
                                          shop_.jobs[stay.job].label, words.start(stay.start));
    if (before == nullptr)
      return fmt::format("{} as the first, but its set-up takes {}", entry, words.length(stay.setup));
    std::string needs;
    if (machine_.clearance > 0) needs = "a clearance of " + words.length(machine_.clearance);
    if (const Time time = change(*before, stay); time > 0) {
      needs += needs.empty() ? "" : " and ";
      needs += changeovers_.contains({family(*before), family(stay)})
                   ? fmt::format("a changeover of {} from {} to {}", words.length(time), family(*before),
                                 family(stay))
                   : "a set-up of " + words.length(time);
    }
    return fmt::format("{}, but job {} leaves at {} and there must be {} between them", entry,
                       shop_.jobs[before->job].label, words.end(before->leave), needs);
  }

 private:
  Time change(const UnitStay& before, const UnitStay& stay) const {
    if (changeovers_.empty() && stay.setup == 0) return 0;
    if (family(before) == family(stay)) return 0;
    const auto listed = changeovers_.find({family(before), family(stay)});
    return listed == changeovers_.end() ? stay.setup : listed->second;
  }

  const Shop& shop_;
  const Machine& machine_;
  std::map<std::pair<std::string_view, std::string_view>, Time> changeovers_;
  std::set<std::string_view> listed_families_;
};

/// Looks for an order of tied stays that keeps the gaps. That is a Hamiltonian path, so it is searched depth
/// first, without telling apart stays that have the same gaps.
class TieSearch {
 public:
  TieSearch(const Gaps& gaps, const UnitStay* before, Stays stays) : gaps_(gaps), before_(before) {
    std::map<std::string_view, int> members;
    if (before != nullptr) ++members[gaps.family(*before)];
    for (const UnitStay& stay : stays) ++members[gaps.family(stay)];
    for (std::size_t first = 0, end = 0; first < stays.size(); first = end) {
      std::map<std::pair<Time, std::string_view>, std::vector<const UnitStay*>, std::greater<>> alike;
      for (; end < stays.size() && are_tied(stays[first], stays[end]); ++end) {
        const std::string_view family = gaps.family(stays[end]);
        const bool matters = members[family] > 1 || gaps.is_listed(family);
        alike[{stays[end].setup, matters ? family : std::string_view()}].push_back(&stays[end]);
      }
      kinds_at_.insert(kinds_at_.end(), end - first, {kinds_.size(), kinds_.size() + alike.size()});
      for (auto& [key, kind] : alike) kinds_.push_back(std::move(kind));
    }
    taken_.resize(kinds_.size());
  }

  bool finds_order() {
    for (std::size_t kind = 0; path_.size() < kinds_at_.size();) {
      const auto [first, end] = kinds_at_[path_.size()];
      kind = std::max(kind, first);
      while (kind < end && !can_take(kind)) ++kind;
      if (kind < end) {
        ++taken_[kind];
        path_.push_back(kind);
        kind = !dead_ends_.empty() && dead_ends_.contains(state()) ? kinds_.size() : 0;
      } else if (path_.empty()) {
        return false;
      } else {
        dead_ends_.insert(state());
        --taken_[path_.back()];
        kind = path_.back() + 1;
        path_.pop_back();
      }
    }
    return true;
  }

 private:
  void spend(std::size_t work) {
    if ((work_ += work) > kMostOrderWork + kinds_at_.size())
      throw InputError(
          "the plan's set-ups cannot be checked: too many jobs pass a machine at one instant. Give the order "
          "of their moves in a column 'turn'");
  }

  bool can_take(std::size_t kind) {
    spend(1);
    if (taken_[kind] == kinds_[kind].size()) return false;
    const UnitStay* last = path_.empty() ? before_ : kinds_[path_.back()][taken_[path_.back()] - 1];
    return gaps_.allow(last, *kinds_[kind][taken_[kind]]);
  }

  /// The last kind, and how many of each kind of its instant are taken.
  std::vector<std::size_t> state() {
    const auto [first, end] = kinds_at_[path_.size() - 1];
    spend(end - first + 20);
    std::vector<std::size_t> counts(taken_.data() + first, taken_.data() + end);
    counts.push_back(path_.back());
    return counts;
  }

  const Gaps& gaps_;
  const UnitStay* before_;
  std::vector<std::vector<const UnitStay*>> kinds_;
  std::vector<std::pair<std::size_t, std::size_t>> kinds_at_;  // by position: those of its instant
  std::vector<std::size_t> taken_;                             // by kind
  std::vector<std::size_t> path_;
  std::set<std::vector<std::size_t>> dead_ends_;
  std::size_t work_ = 0;
};

/// The stays are ties, up to one that has no tie. So their order matters to no later stay.
Violation check_run(const Gaps& gaps, const UnitStay* before, Stays run) {
  for (std::size_t index = 0; index < run.size(); ++index) {
    const UnitStay* last = index == 0 ? before : &run[index - 1];
    if (gaps.allow(last, run[index])) continue;
    if (run.size() == 1) return gaps.describe(last, run[index]);
    if (TieSearch(gaps, before, run).finds_order()) break;
    return gaps.describe(last, run[index]) + ", and no other order of the steps of no length works";
  }
  return std::nullopt;
}

}  // namespace

Violation check_gaps(const Shop& shop, Stays stays) {
  const Gaps gaps(shop, stays[0].machine);
  std::size_t first = 0;
  for (std::size_t last = 0; last < stays.size(); ++last) {
    const bool ends_unit = last + 1 == stays.size() || stays[last + 1].unit != stays[last].unit;
    if (!ends_unit &&
        (are_tied(stays[last], stays[last + 1]) || (last > 0 && are_tied(stays[last - 1], stays[last]))))
      continue;
    const bool starts_unit = first == 0 || stays[first - 1].unit != stays[first].unit;
    if (Violation violation = check_run(gaps, starts_unit ? nullptr : &stays[first - 1],
                                        stays.subspan(first, last + 1 - first)))
      return violation;
    first = last + 1;
  }
  return std::nullopt;
}

}  // namespace blockshop
