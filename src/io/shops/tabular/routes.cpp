#include "io/shops/tabular/routes.hpp"

#include <algorithm>
#include <utility>

#include "io/shops/shop_flags.hpp"
#include "io/tables/route_text.hpp"
#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

constexpr std::size_t kLongestList = 100 * kMaxLabelBytes;

std::vector<std::string_view> split_at(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> items;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + separator.size()) {
    end = std::min(text.size(), text.find(separator, start));
    std::string_view item = trim(text.substr(start, end - start));
    if (item.size() > 2 && is_any(item[0], "'\"") && item.ends_with(item[0]))
      item = item.substr(1, item.size() - 2);
    if (!item.empty()) items.push_back(item);
  }
  return items;
}

bool is_enclosed(std::string_view text) {
  const std::size_t kind = std::string_view("[{(").find(text[0]);
  return text.size() > 2 && kind != std::string_view::npos && text.find("]})"[kind]) + 1 == text.size();
}

bool is_capital(char letter) { return letter >= 'A' && letter <= 'Z'; }

}  // namespace

std::vector<std::string_view> split_durations(std::string_view text, std::size_t count) {
  if (text.empty() || text.size() > kLongestList || is_duration(text)) return {};
  if (is_enclosed(text)) text = text.substr(1, text.size() - 2);
  for (const std::string_view separator : {"|", ";", "/", " or ", ",", " "})
    if (auto items = split_at(text, separator);
        items.size() == count && std::ranges::all_of(items, is_duration))
      return items;
  return {};
}

RouteBuilder::RouteBuilder(Table table, std::unordered_set<std::string> listed_machines,
                           std::vector<int> machine_columns)
    : routes_{.table = std::move(table)},
      shop_(this->table().source()),
      listed_machines_(std::move(listed_machines)),
      machine_columns_(std::move(machine_columns)),
      takes_options_(!is_ignored(this->table().source().options(), "options")) {}

const std::unordered_set<std::string>& RouteBuilder::cell_keys() {
  if (!cell_keys_) {
    cell_keys_ = listed_machines_;
    const Grid& grid = table().grid();
    for (const int row : table().rows())
      for (std::size_t at = 0; at < machine_columns_.size() && machine_columns_[at] < grid.width(row); ++at)
        cell_keys_->insert(label_key(grid.text(row, machine_columns_[at])));
  }
  return *cell_keys_;
}

bool RouteBuilder::stands_alone(std::string_view machine) { return cell_keys().contains(label_key(machine)); }

bool RouteBuilder::is_in_several_cells(std::string_view item) {
  if (cells_with_item_.empty())
    for (const std::string& key : cell_keys())
      for (const std::string_view part : split_at(key, contains(key, ";") ? ";" : ","))
        ++cells_with_item_[label_key(part)];
  const auto found = cells_with_item_.find(label_key(item));
  return found != cells_with_item_.end() && found->second > 1;
}

bool RouteBuilder::has_lists_in_parentheses() {
  if (!has_lists_in_parentheses_)
    has_lists_in_parentheses_ = std::ranges::any_of(cell_keys(), [](const std::string& key) {
      return key.starts_with('(') && is_enclosed(key) && has_digit(key) &&
             key.find_first_of(" ,;|") != std::string::npos;
    });
  return *has_lists_in_parentheses_;
}

std::vector<std::string_view> RouteBuilder::split_machines(std::string_view text) {
  if (listed_machines_.contains(label_key(text)) || is_blank(text) || !cell_error(text).empty())
    return {text};
  const std::string_view whole = text;
  const bool has_brackets = is_enclosed(text);
  if (has_brackets) text = trim(text.substr(1, text.size() - 2));
  if (text.empty()) return {whole};
  // Python prints a list of one item like this.
  if (has_brackets && is_any(text[0], "'\"") && std::ranges::count(text, text[0]) == 2 &&
      split_at(text, ",").size() == 1)
    return split_at(text, ",");
  for (const std::string_view separator :
       {"|", ";", "、", "，", ",", " or ", " OR ", " oder ", " ou ", " o ", "或", "\n", "/", " "}) {
    std::vector<std::string_view> items = split_at(text, separator);
    if (items.size() < 2) continue;
    const auto all = [&](auto holds) { return std::ranges::all_of(items, holds); };
    const auto is_alike = [&](std::string_view item) {
      return has_digit(item) && skeleton(item) == skeleton(items[0]);
    };
    const auto is_machine = [&](std::string_view item) { return stands_alone(item); };
    // "Saw, large", "Drill (8, 10)", "Wash/dry", "Big saw" and "1,0" are names.
    const auto is_name = [&](std::string_view item) {
      return std::ranges::count(item, '(') == std::ranges::count(item, ')') &&
             (is_capital(item[0]) || !is_capital(items[0][0]));
    };
    const auto shares_a_word = [&](std::string_view item) {
      const auto last_word = [](std::string_view words) { return words.substr(words.rfind(' ') + 1); };
      return item.substr(0, 3) == items[0].substr(0, 3) || last_word(item) == last_word(items[0]);
    };
    const auto is_used_elsewhere = [&](std::string_view item) {
      return is_machine(item) || is_in_several_cells(item);
    };
    // "Smith, John" is a name, unless the other cells show that its parts are machines.
    const bool may_be_one_name = (separator == "," || separator == ";") && !all(is_alike) &&
                                 !all(shares_a_word) && std::ranges::none_of(items, is_used_elsewhere);
    bool is_list = false;
    if (separator == " ")
      is_list = all(is_alike) ||
                (has_brackets ? whole[0] != '(' && !stands_alone(text) : all(is_machine) && !has_digit(text));
    else if (separator == "/" || separator == "\n")
      is_list = has_brackets || all(is_alike) || (std::ranges::any_of(items, is_machine) && all(is_name));
    else
      is_list = separator == "|" || has_brackets || all(is_machine) ||
                (all(is_name) && !may_be_one_name && skeleton(label_key(text)) != "#");
    if (is_list) return items;
  }
  const bool is_bare = has_brackets && (whole[0] != '(' || has_lists_in_parentheses());
  const std::vector<std::string_view> only = split_at(text, "|");
  return {is_bare && !only.empty() ? only[0] : whole};
}

const std::vector<std::string_view>& RouteBuilder::machines_in(std::string_view text) {
  const auto [entry, is_new] = lists_.try_emplace(std::string(text));
  if (is_new) entry->second = split_machines(entry->first);
  return entry->second;
}

void RouteBuilder::start_job(int row, std::string_view label) {
  shop_.start_job(table().grid().line(row), label);
  if (!keeps_origins_) {
    keeps_origins_ = false;
    for (int column = 0; column < table().width(); ++column)
      if (!table().is_taken(column) && (names_another_field(table().heading(column)) ||
                                        rank_as(table().heading(column), Role::product) > 0))
        keeps_origins_ = true;
  }
  if (keeps_origins_ == true && !std::ranges::binary_search(table().rows(), row))
    routes_.origins.push_back({shop_.jobs() - 1, -1, 0, row});
}

void RouteBuilder::keep_origin(int row, int pair) {
  if (keeps_origins_ != true) return;
  const std::vector<Step>& steps = shop_.job().steps;
  routes_.origins.push_back(
      {shop_.jobs() - 1, static_cast<int>(steps.size()) - 1, steps.back().options() - 1, row, pair});
}

void RouteBuilder::add_named_step(int row, std::string_view machine, Cell duration) {
  shop_.add_step(table().grid().line(row), machine, duration);
  keep_origin(row, 0);
}

void RouteBuilder::add_step(int row, std::string_view machines, Cell duration, int pair, bool continues) {
  const int line = table().grid().line(row);
  const auto add = [&](std::string_view machine, Cell time) {
    if (continues && !takes_options_) return;
    if (std::exchange(continues, true))
      shop_.add_option(line, machine, time);
    else
      shop_.add_step(line, machine, time);
    keep_origin(row, pair);
  };
  const auto is_plain = [](char letter) {
    return is_digit(letter) || (is_letter(letter) && is_ascii({&letter, 1})) || letter == '-' ||
           letter == '_';
  };
  if (std::ranges::all_of(machines, is_plain) || machines.size() > kLongestList)
    return add(machines, duration);

  const std::vector<std::string_view>& list = machines_in(machines);
  const std::vector<std::string_view> durations = split_durations(duration.text, list.size());
  if (list.size() > 1 && !contains(machines, "|") && !is_enclosed(machines) &&
      !std::exchange(told_of_list_, true))
    table().source().note(
        line, "{} is taken for a choice of machines; a table of machines that lists it makes it one",
        quote(machines));
  const std::string_view tail = trim(machines.substr(machines.find_last_of(",;") + 1));
  if (list.size() == 1 && !tail.empty() && tail != trim(machines) && is_capital(tail[0]) &&
      !listed_machines_.contains(label_key(machines)) && !std::exchange(told_of_name_, true))
    table().source().note(line, "{} is taken for one machine; write A|B for a choice", quote(machines));
  for (std::size_t index = 0; index < list.size(); ++index)
    add(list[index], durations.empty() ? duration : Cell{durations[index], false, duration.time_unit});
}

Routes RouteBuilder::finish(std::string layout, std::string name) {
  routes_.shop = shop_.finish_shop(std::move(name), table().grid().delimiter == ';');
  routes_.layout = std::move(layout);
  if (routes_.time_unit.empty() || !shop_.time_unit().empty()) routes_.time_unit = shop_.time_unit();
  routes_.decimal_mark = shop_.decimal_mark();
  return std::move(routes_);
}

}  // namespace blockshop::io
