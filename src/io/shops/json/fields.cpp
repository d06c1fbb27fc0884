#include "io/shops/json/fields.hpp"

#include <algorithm>
#include <numeric>

#include "io/shops/json/json_shops.hpp"
#include "io/shops/shop_flags.hpp"
#include "io/text/limits.hpp"
#include "io/text/number.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

std::string_view noun_of(Part part) {
  constexpr std::array<std::string_view, kParts> kNouns{
      "the shop",     "a job",       "a step",  "an option",    "a machine",
      "a changeover", "a down time", "a store", "the calendar", "a shift"};
  return kNouns[static_cast<int>(part)];
}

const Field* field_named(std::string_view name, Part part) {
  const std::vector<Field>& fields = stated_fields(part);
  const auto found = std::ranges::find(fields, name, &Field::name);
  return found == fields.end() ? nullptr : &*found;
}

/// "Due_Date" gives "due".
std::string stem_of(std::string_view key) {
  std::string stem = lower_case(key);
  std::erase_if(stem, [](char letter) { return is_any(letter, "_- ."); });
  for (const std::string_view ending : {"date", "dates", "time", "times", "size"})
    if (stem.size() > ending.size() + 2 && stem.ends_with(ending)) stem.resize(stem.size() - ending.size());
  return stem;
}

/// The fewest letters to add, drop, change or exchange with a neighbour.
std::size_t edits_between(std::string_view a, std::string_view b) {
  std::vector edits(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  std::iota(edits[0].begin(), edits[0].end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    edits[i][0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      edits[i][j] = std::min(
          {edits[i - 1][j] + 1, edits[i][j - 1] + 1, edits[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        edits[i][j] = std::min(edits[i][j], edits[i - 2][j - 2] + 1);
    }
  }
  return edits.back().back();
}

bool holds_a_date(Json value) {
  for (const Json child : value)
    if (holds_a_date(child)) return true;
  return has_digit(value.cell().text) && parse_whole(value.cell().text) != 0;
}

/// Null, true, false or an empty list cannot be a rule that is lost. Nor can a zero, unless it is an upper
/// limit such as max_wait.
bool says_nothing(Json value) {
  if (is_nested(value)) return value.empty();
  const std::string_view text = value.cell().text;
  if (parse_whole(text) == 0) {
    const Field* field = field_named(field_like(value.key(), Part::step), Part::step);
    return field == nullptr || !field->is_upper_limit;
  }
  return text.empty() || text == "true" || text == "false";
}

}  // namespace

std::string_view field_like(std::string_view key, Part part) {
  if (key.size() > 30) return {};
  const std::string stem = stem_of(key);
  // These are words in their own right, though only a letter or two from the name of a field.
  if (is_one_of(stem, "height dur headline mount actions scores")) return {};
  for (const Field& field : stated_fields(part)) {
    const std::string wanted = stem_of(field.name);
    const bool is_short = wanted.size() < 5;
    if (is_short && !stem.starts_with(wanted[0])) continue;
    if (edits_between(stem, wanted) <= (wanted.size() < 7 ? 1U : 2U)) return field.name;
  }
  return {};
}

JsonFields::JsonFields(const Source& source) : source_(source) {
  for (const std::string_view field : ignorable_fields())
    if (is_ignored(source.options(), field)) left_out_.push_back(field);
}

bool JsonFields::is_left_out(std::string_view name) const { return std::ranges::count(left_out_, name) > 0; }

std::optional<Json> JsonFields::find(Json object, std::string_view name) const {
  const std::optional<Json> found = object.find(name);
  return !found || found->kind() == JsonTree::Kind::null || is_left_out(name) ? std::nullopt : found;
}

void JsonFields::refuse_slip(Json member, Part part) const {
  const std::string_view meant = field_like(member.key(), part);
  // Beside the jobs, a lone value such as "machine": "cluster 2" is no list that was misnamed.
  const bool could_be_meant = !meant.empty() && !is_one_of(meant, "machine duration") &&
                              (is_nested(member) || (part != Part::shop && meant != "steps"));
  if (could_be_meant && !is_left_out(meant))
    source_.fail({.field = std::string(meant)}, member.line(), "{} has no field {}; did you mean '{}'?",
                 noun_of(part), quote(member.key()), meant);
  // These two parts carry no data of the user's own, so an unknown field is a slip.
  if (part == Part::changeover || part == Part::calendar) {
    std::vector<std::string> names;
    for (const Field& field : stated_fields(part)) names.emplace_back(field.name);
    source_.fail(member.line(), "{} has no field {}; its fields are {}", noun_of(part), quote(member.key()),
                 list_of(names));
  }
  const std::string name = lower_case(member.key());
  if (is_left_out(name)) return;
  for (int other = 0; other < kParts; ++other)
    if (const Field* field = field_named(name, Part{other}); field != nullptr && field->is_unmistakable)
      source_.fail({.field = name}, member.line(),
                   "{} is a field of {}, not of {}; move it, or leave it out with `--ignore {}`",
                   quote(member.key()), noun_of(Part{other}), noun_of(part), name);
}

void JsonFields::check(Json member, Part part) {
  std::unordered_set<std::string_view>& harmless = harmless_.at(static_cast<std::size_t>(part));
  if (!harmless.contains(member.key())) {
    if (field_named(lower_case(member.key()), part) != nullptr) return;
    if (!says_nothing(member)) {
      refuse_slip(member, part);
      source_.limit(member.line(), harmless.size(), kMaxRows, "names");
      harmless.insert(member.key());
    }
    ignore(member);
  }
  refuse_dates(member);
}

void JsonFields::check_all(Json object, Part part) {
  if (!object.is_object()) source_.fail(object.line(), "{} must be an object", noun_of(part));
  for (const Json member : object) check(member, part);
}

void JsonFields::refuse_dates(Json value, std::optional<Json> except) {
  if (value == except) return;
  const std::string_view key = value.key();
  if (not_dates_.contains(key) || !(names_hard_dates(key) || names_due_dates(key))) {
    source_.limit(value.line(), not_dates_.size(), kMaxRows, "names");
    not_dates_.insert(key);
    for (const Json child : value) refuse_dates(child, except);
    return;
  }
  const std::string lower = lower_case(key);
  const std::string_view field = names_due_dates(key)                                       ? "due"
                                 : contains(lower, "deadline") || contains(lower, "latest") ? "deadline"
                                                                                            : "release";
  if (!is_left_out(field) && holds_a_date(value))
    source_.fail(value.line(),
                 "{} holds dates, which are read only as a job's 'release', 'due' and 'deadline'; state them "
                 "so, or read the shop without them by `--ignore {}` or `--ignore-dates`",
                 quote(key), field);
}

void JsonFields::ignore(Json member) {
  if (ignored_.size() > 100 ||
      is_one_of(member.key(), "name instance family family_long year jobs machines metadata"))
    return;
  if (std::string name = quote(member.key()); std::ranges::find(ignored_, name) == ignored_.end())
    ignored_.push_back(std::move(name));
}

}  // namespace blockshop::io
