#include "io/shops/json_shops.hpp"

#include "io/text/limits.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

bool has_member_for(Json object, Role role) {
  for (const Json member : object)
    if (meaning_of(member.key()).role == role) return true;
  return false;
}

bool is_step(Json value) {
  if (value.is_object()) return has_member_for(value, Role::duration) || has_member_for(value, Role::machine);
  return value.is_array() && value.size() == 2 && !is_nested(value.begin());
}

/// Also a step with alternatives, so that it is refused as that.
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
