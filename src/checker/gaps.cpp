#include "checker/gaps.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>
#include <utility>

#include "blockshop/error.hpp"

namespace blockshop {
namespace {

using Stays = std::span<const UnitStay>;

constexpr std::size_t kMostOrderWork = 10'000'000;
constexpr std::size_t kOrderWorkPerStay = 100;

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
  bool has_clearance() const { return machine_.clearance > 0; }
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

/// Looks for an order of tied stays that keeps the gaps and each job's route.
///
/// Within a tie there is no time for a set-up, and a family needs none after itself. So only the changes of
/// family count: a tie has an order if some walk from family to family reaches them all, where each change
/// uses up a stay that needs no time there. The other stays can then join any visit to their family that
/// their routes allow. This includes the Hamiltonian path problem, so the walk is searched depth first,
/// through one tie after another.
class TieSearch {
 public:
  TieSearch(const Gaps& gaps, const UnitStay* before, Stays stays)
      : gaps_(gaps), before_(before), work_left_(kMostOrderWork + kOrderWorkPerStay * stays.size()) {
    std::vector<Chains> chains;
    for (std::size_t index = 0; index < stays.size(); ++index) {
      if (index == 0 || !are_tied(stays[index - 1], stays[index])) chains.emplace_back();
      chains.back()[stays[index].job].push_back(&stays[index]);
    }
    chains.emplace_back();
    for (std::size_t tie = 0; tie + 1 < chains.size(); ++tie)
      ties_.push_back(tie_of(chains[tie], chains[tie + 1]));
  }

  bool finds_order() {
    std::vector<Change> walk{{.tie = 0, .stay = before_}};
    while (!walk.empty()) {
      Change& change = walk.back();
      Tie& tie = ties_[change.tie];
      if (tie.unvisited == 0 && !std::exchange(tie.families[change.family].has_been_last, true)) {
        if (change.tie + 1 == ties_.size()) return true;
        walk.push_back({.tie = change.tie + 1, .stay = change.stay});
      } else if (const std::optional<Change> next = next_change(change)) {
        walk.push_back(*next);
      } else {
        undo(change);
        walk.pop_back();
        has_backtracked_ = true;
      }
    }
    return false;
  }

 private:
  static constexpr int kNone = -1;

  /// By job: its chain, which is its stays in one tie, in route order.
  using Chains = std::map<int, std::vector<const UnitStay*>>;

  /// The stays at one position of chains that can stand in for each other. A chain's kinds are in a row.
  struct Kind {
    const UnitStay* example;
    int family;
    bool begins_chain;
    int stays;
    int used = 0;
  };
  struct Family {
    int visits = 0;
    bool has_been_last = false;  ///< The walk has already gone on from this family to the next tie.
  };
  struct Tie {
    std::vector<Family> families;
    std::vector<Kind> kinds;
    int unvisited = 0;
    /// By the current family and the families visited: each Kind::used with which the walk has been there.
    std::map<std::pair<int, std::vector<bool>>, std::vector<std::vector<int>>> seen;
  };
  /// A step of the walk, which uses up a stay of each kind from `first_kind` to `last_kind`. A step without a
  /// family begins a tie.
  struct Change {
    std::size_t tie;
    const UnitStay* stay;
    int family = kNone;
    int first_kind = 0;
    int last_kind = kNone;
    std::size_t tried = 0;  ///< How many changes from here have been tried.
  };

  /// The families that have a chain which begins with a set-up, or those that have one which does not.
  std::set<std::string_view> families_of(const Chains& chains, bool with_setup) const {
    std::set<std::string_view> families;
    for (const auto& [job, chain] : chains)
      if ((chain[0]->setup > 0) == with_setup) families.insert(gaps_.family(*chain[0]));
    return families;
  }

  /// Lists the kinds in the order that most likely works. A family that needs a set-up comes first, and one
  /// that could spare the next tie a set-up comes last. Within a family, stays with set-ups are used up
  /// first.
  Tie tie_of(const Chains& chains, const Chains& next) const {
    const auto with_setup = families_of(chains, true);
    const auto without_setup = families_of(chains, false);
    const auto wanted_next = families_of(next, true);
    using Setups = std::vector<Time>;
    std::map<std::pair<int, std::string_view>, std::map<Setups, std::vector<int>, std::greater<>>> alike;
    for (const auto& [job, chain] : chains) {
      const std::string_view name = gaps_.family(*chain[0]);
      const int rank = !without_setup.contains(name) ? 0 : wanted_next.contains(name) ? 2 : 1;
      // Families whose jobs can follow any other, and that no other depends on, count as one.
      const bool matters = gaps_.is_listed(name) || with_setup.contains(name) || wanted_next.contains(name);
      // Only a chain's first stay can follow a pause. For the others, all set-ups are equally too long.
      Setups setups;
      for (const UnitStay* stay : chain)
        setups.push_back(setups.empty() ? stay->setup : std::min<Time>(stay->setup, 1));
      alike[{rank, matters ? name : std::string_view()}][setups].push_back(job);
    }
    Tie tie;
    for (const auto& [family, by_setups] : alike) {
      for (const auto& [setups, jobs] : by_setups)
        for (const UnitStay* stay : chains.at(jobs[0]))
          tie.kinds.push_back(
              {stay, tie.unvisited, stay == chains.at(jobs[0])[0], static_cast<int>(jobs.size())});
      tie.families.emplace_back();
      ++tie.unvisited;
    }
    return tie;
  }

  void spend(std::size_t work) {
    if (work > work_left_)
      throw InputError(
          "the plan's set-ups cannot be checked: too many jobs pass a machine at one instant. Give the order "
          "of their moves in a column 'turn'");
    work_left_ -= work;
  }

  /// A stay later in its chain can only begin a visit if its family has had one, which takes the earlier
  /// stays.
  bool can_change(const Tie& tie, const UnitStay* from, const Kind& kind) const {
    return kind.used < kind.stays && (kind.begins_chain || tie.families[kind.family].visits > 0) &&
           gaps_.allow(from, *kind.example);
  }

  /// Makes the next change from `from` that is worth trying. Families that have had no visit are tried first.
  std::optional<Change> next_change(Change& from) {
    Tie& tie = ties_[from.tie];
    const std::size_t kinds = tie.kinds.size();
    if (has_backtracked_ && from.family != kNone && !could_finish(from)) return std::nullopt;
    while (from.tried < 2 * kinds) {
      spend(1);
      const bool wants_unvisited = from.tried < kinds;
      const auto index = static_cast<int>(from.tried++ % kinds);
      const Kind& kind = tie.kinds[index];
      Family& family = tie.families[kind.family];
      if ((family.visits == 0) != wants_unvisited || kind.family == from.family ||
          !can_change(tie, from.stay, kind))
        continue;
      Change change{from.tie, kind.example, kind.family, index, index};
      while (!tie.kinds[change.first_kind].begins_chain && tie.kinds[change.first_kind - 1].used == kind.used)
        --change.first_kind;
      for (int used = change.first_kind; used <= index; ++used) ++tie.kinds[used].used;
      if (family.visits++ == 0) --tie.unvisited;
      if (is_new(change)) return change;
      undo(change);
    }
    return std::nullopt;
  }

  void undo(const Change& change) {
    Tie& tie = ties_[change.tie];
    for (int used = change.first_kind; used <= change.last_kind; ++used) --tie.kinds[used].used;
    if (change.family != kNone && --tie.families[change.family].visits == 0) ++tie.unvisited;
  }

  /// False if the walk has been at this family before, with the same families visited and no more stays used
  /// up.
  bool is_new(const Change& change) {
    Tie& tie = ties_[change.tie];
    std::vector<bool> visited;
    std::vector<int> used;
    visited.reserve(tie.families.size());
    used.reserve(tie.kinds.size());
    for (const Family& family : tie.families) visited.push_back(family.visits > 0);
    for (const Kind& kind : tie.kinds) used.push_back(kind.used);
    std::vector<std::vector<int>>& earlier = tie.seen[{change.family, std::move(visited)}];
    spend(20 + earlier.size() + used.size());
    for (const std::vector<int>& other : earlier)
      if (std::ranges::equal(other, used, std::less_equal<>())) return false;
    earlier.push_back(std::move(used));
    return true;
  }

  /// Whether the walk can still reach each unvisited family, and one that is new as the last of the tie.
  bool could_finish(const Change& from) {
    const Tie& tie = ties_[from.tie];
    std::vector<bool> is_reached(tie.families.size());
    std::vector<const UnitStay*> open{from.stay};
    int unvisited = tie.unvisited;
    bool has_last = false;
    while (!open.empty() && (unvisited > 0 || !has_last)) {
      const UnitStay* stay = open.back();
      open.pop_back();
      spend(tie.kinds.size());
      for (const Kind& kind : tie.kinds) {
        if (is_reached[kind.family] || gaps_.family(*stay) == gaps_.family(*kind.example) ||
            !can_change(tie, stay, kind))
          continue;
        const Family& family = tie.families[kind.family];
        is_reached[kind.family] = true;
        open.push_back(kind.example);
        unvisited -= family.visits == 0 ? 1 : 0;
        has_last |= !family.has_been_last;
      }
    }
    return unvisited == 0 && has_last;
  }

  const Gaps& gaps_;
  const UnitStay* before_;
  std::vector<Tie> ties_;
  std::size_t work_left_;
  bool has_backtracked_ = false;
};

/// Checks a run of ties that ends with a stay without a tie, or with the unit's last stay. The order of the
/// ties thus matters to no stay after the run.
Violation check_run(const Gaps& gaps, const UnitStay* before, Stays run) {
  for (std::size_t index = 0; index < run.size(); ++index) {
    const UnitStay* last = index == 0 ? before : &run[index - 1];
    if (gaps.allow(last, run[index])) continue;
    if (run.size() == 1) return gaps.describe(last, run[index]);
    // A clearance leaves no room for any tie.
    if (!gaps.has_clearance() && TieSearch(gaps, before, run).finds_order()) break;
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
