// MiniZinc data: two matrices, or one of pairs. Nested lists, as OPL and Python write them, read the same
// way.
#include <algorithm>

#include "io/shops/readers.hpp"
#include "io/shops/shop_builder.hpp"
#include "io/tables/headings.hpp"
#include "io/text/limits.hpp"
#include "io/text/text.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

struct Token {
  std::string_view text;  ///< Empty at the end of the file.
  int line = 0;
};

class Lexer {
 public:
  explicit Lexer(std::string_view text) : rest_(text) {}

  Token next() {
    while (!rest_.empty() && skip_blank()) {
    }
    std::size_t length = 0;
    const auto in_word = [&](std::size_t at) {
      const char letter = rest_[at];
      return is_letter(letter) || is_digit(letter) || is_any(letter, "_-+.");
    };
    while (length < rest_.size() && in_word(length)) ++length;
    if (rest_.starts_with('"')) length = std::min(rest_.size() - 1, rest_.find_first_of("\"\n", 1)) + 1;
    const int line = line_;
    return {take(std::max<std::size_t>(length, 1)), line};
  }

 private:
  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    line_ += static_cast<int>(std::ranges::count(taken, '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool skip_blank() {
    if (is_space(rest_[0])) return !take(std::ranges::find_if_not(rest_, is_space) - rest_.begin()).empty();
    if (is_any(rest_[0], "%#") || rest_.starts_with("//")) return !take(rest_.find('\n')).empty();
    return rest_.starts_with("/*") && !take(std::min(rest_.size(), rest_.find("*/", 2)) + 2).empty();
  }

  std::string_view rest_;
  int line_ = 1;
};

struct Parameter {
  Token name;
  std::vector<Token> values;            ///< Inside its square brackets.
  std::vector<std::string_view> outer;  ///< Outside them: a scalar, or the index sets of array2d.
  std::vector<std::size_t> row_ends;
  bool has_sets = false;
};

Parameter read_parameter(const Source& source, Lexer& lexer, Token name, std::size_t& values) {
  Parameter parameter{name};
  int depth = 0;
  for (Token token = lexer.next(); token.text != ";" && !token.text.empty(); token = lexer.next()) {
    const char first = token.text[0];
    const std::size_t rows_hold = parameter.row_ends.empty() ? 0 : parameter.row_ends.back();
    const bool ends_row = first == '|' || (first == ']' && depth == 2);
    if (ends_row && parameter.values.size() > rows_hold)
      parameter.row_ends.push_back(parameter.values.size());
    depth += (first == '[') - (first == ']');
    source.limit(token.line, std::max(depth, 0), kMaxNesting, "levels of nesting");
    parameter.has_sets |= first == '{' && depth > 0;
    if (first == '=') source.fail(token.line, "a ';' or ']' is missing after {}", quote(name.text));
    if (is_any(first, "[]|,()<>{}")) continue;
    source.limit(token.line, ++values, 4 * kMaxOperations, "values");
    if (depth > 0)
      parameter.values.push_back(token);
    else
      parameter.outer.push_back(token.text);
  }
  if (depth != 0) source.fail(name.line, "the brackets of {} are not closed", quote(name.text));
  return parameter;
}

class MiniZincReader {
 public:
  MiniZincReader(const Source& source, std::string_view text) : source_(source) {
    Lexer lexer(text);
    std::size_t values = 0;
    for (Token name = lexer.next(); !name.text.empty(); name = lexer.next()) {
      if (lexer.next().text != "=") source.fail(name.line, "'=' is missing after {}", quote(name.text));
      source.limit(name.line, parameters_.size() + 1, kMaxNames, "parameters");
      parameters_.push_back(read_parameter(source, lexer, name, values));
    }
  }

  Instance read() {
    const Parameter* machines = matrix(Role::machine);
    const Parameter* durations = matrix(Role::duration);
    const bool in_pairs = machines == nullptr && durations == nullptr;
    if (in_pairs) machines = durations = matrix(Role::job) != nullptr ? matrix(Role::job) : only_matrix();
    if (machines == nullptr || durations == nullptr)
      source_.fail(parameters_.back().name.line,
                   "no matrix of {} was found; MiniZinc data needs a matrix of machines and one "
                   "of durations, or one of pairs",
                   machines == nullptr ? "machines" : "durations");
    account_for_others(machines, durations);
    if (machines->has_sets)
      source_.fail(machines->name.line,
                   "{} holds sets, as in a flexible job shop; Blockshop needs one machine for each step",
                   quote(machines->name.text));

    ShopBuilder shop(source_);
    if (const Time count = scalar("m nmachines nbmachines nummachines nomach nomachines nbmchs machines");
        count > 0)
      shop.declare_machines(count, machines->name.line);
    const std::vector<std::size_t> ends = rows_of(*machines);
    if (ends != rows_of(*durations))
      source_.fail(durations->name.line, "{} and {} differ in shape", quote(machines->name.text),
                   quote(durations->name.text));
    std::size_t at = 0;
    for (const std::size_t end : ends) {
      shop.start_job(machines->values[at].line);
      if (in_pairs && (end - at) % 2 != 0)
        source_.fail(machines->values[end - 1].line, "this row is not whole pairs of machine and duration");
      for (; at < end; at += in_pairs ? 2 : 1) {
        const Token& duration = durations->values[in_pairs ? at + 1 : at];
        shop.add_step(machines->values[at].line, machines->values[at].text, duration.line,
                      {duration.text, true});
      }
    }
    return shop.finish();
  }

 private:
  const Parameter* matrix(Role role) const {
    const Parameter* found = nullptr;
    for (const Parameter& parameter : parameters_) {
      if (parameter.values.empty() || meaning_of(parameter.name.text).role != role) continue;
      if (found != nullptr)
        source_.fail(parameter.name.line, "both {} and {} could be meant; remove one",
                     quote(found->name.text), quote(parameter.name.text));
      found = &parameter;
    }
    return found;
  }

  const Parameter* only_matrix() const {
    const auto is_list = [](const Parameter& parameter) { return !parameter.values.empty(); };
    return std::ranges::count_if(parameters_, is_list) == 1 ? &*std::ranges::find_if(parameters_, is_list)
                                                            : nullptr;
  }

  /// The value of the parameter with one of these names, or 0.
  Time scalar(std::string_view names) const {
    for (const Parameter& parameter : parameters_)
      if (parameter.outer.size() == 1 && is_one_of(heading_key(parameter.name.text), names))
        return parse_whole(parameter.outer[0]).value_or(0);
    return 0;
  }

  /// The count of jobs that a parameter states, or a first index set such as 1..6. Otherwise 0.
  Time declared_jobs(const Parameter& matrix) const {
    if (const Time jobs = scalar("n njobs nbjobs numjobs nojobs jobs"); jobs > 0) return jobs;
    const std::string_view range = matrix.outer.size() > 1 ? matrix.outer[1] : "";
    const std::size_t dots = range.find("..");
    if (dots == std::string_view::npos) return scalar("size");
    return parse_whole(range.substr(dots + 2)).value_or(0) - parse_whole(range.substr(0, dots)).value_or(1) +
           1;
  }

  std::vector<std::size_t> rows_of(const Parameter& matrix) const {
    const Time jobs = declared_jobs(matrix);
    const Time values = std::ssize(matrix.values);
    std::vector<std::size_t> ends = matrix.row_ends;
    if (ends.empty() && jobs <= 0)
      source_.fail(matrix.name.line,
                   "the number of jobs is missing: give n_jobs, since line breaks mean nothing here");
    if (ends.empty() && values % jobs == 0)
      for (Time job = 1; job <= jobs; ++job) ends.push_back(values / jobs * job);
    if (ends.empty() || ends.back() != matrix.values.size() || (jobs > 0 && std::ssize(ends) != jobs))
      source_.fail(matrix.name.line, "the {} values of {} do not make a row for each of {} jobs", values,
                   quote(matrix.name.text), jobs > 0 ? jobs : std::ssize(ends));
    return ends;
  }

  void account_for_others(const Parameter* machines, const Parameter* durations) const {
    std::vector<std::string> names;
    for (const Parameter& parameter : parameters_) {
      if (&parameter == machines || &parameter == durations) continue;
      const std::string_view name = parameter.name.text;
      const bool is_date = names_hard_dates(name) || names_due_dates(name);
      const auto is_set = [](const Token& value) { return parse_whole(value.text) != 0; };
      if (is_date && (parameter.values.empty() || std::ranges::any_of(parameter.values, is_set)))
        source_.refuse_dates(parameter.name.line, name);
      if (is_date || !parameter.values.empty()) names.push_back(quote(name));
    }
    source_.ignored("parameter", names);
  }

  const Source& source_;
  std::vector<Parameter> parameters_;
};

}  // namespace

bool is_minizinc(std::string_view text) {
  Lexer lexer(text);
  const std::string_view name = lexer.next().text;
  return !name.empty() && is_letter(name[0]) && lower_case(name) != "sep" && lexer.next().text == "=" &&
         contains(text, "[");
}

InstanceFile read_minizinc(const Source& source, std::string_view text) {
  source.choose({""});
  return {MiniZincReader(source, text).read(), "MiniZinc"};
}

}  // namespace blockshop::io
