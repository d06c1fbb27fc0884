#include "io/text/source.hpp"

#include <algorithm>

#include "io/text/number.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {

Source Source::sheet(std::string_view title) const {
  Source sheet = *this;
  sheet.sheet_ = title;
  return sheet;
}

Source Source::member(std::string_view file) const {
  Source member(fmt::format("{}{}{}", file_, file_.ends_with('/') ? "" : "/", file), *options_);
  member.default_name = default_name;
  return member;
}

Source Source::with(const ReadOptions& options) const {
  Source copy = *this;
  copy.options_ = &options;
  return copy;
}

std::string Source::location(int line) const {
  if (generated_ != nullptr) return generated_->name_of_line(line);
  const std::string name = sheet_ ? fmt::format("{}: sheet {}", file_, quote(*sheet_)) : file_;
  return line == 0 ? name : fmt::format("{}{}{}", name, sheet_ ? ", row " : ":", line);
}

Fault Source::located(Fault fault, int line) const {
  fault.location = location(line);
  if (generated_ != nullptr) return fault;
  fault.file = file_;
  fault.sheet = sheet_.value_or("");
  fault.line = line;
  return fault;
}

void Source::raise(Fault fault, int line, fmt::string_view cause, fmt::format_args args) const {
  const std::string_view format(cause.data(), cause.size());
  fault.cause = fmt::vformat(spell_options(format), args);
  if (const std::string_view flag = first_flag_in(format); !flag.empty())
    fault.option = option_name(fmt::vformat(flag, args));
  throw DetailedError(located(std::move(fault), line));
}

void Source::tell(int line, fmt::string_view text, fmt::format_args args) const {
  if (!options_->on_note) return;
  const std::string where = location(line);
  options_->on_note(where + (where.empty() ? "" : ": ") +
                    fmt::vformat(spell_options({text.data(), text.size()}), args));
}

void Source::ignored(std::string_view what, const std::vector<std::string>& names) const {
  if (!names.empty()) note(0, "ignored {}{}: {}", what, names.size() > 1 ? "s" : "", list_of(names, 50));
}

void Source::refuse_dates(int line, std::string_view field) const {
  if (options_->ignore_dates) return;
  fail(line,
       "{} holds release dates or deadlines, which plans would not respect; `--ignore-dates` reads the "
       "shop without them",
       quote(field));
}

std::size_t Source::choose(const std::vector<std::string>& names) const {
  const std::string& wanted = options_->instance;
  if (wanted.empty() && names.size() == 1) return 0;
  std::vector<std::size_t> matches;
  for (const bool exactly : {true, false}) {
    if (wanted.empty() || !matches.empty()) break;
    for (std::size_t index = 0; index < names.size(); ++index)
      if (exactly ? names[index] == wanted : label_key(names[index]) == label_key(wanted))
        matches.push_back(index);
  }
  if (matches.size() == 1) return matches[0];
  if (const auto position = parse_whole(wanted); position && *position >= 1 && *position <= std::ssize(names))
    return *position - 1;
  if (matches.size() > 1)
    fail(0, "{} instances are called {}; give `--instance` a position, such as {}", matches.size(),
         quote(wanted), matches[0] + 1);

  std::vector<std::string> shown;
  shown.reserve(names.size());
  for (const std::string& name : names)
    shown.push_back(name.empty() ? std::to_string(shown.size() + 1) : name);
  fail(0, "{}the file holds {} instance{}; pick one with `--instance`, by name or by position from 1: {}",
       wanted.empty() ? "" : fmt::format("there is no instance {}: ", quote(wanted)), names.size(),
       names.size() > 1 ? "s" : "", list_of(shown, 200));
}

}  // namespace blockshop::io
