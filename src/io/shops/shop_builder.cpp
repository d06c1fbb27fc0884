#include "io/shops/shop_builder.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/text/limits.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/text.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {

void ShopBuilder::declare_machines(Time count, int line) {
  if (count < 1) source_.fail(line, "a shop needs at least one machine");
  source_.limit(line, count, kMaxMachines, "machines");
  declared_ = static_cast<int>(count);
}

void ShopBuilder::require_steps() const {
  if (!jobs_.empty() && jobs_.back().steps.empty())
    source_.fail({.job = jobs_.back().label}, job_line_, "job {} has no steps", jobs_.back().label);
}

void ShopBuilder::start_job(int line, std::string_view label) {
  require_steps();
  source_.limit(line, label.size(), kMaxLabelBytes, "bytes in a label");
  if (const std::string error = cell_error(label); !error.empty()) source_.fail(line, "the job {}", error);
  jobs_.push_back({label.empty() ? std::to_string(jobs_.size()) : std::string(label), {}});
  job_line_ = line;
}

void ShopBuilder::fail_step(int line, std::string_view cause, std::string_view field) const {
  source_.fail(about_next_step(field), line, "{}", cause);
}

Fault ShopBuilder::about_next_step(std::string_view field) const {
  const Job& job = jobs_.back();
  Fault fault = Fault::of_job(job.label, static_cast<int>(job.steps.size()));
  if (!step_name_.empty()) fault.subject = fmt::format("job {} step {}", job.label, quote(step_name_));
  fault.field = field;
  return fault;
}

void ShopBuilder::refuse_choice(int line, Time machines) const {
  if (machines < 1) fail_step(line, "it has no machine");
  fail_step(line,
            fmt::format("it has a choice of {} machines; this is a flexible job shop, and Blockshop needs "
                        "one machine for each step",
                        machines));
}

int ShopBuilder::numbered_machine(int line, std::string_view text) {
  const Time machine = parse_whole(text).value_or(-1);
  if (machine < 0) fail_step(line, fmt::format("the machine {} is not a whole number from 0", quote(text)));
  uses_zero_ |= machine == 0;
  uses_declared_ |= machine == declared_;
  if (machine > declared_)
    fail_step(line, fmt::format("there is no machine {}: the file declares {} machines", machine, declared_));
  if (uses_zero_ && uses_declared_)
    fail_step(line, fmt::format("machine 0 and machine {0} are both used, but the file declares {0} machines",
                                declared_));
  return static_cast<int>(machine);
}

int ShopBuilder::labelled_machine(int line, std::string_view label) {
  source_.limit(line, label.size(), kMaxLabelBytes, "bytes in a label");
  const auto [entry, is_new] = machine_by_key_.try_emplace(label_key(label), machines_.size());
  if (is_new) {
    if (const std::string error = cell_error(label); !error.empty()) fail_step(line, "the machine " + error);
    if (is_one_of(entry->first, "nan null inf infinity ?") || is_blank(label) || is_ditto(label))
      fail_step(line, fmt::format("the machine is missing: it is given as {}; write its name", quote(label)));
    if (label[0] == '-' && is_number(label))
      fail_step(line, fmt::format("the machine {} is negative", quote(label)));
    machines_.emplace_back(label);
  } else if (machines_[entry->second] != label && !std::exchange(told_of_spelling_, true)) {
    source_.note(line, "{} and {} are taken for one machine, as are all that differ so little",
                 quote(machines_[entry->second]), quote(label));
  }
  // Of a full-width and a plain spelling, the plain one is kept, whichever comes first.
  if (!is_ascii(machines_[entry->second]) && is_ascii(label)) machines_[entry->second] = label;
  return entry->second;
}

void ShopBuilder::add_step(int line, std::string_view machine, int duration_line, Cell duration) {
  source_.limit(line, ++operations_, kMaxOperations, "operations");
  if (machine.empty()) fail_step(line, "the machine is missing", "machine");
  const int index = declared_ > 0 ? numbered_machine(line, machine) : labelled_machine(line, machine);
  if (const std::string fault = durations_.add(duration, duration_line); !fault.empty())
    durations_.source().fail(about_next_step("duration"), duration_line, "{}", fault);
  jobs_.back().steps.push_back({index, 0});
  step_name_ = {};
}

void ShopBuilder::add_option(int line, std::string_view machine, Cell duration) {
  source_.limit(line, durations_.size() + 1, kMaxOptions, "options");
  // Messages are about the step that would be added next.
  Step step = std::move(jobs_.back().steps.back());
  jobs_.back().steps.pop_back();
  if (machine.empty()) fail_step(line, "the machine is missing", "machine");
  const int index = declared_ > 0 ? numbered_machine(line, machine) : labelled_machine(line, machine);
  if (const std::string fault = durations_.add(duration, line); !fault.empty())
    fail_step(line, fault, "duration");
  last_step_on_.resize(std::max<std::size_t>(last_step_on_.size(), std::max(index, step.machine) + 1));
  last_step_on_[step.machine] = operations_;
  if (std::exchange(last_step_on_[index], operations_) == operations_)
    fail_step(line, fmt::format("machine {} is named twice", quote(machine)));
  step.alternatives.push_back({index, 0});
  jobs_.back().steps.push_back(std::move(step));
  step_name_ = {};
}

void ShopBuilder::note_choices() const {
  for (const std::string& label : machines_) {
    const std::size_t cut = std::min(label.find_first_of(",;/|"), label.find(" or "));
    if (cut == std::string::npos) continue;
    const std::string first = label.substr(0, cut);
    const std::string last = label.substr(label.find_last_of(",;/| ") + 1);
    const bool are_alike = has_digit(first) && skeleton(first) == skeleton(last);
    if (!are_alike && !machine_by_key_.contains(label_key(first)) &&
        !machine_by_key_.contains(label_key(last)))
      continue;
    source_.note(0, "{} is taken for one machine of its own, and not for a choice of machines", quote(label));
    return;
  }
}

/// "M1", "M-1" and "M01" may be three machines, or slips that would let one machine do three jobs at once.
void ShopBuilder::note_look_alikes() const {
  std::unordered_map<std::string, const std::string*> by_letters;
  for (const std::string& label : machines_) {
    std::string letters;
    for (const char letter : label_key(label)) {
      const bool pads = letter == '0' && (letters.empty() || !is_digit(letters.back()));
      if (is_letter(letter) || (is_digit(letter) && !pads)) letters += letter;
    }
    if (const auto [other, is_new] = by_letters.emplace(letters, &label); !is_new) {
      source_.note(0, "{} and {} are taken for two machines; if they are one, spell them alike",
                   quote(*other->second), quote(label));
      return;
    }
  }
}

/// Sorts the labels, so that the order of a file's rows does not matter. Returns each machine's new index.
std::vector<int> ShopBuilder::order_machines() {
  std::vector<int> index(declared_ > 0 ? declared_ + 1 : machines_.size());
  if (declared_ > 0) {
    const int first = uses_declared_ ? 1 : 0;
    for (int machine = 0; machine < declared_; ++machine)
      machines_.push_back(std::to_string(first + machine));
    std::iota(index.begin(), index.end(), -first);
    return index;
  }
  std::vector<int> order(machines_.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return natural_less(machines_[a], machines_[b]); });
  std::vector<std::string> sorted;
  for (const int machine : order) {
    index[machine] = static_cast<int>(sorted.size());
    sorted.push_back(std::move(machines_[machine]));
  }
  machines_ = std::move(sorted);
  return index;
}

Shop ShopBuilder::finish_shop(std::string name, bool point_may_group) {
  require_steps();
  note_choices();
  note_look_alikes();
  const Durations::Ticks ticks = durations_.finish(point_may_group);
  time_unit_ = ticks.time_unit;
  decimal_mark_ = ticks.mark;
  const std::vector<int> index = order_machines();
  const Time* duration = ticks.values.data();
  for (Job& job : jobs_) {
    for (Step& step : job.steps) {
      step.machine = index[step.machine];
      step.duration = *duration++;
      for (Option& option : step.alternatives) option = {index[option.machine], *duration++};
    }
  }
  if (const auto zeros = std::ranges::count(ticks.values, 0))
    source_.note(
        0, "{} a zero duration; such a step still needs its machine, so remove any that is only padding",
        zeros == 1 ? "1 step has" : fmt::format("{} steps have", zeros));
  if (name.empty()) name = source_.default_name;
  Shop shop{.jobs = std::move(jobs_), .decimals = ticks.decimals, .name = std::move(name)};
  shop.machines.reserve(machines_.size());
  for (std::string& label : machines_) shop.machines.push_back({std::move(label)});
  return shop;
}

Instance ShopBuilder::finish(std::string name, bool point_may_group) {
  return checked(source_, finish_shop(std::move(name), point_may_group));
}

Instance checked(const Source& source, Shop shop) {
  try {
    return Instance(std::move(shop));
  } catch (const InputError& error) {
    throw DetailedError(source.located(DetailedError::fault_of(error), 0));
  }
}

}  // namespace blockshop::io
