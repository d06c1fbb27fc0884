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

/// Looks for an order of tied stays that keeps the gaps and each job's route. Such an order is a Hamiltonian
/// path, so it is searched depth first. Stays that can stand in for each other are one kind, and the search
/// only counts how many of each kind it has taken.
class TieSearch {
 public:
  TieSearch(const Gaps& gaps, const UnitStay* before, Stays stays) : gaps_(gaps), before_(before) {
    if (before != nullptr) ++families_[gaps.family(*before)].stays;
    std::vector<Tie> ties;
    for (std::size_t index = 0; index < stays.size(); ++index) {
      const UnitStay& stay = stays[index];
      Family& family = families_[gaps.family(stay)];
      ++family.stays;
      family.has_setup |= stay.setup > 0;
      if (index == 0 || !are_tied(stays[index - 1], stay)) ties.emplace_back();
      ties.back()[stay.job].push_back(&stay);
    }
    const Tie none;
    for (std::size_t tie = 0; tie < ties.size(); ++tie)
      add_kinds(ties[tie], tie + 1 < ties.size() ? ties[tie + 1] : none);
  }

  bool finds_order() {
    std::vector<std::size_t> tries;  // by position in the path: how many kinds have been tried there
    for (std::size_t tried = 0; path_.size() < kinds_at_.size();) {
      // The kinds are tried in a circle from the last stay's family on, which needs no set-up.
      const auto [first, end] = kinds_at_[path_.size()];
      const std::size_t origin =
          path_.empty() || path_.back() < first ? first : kinds_[path_.back()].family_begin;
      std::optional<std::size_t> found;
      for (; !found && tried < end - first; ++tried)
        if (const std::size_t kind = first + (origin - first + tried) % (end - first); can_take(kind))
          found = kind;
      if (found) {
        ++kinds_[*found].taken;
        path_.push_back(*found);
        tries.push_back(tried);
        tried = !dead_ends_.empty() && dead_ends_.contains(state()) ? kinds_.size() : 0;
      } else if (path_.empty()) {
        return false;
      } else {
        dead_ends_.insert(state());
        --kinds_[path_.back()].taken;
        tried = tries.back();
        path_.pop_back();
        tries.pop_back();
      }
    }
    return true;
  }

 private:
  /// The stays of one job in one tie, in route order.
  using Chain = std::vector<const UnitStay*>;
  using Tie = std::map<int, Chain>;  // by job

  struct Family {
    int stays = 0;
    bool has_setup = false;
  };
  /// The stays at one position of chains that are alike.
  struct Kind {
    std::vector<const UnitStay*> stays;
    bool continues_chain;      ///< Each stay must wait for the one at its index in the kind before.
    std::size_t family_begin;  ///< The first kind of the same family in this tie.
    std::size_t taken = 0;
  };

  /// The families in which every chain begins with a set-up. Unless a changeover takes no time, such a family
  /// must be the first of its tie.
  std::set<std::string_view> families_to_set_up(const Tie& tie) const {
    std::set<std::string_view> families;
    for (const auto& [job, chain] : tie) families.insert(gaps_.family(*chain[0]));
    for (const auto& [job, chain] : tie)
      if (chain[0]->setup == 0) families.erase(gaps_.family(*chain[0]));
    return families;
  }

  /// Adds the kinds in the order that most likely works. A family that needs a set-up comes first, and one
  /// that could spare the next tie a set-up comes last. Within a family, stays with set-ups come first.
  void add_kinds(const Tie& tie, const Tie& next) {
    const std::set<std::string_view> early = families_to_set_up(tie);
    const std::set<std::string_view> late = families_to_set_up(next);
    using Setups = std::vector<Time>;
    std::map<std::pair<int, std::string_view>, std::map<Setups, std::vector<const Chain*>, std::greater<>>>
        alike;
    std::size_t stays = 0;
    for (const auto& [job, chain] : tie) {
      const std::string_view name = gaps_.family(*chain[0]);
      const Family& family = families_.at(name);
      const bool name_matters = gaps_.is_listed(name) || (family.stays > 1 && family.has_setup);
      const int rank = early.contains(name) ? 0 : late.contains(name) ? 2 : 1;
      // Only the first stay of a chain can follow a pause, so of later set-ups it only matters if there is
      // one.
      Setups setups;
      for (const UnitStay* stay : chain)
        setups.push_back(setups.empty() ? stay->setup : std::min<Time>(stay->setup, 1));
      alike[{rank, name_matters ? name : std::string_view()}][setups].push_back(&chain);
      stays += chain.size();
    }
    const std::size_t first = kinds_.size();
    for (const auto& [family, by_setups] : alike) {
      const std::size_t family_begin = kinds_.size();
      for (const auto& [setups, chains] : by_setups) {
        for (std::size_t position = 0; position < setups.size(); ++position) {
          kinds_.push_back({{}, position > 0, family_begin});
          for (const Chain* chain : chains) kinds_.back().stays.push_back((*chain)[position]);
        }
      }
    }
    kinds_at_.insert(kinds_at_.end(), stays, {first, kinds_.size()});
  }

  void spend(std::size_t work) {
    if ((work_ += work) > kMostOrderWork + kinds_at_.size())
      throw InputError(
          "the plan's set-ups cannot be checked: too many jobs pass a machine at one instant. Give the order "
          "of their moves in a column 'turn'");
  }

  bool can_take(std::size_t index) {
    spend(1);
    const Kind& kind = kinds_[index];
    if (kind.taken == (kind.continues_chain ? kinds_[index - 1].taken : kind.stays.size())) return false;
    const UnitStay* last =
        path_.empty() ? before_ : kinds_[path_.back()].stays[kinds_[path_.back()].taken - 1];
    return gaps_.allow(last, *kind.stays[kind.taken]);
  }

  /// All that the rest of the search depends on: the last kind, and how many of each kind of its tie are
  /// taken.
  std::vector<std::size_t> state() {
    const auto [first, end] = kinds_at_[path_.size() - 1];
    spend(end - first + 20);
    std::vector<std::size_t> counts{path_.back()};
    for (std::size_t kind = first; kind < end; ++kind) counts.push_back(kinds_[kind].taken);
    return counts;
  }

  const Gaps& gaps_;
  const UnitStay* before_;
  std::map<std::string_view, Family> families_;
  std::vector<Kind> kinds_;
  std::vector<std::pair<std::size_t, std::size_t>>
      kinds_at_;  // by position in the path: the kinds of its tie
  std::vector<std::size_t> path_;
  std::set<std::vector<std::size_t>> dead_ends_;
  std::size_t work_ = 0;
};

/// Checks a run of ties that ends with a stay without a tie, or with the unit's last stay. The order of the
/// ties thus matters to no stay after the run.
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
