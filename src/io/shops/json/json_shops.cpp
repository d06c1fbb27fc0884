#include "io/shops/json/json_shops.hpp"

#include "io/shops/json/fields.hpp"
#include "io/text/limits.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

bool has_member_for(Json object, Role role) {
  for (const Json member : object)
    if (meaning_of(member.key()).role == role) return true;
  return false;
}

bool lists_options(Json step) {
  const std::optional<Json> options = step.find("options");
  return options && options->is_array() && !steps_of(step);
}

bool is_step(Json value) {
  if (value.is_object())
    return has_member_for(value, Role::duration) || has_member_for(value, Role::machine) ||
           lists_options(value);
  return value.is_array() && value.size() == 2 && !is_nested(value.begin());
}

bool is_step_list(Json value) {
  if (!value.is_array() || value.empty()) return false;
  const Json first = value.begin();
  return is_step(first) || (is_matrix(first) && is_step(first.begin()));
}

bool has_nested_list(Json object) {
  for (const Json member : object)
    if (member.is_array() && !member.empty() && is_nested(member.begin())) return true;
  return false;
}

bool is_job_list(Json value) { return is_nested(value) && !value.empty() && steps_of(value.begin()); }

bool has_steps_or_nearly(Json job) {
  for (const Json member : job)
    if (member.is_array() && field_like(member.key(), Part::job) == "steps") return true;
  return false;
}

/// The jobs of an object that shows itself to be a shop although they are faulty or misnamed. Looking further
/// in would take a part of it for a shop, and lose the rest.
std::optional<Json> doubtful_jobs(Json object) {
  const std::optional<Json> machines = object.find("machines");
  const bool has_rules = machines && states_rules_of_machines(*machines);
  for (const Json member : object) {
    if (!member.is_array()) continue;
    if (member.key() == "jobs" &&
        (member.empty() ? object.size() == 1 || machines : has_rules || has_steps_or_nearly(member.begin())))
      return member;
    if ((has_rules || object.find("calendar")) && is_job_list(member)) return member;
  }
  return std::nullopt;
}

std::optional<JsonShop> as_shop(const Source& source, Json value) {
  if (value.is_object()) {
    const std::optional<Json> durations = member_for(source, value, Role::duration, is_matrix);
    std::optional<Json> machines = member_for(source, value, Role::machine, is_matrix);
    if (!machines) machines = member_for(source, value, Role::step, is_matrix);
    if (machines && durations) return JsonShop{value, *machines, durations};
    for (const Json member : value)
      if (is_one_of(heading_key(member.key()),
                    "data operations tasks steps rows records jobs jobsdata orders") &&
          (is_record_list(member) || is_job_list(member)))
        return JsonShop{value, member};
    if (const std::optional<Json> jobs = doubtful_jobs(value)) return JsonShop{value, *jobs};
  }
  // A list of shops, each a record list, would pass for a list of jobs: but steps inside a job do not name
  // it.
  const auto names_job = [&] {
    const std::optional<Json> steps = steps_of(value.begin());
    return (steps && has_member_for(steps->begin(), Role::job)) || value.begin().find("jobs");
  };
  if (is_record_list(value) || (is_job_list(value) && !names_job())) return JsonShop{value, value};
  return std::nullopt;
}

}  // namespace

bool is_nested(Json value) { return value.is_array() || value.is_object(); }
bool is_matrix(Json value) { return value.is_array() && !value.empty() && value.begin().is_array(); }

std::optional<Json> member_for(const Source& source, Json object, Role role, bool (*accept)(Json)) {
  std::optional<Json> best;
  std::optional<Json> rival;
  int best_rank = 0;
  for (const Json member : object) {
    if (!accept(member)) continue;
    const Meaning meaning = meaning_of(member.key());
    if (meaning.role != role || (best && meaning.rank > best_rank)) continue;
    rival = best && meaning.rank == best_rank ? best : std::nullopt;
    best = member;
    best_rank = meaning.rank;
  }
  if (best && rival && role != Role::job)
    source.fail(best->line(), "both {} and {} could be meant; remove one", quote(rival->key()),
                quote(best->key()));
  return best;
}

std::optional<Json> steps_of(Json job) {
  if (job.is_array()) return is_step_list(job) ? std::optional(job) : std::nullopt;
  for (const Json member : job)
    if (is_step_list(member) && (meaning_of(member.key()).role == Role::step ||
                                 is_one_of(heading_key(member.key()), "ops route routing")))
      return member;
  return std::nullopt;
}

bool is_record_list(Json value) {
  return value.is_array() && !value.empty() && value.begin().is_object() && is_step(value.begin()) &&
         !steps_of(value.begin()) && !has_nested_list(value.begin());
}

bool states_rules_of_machines(Json list) {
  for (const Json machine : list) {
    for (const Json member : machine)
      if (const std::string_view field = field_like(member.key(), Part::machine);
          !field.empty() && field != "name")
        return true;
  }
  return false;
}

void collect_shops(const Source& source, Json value, std::vector<JsonShop>& shops) {
  if (!is_nested(value) || value.empty()) return;
  const bool holds_lists = value.is_object() || is_nested(value.begin());
  if (const std::optional<JsonShop> shop = holds_lists ? as_shop(source, value) : std::nullopt) {
    source.limit(value.line(), shops.size() + 1, kMaxNames, "instances");
    shops.push_back(*shop);
  } else if (holds_lists) {
    for (const Json child : value) collect_shops(source, child, shops);
  }
}

std::string name_of(const JsonShop& shop) {
  for (const std::string_view key : {"name", "instance"})
    if (const std::optional<Json> name = shop.whole.find(key); name && shop.whole.key().empty())
      return std::string(trim(name->cell().text));
  return std::string(shop.whole.key());
}

}  // namespace blockshop::io
