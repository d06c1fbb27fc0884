#include "model/shop/fault.hpp"

#include <algorithm>

namespace blockshop {
namespace {

constexpr std::string_view kAdviceMark = "`--";

bool options_are_keywords = false;

std::string message_of(const Fault& fault) {
  std::string message;
  for (const std::string* part : {&fault.location, &fault.subject})
    if (!part->empty()) message += *part + ": ";
  return message + fault.cause;
}

/// `advice` is a flag without its dashes, perhaps followed by a value or by several: "time-unit s, min or h".
std::string as_keyword(std::string_view advice) {
  if (advice == "no-swap") return "swaps=False";
  if (advice == "ignore-dates") return "ignore_dates=True";
  const std::size_t space = std::min(advice.find(' '), advice.size());
  std::string text = option_name(advice.substr(0, space)) + "=";
  for (std::size_t start = space + 1; start < advice.size();) {
    const std::size_t end = std::min({advice.find(", ", start), advice.find(" or ", start), advice.size()});
    const std::string value(advice.substr(start, end - start));
    const bool is_literal = value[0] == '"' || value.find_first_not_of("0123456789") == std::string::npos;
    const std::string_view separator = advice.substr(end, advice.substr(end).starts_with(',') ? 2 : 4);
    text.append(is_literal ? value : '"' + value + '"').append(separator);
    start = end + separator.size();
  }
  return text;
}

}  // namespace

Fault Fault::of_job(const std::string& label, std::optional<int> step) {
  return {
      .job = label, .step = step, .subject = "job " + label + (step ? " step " + std::to_string(*step) : "")};
}

Fault Fault::of_machine(const std::string& label) {
  return {.machine = label, .subject = "machine " + label};
}

DetailedError::DetailedError(Fault fault)
    : InputError(message_of(fault)), fault_(std::make_shared<Fault>(std::move(fault))) {}

Fault DetailedError::fault_of(const InputError& error) {
  const auto* detailed = dynamic_cast<const DetailedError*>(&error);
  return detailed != nullptr ? *detailed->fault_ : Fault{error.what()};
}

void throw_fault(Fault fault, std::string cause, std::string_view field) {
  fault.cause = std::move(cause);
  fault.field = field;
  throw DetailedError(std::move(fault));
}

void name_options_as_keywords() { options_are_keywords = true; }

std::string option_name(std::string_view flag) {
  std::string name(flag);
  if (!options_are_keywords) return "--" + name;
  std::ranges::replace(name, '-', '_');
  // These flags may be repeated, where the keyword takes a list.
  return name == "shift" || name == "holiday" ? name + "s" : name;
}

std::string spell_options(std::string_view text) {
  std::string spelt;
  for (std::size_t start = 0; (start = text.find(kAdviceMark)) != std::string_view::npos;) {
    spelt += text.substr(0, start);
    text.remove_prefix(start + kAdviceMark.size());
    const std::string_view advice = text.substr(0, text.find('`'));
    spelt += options_are_keywords ? as_keyword(advice) : "--" + std::string(advice);
    text.remove_prefix(std::min(text.size(), advice.size() + 1));
  }
  return spelt.append(text);
}

std::string_view first_flag_in(std::string_view text) {
  const std::size_t start = text.find(kAdviceMark);
  if (start == std::string_view::npos) return {};
  text.remove_prefix(start + kAdviceMark.size());
  return text.substr(0, text.find_first_of(" `"));
}

void refuse_option(std::string_view flag, std::string_view complaint) {
  throw_fault({.option = option_name(flag)}, option_name(flag).append(" ").append(complaint));
}

}  // namespace blockshop
