#include <algorithm>
#include <map>
#include <set>

#include "io/shops/tabular/rules/shop_draft.hpp"
#include "io/tables/heading_words.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

constexpr std::size_t kMostChangeovers = 1'000'000;

/// A changeover as a table states it.
struct ListedChangeover {
  SideTable* side;
  int row;
  std::string_view machines;
  std::string_view from;
  std::string_view to;
  Cell time;
};

class ChangeoverTables {
 public:
  explicit ChangeoverTables(ShopDraft& draft) : draft_(draft), shop_(draft.shop()), index_(shop_) {}

  void read(const std::vector<SideTable*>& tables) {
    for (SideTable* side : tables) {
      side->is_used = side->table.rows().empty();
      if (draft_.ignores("changeovers") || side->is_used) continue;
      if (side->kind == TableKind::changeovers)
        list_rows(*side);
      else
        list_square(*side);
    }
    find_families();
    // A row that names both families prevails over one for any.
    std::ranges::stable_sort(listed_, {}, [&](const ListedChangeover& listed) {
      return (is_any_family(listed.from) ? 1 : 0) + (is_any_family(listed.to) ? 1 : 0);
    });
    for (const ListedChangeover& listed : listed_)
      for (const std::string_view from : families_called(listed.from))
        for (const std::string_view to : families_called(listed.to)) add(listed, from, to);
    for (const SideTable* side : tables)
      if (!side->is_used && !draft_.ignores("changeovers"))
        side->table.source().note(
            0,
            "no changeover is between the families of two jobs, on a machine of the steps; a column headed "
            "'Family' gives jobs theirs");
    if (!times_.empty() && !unknown_.empty())
      draft_.source.note(0, "changeovers name what no job or step has: {}",
                         list_of({unknown_.begin(), unknown_.end()}));
    give_to_machines();
  }

 private:
  void list(const ListedChangeover& listed) {
    const Table& table = listed.side->table;
    table.source().limit(table.grid().line(listed.row), listed_.size() + 1, kMostChangeovers, "changeovers");
    listed_.push_back(listed);
  }

  void list_rows(SideTable& side) {
    Table& table = side.table;
    const int from = table.take(Role::from, "from");
    const int to = table.take(Role::to, "to");
    int time = table.take(Role::setup, "time");
    if (time < 0) time = table.take(Role::duration, "time");
    int machine = index_.take_column(table);
    if (machine < 0) machine = table.take(Role::machine, "machine");
    const DurationColumn times(table.grid(), time < 0 ? -1 : table.heading_row(), time);
    table.take(times.column_of_time_units(), "unit");
    const std::string_view own = machine_named_by(side, {});
    for (const int row : table.rows()) {
      const auto text = [&](int column) { return table.cell(row, column).text; };
      if (text(from).empty() || text(to).empty()) table.fail(row, "a changeover needs both of its families");
      list({&side, row, machine < 0 ? own : text(machine), text(from), text(to), times.cell(row)});
    }
  }

  /// A row is the family before, and a column the one after, unless the corner has them the other way round.
  void list_square(SideTable& side) {
    Table& table = side.table;
    const Grid& grid = table.grid();
    const int corner = find_corner(grid, table.heading_row());
    const std::string_view label = table.heading(corner);
    const int machine = rank_as(table.heading(corner - 1), Role::machine) > 0 ? corner - 1 : -1;
    const bool is_turned = rank_as(label.substr(0, label.find_first_of("\\/")), Role::to) == 1;
    const std::string_view title =
        table.heading_row() > 0 ? grid.text(table.heading_row() - 1, grid.width(table.heading_row() - 1) - 1)
                                : "";
    std::string_view time_unit;
    for (const std::string_view text : {side.name, title, label})
      if (!time_unit_in(text).empty()) time_unit = time_unit_in(text);
    const std::string_view own = machine_named_by(side, {label, title});
    if (own.empty() && machine < 0 && !label.empty() && !names_another_field(label) &&
        label.find_first_of("\\/") == std::string_view::npos && !mentions(label, Word::setup) &&
        rank_as(label, Role::from) == 0)
      table.source().note(table.line(),
                          "{} is no machine of the steps, so these changeovers hold for all machines",
                          quote(label));
    table.take(machine, "machine");
    table.take(corner, is_turned ? "to" : "from");
    for (int column = corner + 1; column < table.width(); ++column)
      table.take(column, is_turned ? "from" : "to");
    for (const int row : table.rows()) {
      const std::string_view family = grid.text(row, corner);
      for (int column = corner + 1; column < grid.width(row); ++column) {
        Cell time = grid.cell(row, column);
        const std::string_view other = table.heading(column);
        if (states_nothing(time.text) || label_key(family) == label_key(other)) continue;
        if (time.time_unit.empty()) time.time_unit = time_unit;
        list({&side, row, machine < 0 ? own : table.cell(row, machine).text, is_turned ? other : family,
              is_turned ? family : other, time});
      }
    }
  }

  /// The machine that a title such as "Changeovers Paint" names. Empty means all machines.
  std::string_view machine_named_by(const SideTable& side, std::vector<std::string_view> texts) const {
    texts.push_back(side.name);
    for (std::string_view text : texts) {
      text = text.substr(0, kMaxLabelBytes);
      if (const std::size_t bracket = text.find('(');
          bracket != std::string_view::npos && !time_unit_in(text.substr(bracket)).empty())
        text = text.substr(0, bracket);
      // "Sheet 1" and "Changeovers 2" do not name the machines 1 and 2.
      const auto is_machine = [&](std::string_view part) {
        return !is_number(part) && index_.find(part) >= 0;
      };
      if (is_machine(text)) return text;
      for (std::size_t cut = 0; (cut = text.find_first_of(" _-:", cut + 1)) != std::string_view::npos;)
        for (const std::string_view part : {text.substr(cut + 1), text.substr(0, cut)})
          if (is_machine(part)) return part;
    }
    return {};
  }

  /// Changeovers between products make each product a family.
  void find_families() {
    std::vector<Job>& jobs = shop_.jobs;
    std::set<std::string> named;
    for (const ListedChangeover& listed : listed_)
      named.insert({label_key(listed.from), label_key(listed.to)});
    const auto is_named = [&](const std::string& label) { return named.contains(label_key(label)); };
    const bool are_products =
        std::ranges::none_of(
            jobs, [&](const Job& job) { return is_named(job.family.empty() ? job.label : job.family); }) &&
        std::ranges::all_of(jobs, &std::string::empty, &Job::family) &&
        std::ranges::any_of(draft_.products, is_named);
    if (are_products) {
      draft_.source.note(0, "the changeovers are between products, so each job's family is its product");
      for (std::size_t job = 0; job < jobs.size(); ++job) jobs[job].family = draft_.products[job];
    }
    for (const Job& job : jobs) all_families_.insert(job.family.empty() ? job.label : job.family);
    for (const bool exactly : {true, false})
      for (const Job& job : jobs)
        if (const std::string& family = job.family.empty() ? job.label : job.family; is_named(family))
          families_.emplace(exactly ? family : label_key(family), family);
  }

  bool is_any_family(std::string_view text) const {
    return !families_.contains(label_key(text)) &&
           (text == "*" || (!contains(text, " ") && mentions(text, Word::any)));
  }

  std::vector<std::string_view> families_called(std::string_view text) {
    if (is_any_family(text)) return {all_families_.begin(), all_families_.end()};
    auto found = families_.find(std::string(text));
    if (found == families_.end()) found = families_.find(label_key(text));
    if (found != families_.end()) return {found->second};
    unknown_.insert(quote(text));
    return {};
  }

  void add(const ListedChangeover& listed, std::string_view from, std::string_view to) {
    const Table& table = listed.side->table;
    const bool is_general = is_any_family(listed.from) || is_any_family(listed.to);
    if (is_general)
      table.source().limit(table.grid().line(listed.row), ++spelt_out_, kMostChangeovers, "changeovers");
    if (is_general && from == to) return;
    const std::vector<int> machines = index_.find_all(listed.machines);
    if (machines.empty()) unknown_.insert(quote(listed.machines));
    if (machines.empty()) return;
    listed.side->is_used = true;
    const Number time = draft_.cells.length(table, listed.row, listed.time, "changeover time", Rounding::up);
    for (const int machine : machines) {
      const auto [entry, is_new] = times_[machine].try_emplace(
          {from, to}, StatedTime{time, &table.source(), table.grid().line(listed.row), listed.time.text});
      if (const Number& other = std::get<Number>(entry->second.value);
          !is_general && (other.digits != time.digits || other.decimals != time.decimals))
        table.fail(listed.row, "the changeover from {} to {} is listed twice", quote(from), quote(to));
      table.source().limit(table.grid().line(listed.row), kept_ += is_new, kMostChangeovers, "changeovers");
    }
  }

  /// A machine's own changeover prevails over one for all.
  void give_to_machines() {
    if (times_.empty()) return;
    std::size_t count = 0;
    std::size_t bytes = 0;
    for (int index = 0; index < std::ssize(shop_.machines); ++index) {
      Times times = times_.contains(index) ? std::move(times_[index]) : Times{};
      if (const auto all = times_.find(MachineIndex::kAll); all != times_.end())
        times.insert(all->second.begin(), all->second.end());
      draft_.source.limit(0, count += times.size(), kMostChangeovers, "changeovers");
      std::vector<Changeover>& changeovers = shop_.machines[index].changeovers;
      changeovers.reserve(times.size());
      for (const auto& [families, time] : times) {
        draft_.source.limit(0, bytes += families.first.size() + families.second.size(), kMaxFileBytes,
                            "bytes of text");
        changeovers.push_back({std::string(families.first), std::string(families.second)});
        draft_.times.add(time, StatedTimes::Kind::length, changeovers.back().time);
      }
    }
  }

  using Times = std::map<std::pair<std::string_view, std::string_view>, StatedTime>;

  ShopDraft& draft_;
  Shop& shop_;
  MachineIndex index_;
  std::vector<ListedChangeover> listed_;
  std::unordered_map<std::string, std::string_view> families_;  ///< As the jobs spell them, also by key.
  std::set<std::string_view> all_families_;
  std::set<std::string> unknown_;
  std::map<int, Times> times_;  ///< The changeover times of each machine.
  std::size_t kept_ = 0;
  std::size_t spelt_out_ = 0;
};

/// Orders of one product are families of their own unless a column says otherwise, which is easy to miss.
void note_separate_families(const ShopDraft& draft) {
  const std::vector<Job>& jobs = draft.routes.shop.jobs;
  const auto needs_family = [](const Job& job) {
    return job.family.empty() &&
           std::ranges::any_of(job.steps, [](const Step& step) { return step.setup > 0; });
  };
  if (std::set(draft.products.begin(), draft.products.end()).size() < draft.products.size() &&
      std::ranges::any_of(jobs, needs_family) && !draft.ignores("family"))
    draft.source.note(0,
                      "each order has set-ups of its own, also after one of the same product; a column "
                      "'Family' lets orders share them");
}

}  // namespace

void read_changeovers(ShopDraft& draft) {
  const std::vector<SideTable*> tables =
      draft.tables_of({TableKind::changeovers, TableKind::changeover_square});
  if (!tables.empty()) ChangeoverTables(draft).read(tables);
  note_separate_families(draft);
}

}  // namespace blockshop::io
