// Joins the tables of orders to the routes.
#include <algorithm>
#include <unordered_map>

#include "io/shops/tabular/rules/shop_draft.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

constexpr int kMostKeysTried = 50;
constexpr std::size_t kRowsToMatch = 2'000;

/// Finds a job by its label: as it is spelt, or else nearly so.
class JobIndex {
 public:
  explicit JobIndex(const std::vector<Job>& jobs) {
    for (int job = 0; job < std::ssize(jobs); ++job) by_label_.emplace(jobs[job].label, job);
    for (int job = 0; job < std::ssize(jobs); ++job) by_label_.emplace(label_key(jobs[job].label), job);
  }

  /// The job with that label, or -1.
  int find(std::string_view label) const {
    auto found = by_label_.find(std::string(label));
    if (found == by_label_.end()) found = by_label_.find(label_key(label));
    return found == by_label_.end() ? -1 : found->second;
  }

 private:
  std::unordered_map<std::string, int> by_label_;
};

/// A table of orders, and the columns by which its rows name jobs.
struct OrderTable {
  SideTable* side;
  int key = -1;                   ///< Names a route.
  int order = -1;                 ///< Names the order, if that is another column.
  int product = -1;               ///< Names the product, if that is another column.
  bool is_keyed_by_both = false;  ///< The routes are called "17 Axle".

  Table& table() const { return side->table; }
  std::string_view text(int row, int column) const { return table().cell(row, column).text; }
  std::string key_text(int row) const {
    return is_keyed_by_both ? fmt::format("{} {}", text(row, key), text(row, product))
                            : std::string(text(row, key));
  }
};

bool names_product(const Table& table, int column) {
  return rank_as(table.heading(column), Role::product) > 0;
}

int count_matches(const OrderTable& orders, const JobIndex& routes) {
  const std::vector<int>& rows = orders.table().rows();
  return static_cast<int>(
      std::ranges::count_if(std::span(rows).first(std::min(rows.size(), kRowsToMatch)),
                            [&](int row) { return routes.find(orders.key_text(row)) >= 0; }));
}

bool repeats(const Table& table, int column) {
  std::unordered_set<std::string_view> seen;
  return !std::ranges::all_of(table.rows(),
                              [&](int row) { return seen.insert(table.cell(row, column).text).second; });
}

/// The key is the column that holds the routes' labels. Numbers of orders and of products may be alike, so
/// a heading like that of the routes counts for more.
OrderTable find_keys(SideTable& side, const JobIndex& routes, const Routes& steps) {
  const Table& table = side.table;
  const bool are_products =
      !steps.table || steps.job_column < 0 || names_product(*steps.table, steps.job_column);
  const std::string routes_heading = steps.table ? heading_key(steps.table->heading(steps.job_column)) : "";
  std::vector<int> orders;
  int product = -1;
  OrderTable best{&side};
  std::tuple<bool, int, int> best_score;
  for (int column = 0; column < std::min(table.width(), kMostKeysTried); ++column) {
    const std::string_view heading = table.heading(column);
    const bool is_product = names_product(table, column);
    const bool is_label = rank_as(heading, Role::job) > 0 || rank_as(heading, Role::name) > 0;
    const bool is_alike = !routes_heading.empty() && heading_key(heading) == routes_heading;
    if (!is_label && !is_alike && (names_another_field(heading) || table.mostly(column, is_duration)))
      continue;
    if (is_product && product < 0) product = column;
    if (is_label && !is_product && rank_as(heading, Role::size_of_lot) == 0) orders.push_back(column);
    const int matches = count_matches({&side, column}, routes);
    const bool matches_all =
        !are_products && matches == static_cast<int>(std::min(table.rows().size(), kRowsToMatch));
    const std::tuple score{matches_all,
                           is_alike                                 ? 2
                           : is_label && is_product == are_products ? 1
                                                                    : 0,
                           matches};
    if (matches == 0 || score <= best_score) continue;
    best.key = column;
    best_score = score;
  }
  if (orders.empty() && table.find(Role::size_of_lot) >= 0 &&
      !table.mostly(table.find(Role::size_of_lot), is_duration))
    orders.push_back(table.find(Role::size_of_lot));
  std::ranges::stable_sort(orders, {}, [&](int column) {
    const int rank = rank_as(table.heading(column), Role::job);
    return rank > 0 ? rank : kRankOfWeakWord;
  });
  if (const OrderTable both{&side, orders.empty() ? -1 : orders[0], -1, product, true};
      best.key < 0 && both.key >= 0 && product >= 0 && count_matches(both, routes) > 0)
    return both;
  const bool is_key_an_order = std::ranges::count(orders, best.key) > 0 &&
                               (product >= 0 || (orders[0] == best.key && !repeats(table, best.key)));
  std::erase(orders, best.key);
  // Beside a product's number, "Name" is the product's.
  if (!is_key_an_order && !orders.empty() &&
      (rank_as(table.heading(orders[0]), Role::job) > 0 || orders[0] < best.key))
    best.order = orders[0];
  if (is_key_an_order) best.product = product;
  return best;
}

/// Whether the table lists orders. Without a column of orders it still does, if it says how many of a product
/// are wanted, or when.
bool orders_products(const OrderTable& orders) {
  const Table& table = orders.table();
  return names_product(table, orders.key) &&
         std::ranges::any_of(std::initializer_list<Role>{Role::quantity, Role::copies, Role::release,
                                                         Role::due, Role::deadline},
                             [&](Role role) { return table.find(role) >= 0; });
}

int route_of(const OrderTable& orders, int row, const JobIndex& routes) {
  const std::string key = orders.key_text(row);
  const int route = routes.find(key);
  const std::string_view what =
      orders.order >= 0 || names_product(orders.table(), orders.key) ? "product" : "job";
  if (states_nothing(key) && route < 0) orders.table().fail(row, "the {} is missing", what);
  if (const std::string error = cell_error(key); !error.empty())
    orders.table().fail(row, "the {} {}", what, error);
  if (route < 0)
    orders.table().fail(row, "the {} {} has no steps; add them, or remove this row", what, quote(key));
  return route;
}

class OrderJoiner {
 public:
  explicit OrderJoiner(ShopDraft& draft) : draft_(draft), index_(draft.shop().jobs) {}

  std::vector<JobRows> join() && {
    std::vector<OrderTable> tables;
    for (SideTable* side : draft_.tables_of({TableKind::orders})) {
      const OrderTable orders = find_keys(*side, index_, draft_.routes);
      side->is_used = orders.key >= 0 && !draft_.ignores("orders");
      if (side->is_used)
        tables.push_back(orders);
      else if (!draft_.ignores("orders"))
        refuse_if_orders(*side);
    }
    const bool has_order_column =
        std::ranges::any_of(tables, [](const OrderTable& one) { return one.order >= 0; });
    const auto others = std::stable_partition(tables.begin(), tables.end(), [&](const OrderTable& one) {
      return has_order_column ? one.order >= 0 : orders_products(one);
    });
    for (const OrderTable& orders : std::span(tables.begin(), others)) add_orders(orders);
    if (others != tables.begin()) replace_routes();
    for (const OrderTable& details : std::span(others, tables.end())) add_details(details);
    if (draft_.routes.table) add_steps_rows();
    return std::move(job_rows_);
  }

 private:
  static void refuse_if_orders(const SideTable& side) {
    const Table& table = side.table;
    for (int column = 0; column < table.width() && table.rows().empty(); ++column)
      if (names_product(table, column))
        table.source().fail(table.line(),
                            "it lists no orders; `--ignore orders` makes a job of each product");
    const int product = table.find(Role::product);
    const int order = table.find(Role::job);
    if (product >= 0 && order != product && order >= 0)
      table.source().fail(
          table.line(),
          "nothing under {} has steps; name the products as the steps do, or give `--ignore orders`",
          table.name(product));
    table.source().note(0, "no row names a job that has steps");
  }

  void add_orders(const OrderTable& orders) {
    Table& table = orders.table();
    table.take(orders.key, "product");
    table.take(orders.order, "order");
    JobRows& added = job_rows_.emplace_back(JobRows{&table, {}});
    const int quantity = draft_.ignores("quantity") || draft_.source.options().quantity == "ignore"
                             ? -1
                             : table.find(Role::quantity);
    std::vector<std::string> empty;
    std::unordered_map<std::string, int> lines_of_order;
    for (const int row : table.rows()) ++lines_of_order[label_key(orders.text(row, orders.order))];
    for (const int row : table.rows()) {
      const bool is_empty = parse_whole(orders.text(row, quantity)) == 0;
      if (is_empty) empty.push_back(std::to_string(table.grid().line(row)));
      if (is_empty) continue;
      const int route = route_of(orders, row, index_);
      const Job& steps = draft_.shop().jobs[route];
      added.rows.push_back({static_cast<int>(jobs_.size()), -1, 0, row});
      const std::string_view order = orders.text(row, orders.order);
      std::string label = label_of(orders, row, steps.label, lines_of_order[label_key(order)] > 1);
      count_size(table, row, steps, label);
      jobs_.push_back(steps);
      jobs_.back().label = std::move(label);
      routes_.push_back(route);
    }
    table.source().ignored("row with quantity 0, number", empty);
  }

  /// The label of the row's job: "17", or "17 Axle" for one of an order's several products, or "Axle (2)" if
  /// orders have no names.
  std::string label_of(const OrderTable& orders, int row, const std::string& product, bool has_several) {
    const Table& table = orders.table();
    if (orders.order < 0) {
      const int count = ++rows_by_label_[product];
      return count == 1 ? product : fmt::format("{} ({})", product, count);
    }
    const std::string_view order = orders.text(row, orders.order);
    if (is_blank(order)) table.fail(row, "the order is missing");
    if (const std::string error = cell_error(order); !error.empty()) table.fail(row, "the order {}", error);
    std::string label = has_several ? fmt::format("{} {}", order, product) : std::string(order);
    for (int column = 0; rows_by_label_.contains(label) && column < table.width(); ++column)
      if (is_one_of(heading_key(table.heading(column)), "line orderline pos position"))
        label += fmt::format(" ({})", orders.text(row, column));
    if (const auto [other, is_new] = rows_by_label_.emplace(label, table.grid().line(row)); !is_new)
      table.fail(row, "the order {} is listed twice, also in {} {}", quote(order),
                 table.source().is_sheet() ? "row" : "line", other->second);
    return label;
  }

  void count_size(const Table& table, int row, const Job& steps, const std::string& label) {
    const int line = table.grid().line(row);
    for (const Step& step : steps.steps) options_ += step.options();
    for (const std::string& name : steps.step_names) bytes_ += name.size();
    table.source().limit(line, label.size(), kMaxLabelBytes, "bytes in a label");
    table.source().limit(line, operations_ += steps.steps.size(), kMaxOperations, "operations");
    table.source().limit(line, options_, kMaxOptions, "options");
    table.source().limit(line, bytes_ += label.size() + steps.label.size(), kMaxFileBytes, "bytes of text");
  }

  void replace_routes() {
    std::vector<Job>& routes = draft_.shop().jobs;
    std::vector<bool> is_ordered(routes.size());
    for (const int route : routes_) {
      is_ordered[route] = true;
      draft_.products.push_back(routes[route].label);
    }
    std::vector<std::string> others;
    for (std::size_t route = 0; route < routes.size(); ++route)
      if (!is_ordered[route]) others.push_back(quote(routes[route].label));
    if (!others.empty()) draft_.source.note(0, "no order is for {}", list_of(others));
    routes = std::move(jobs_);
    has_orders_ = true;
  }

  /// Takes rows that belong to routes, and lists them for each job that has the route.
  void add_rows(Table& table, std::vector<Origin> rows) {
    if (!has_orders_) {
      job_rows_.push_back({&table, std::move(rows)});
      return;
    }
    JobRows& added = job_rows_.emplace_back(JobRows{&table, {}});
    for (int job = 0; job < std::ssize(routes_); ++job) {
      const auto first = std::ranges::lower_bound(rows, routes_[job], {}, &Origin::job);
      for (Origin origin : std::span(first, std::ranges::upper_bound(rows, routes_[job], {}, &Origin::job))) {
        origin.job = job;
        added.rows.push_back(origin);
      }
    }
  }

  /// A table that says more about jobs or products that are there already.
  void add_details(const OrderTable& details) {
    Table& table = details.table();
    const bool is_catalogue = names_product(table, details.key);
    table.take(details.key, is_catalogue ? "product" : "job");
    std::vector<Origin> rows;
    std::unordered_map<int, int> lines;
    for (const int row : table.rows()) {
      if (is_catalogue && index_.find(details.key_text(row)) < 0) continue;
      const int route = route_of(details, row, index_);
      if (const auto [other, is_new] = lines.emplace(route, table.grid().line(row)); !is_new)
        table.fail(row, "{} is listed twice, also in {} {}", quote(details.key_text(row)),
                   table.source().is_sheet() ? "row" : "line", other->second);
      rows.push_back({route, -1, 0, row});
    }
    std::ranges::sort(rows, {}, &Origin::job);
    add_rows(table, std::move(rows));
    find_products(job_rows_.back());
  }

  void add_steps_rows() {
    add_rows(*draft_.routes.table, std::move(draft_.routes.origins));
    find_products(job_rows_.back());
  }

  /// Finds each job's product, which only changeovers need.
  void find_products(const JobRows& rows) {
    if (!draft_.products.empty() ||
        draft_.tables_of({TableKind::changeovers, TableKind::changeover_square}).empty())
      return;
    const int column = rows.table->find(Role::product);
    if (column < 0) return;
    draft_.products.resize(draft_.shop().jobs.size());
    int differs = -1;
    for (const Origin& origin : rows_with_values(rows, column, false, differs))
      draft_.products[origin.job] = rows.table->cell(origin.row, column).text.substr(0, kMaxLabelBytes);
  }

  ShopDraft& draft_;
  JobIndex index_;
  std::vector<JobRows> job_rows_;
  bool has_orders_ = false;
  std::vector<Job> jobs_;                               ///< A job for each order.
  std::vector<int> routes_;                             ///< The route of each job.
  std::unordered_map<std::string, int> rows_by_label_;  ///< Their line, or without orders' names their count.
  std::size_t operations_ = 0;
  std::size_t options_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace

std::vector<JobRows> read_orders(ShopDraft& draft) {
  if (draft.tables.empty() && draft.routes.table) {
    std::vector<JobRows> rows;
    rows.push_back({&*draft.routes.table, std::move(draft.routes.origins)});
    return rows;
  }
  return OrderJoiner(draft).join();
}

}  // namespace blockshop::io
