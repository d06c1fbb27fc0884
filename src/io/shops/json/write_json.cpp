// Writes a shop as the JSON that read_json() reads, with a line for each machine and each step.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "io/shops/instance_file.hpp"
#include "model/calendar/dates.hpp"
#include "model/calendar/shifts.hpp"
#include "model/shop/ticks.hpp"

namespace blockshop {
namespace {

class JsonShopWriter {
 public:
  explicit JsonShopWriter(const Shop& shop) : shop_(shop) {}

  std::string write() const {
    std::string json = "{";
    if (!shop_.name.empty()) json += fmt::format("\"name\": {},\n ", text(shop_.name));
    if (shop_.time_unit != TimeUnit::unknown) json += fmt::format("\"calendar\": {},\n ", calendar());
    if (!shop_.stores.empty())
      json += fmt::format("\"stores\": [{}],\n ", list(shop_.stores, ", ", [](const Store& store) {
                            return fmt::format(R"({{"name": {}, "places": {}}})", text(store.label),
                                               places(store.places));
                          }));
    return json + fmt::format("\"machines\": [\n  {}],\n \"jobs\": [\n  {}]}}\n",
                              list(shop_.machines, ",\n  ", [&](const Machine& one) { return machine(one); }),
                              list(shop_.jobs, ",\n  ", [&](const Job& one) { return job(one); }));
  }

 private:
  template <typename Item, typename Write>
  static std::string list(const std::vector<Item>& items, std::string_view separator, Write write) {
    std::string json;
    for (const Item& item : items) (json += json.empty() ? "" : separator) += write(item);
    return json;
  }

  static std::string text(const std::string& value) {
    return nlohmann::json(value).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
  static std::string places(int count) {
    return count == kUnlimited ? "\"unlimited\"" : std::to_string(count);
  }
  static std::string field(std::string_view name, const std::string& value) {
    return fmt::format(", \"{}\": {}", name, value);
  }
  std::string time(Time ticks) const { return format_time(ticks, shop_.decimals); }

  std::string calendar() const {
    std::string json = fmt::format(R"({{"unit": "{}")", name_of(shop_.time_unit));
    if (!shop_.calendar) return json + "}";
    const auto& [start, shifts, holidays] = *shop_.calendar;
    const auto day = [](std::int64_t days) { return text(format_date(days * kSecondsPerDay).substr(0, 10)); };
    json += field("start", text(format_date(start)));
    if (!shifts.empty()) json += field("shifts", "[" + list(format_shifts(shifts), ", ", text) + "]");
    if (!holidays.empty()) json += field("holidays", "[" + list(holidays, ", ", day) + "]");
    return json + "}";
  }

  /// The count is always there: a list of machines without any rule is not read, and their order would be
  /// lost.
  std::string machine(const Machine& one) const {
    std::string json = "{\"name\": " + text(one.label) + field("count", std::to_string(one.count));
    if (one.store) json += field("buffer", text(shop_.stores[*one.store].label));
    if (one.buffer > 0) json += field("buffer", places(one.buffer));
    if (one.clearance > 0) json += field("clearance", time(one.clearance));
    const auto changeover = [&](const Changeover& listed) {
      return fmt::format(R"({{"from": {}, "to": {}, "time": {}}})", text(listed.from), text(listed.to),
                         time(listed.time));
    };
    const auto down = [&](const DownTime& when) {
      return fmt::format("[{}, {}]", time(when.from), time(when.to));
    };
    if (!one.changeovers.empty())
      json += field("changeovers", "[" + list(one.changeovers, ", ", changeover) + "]");
    if (!one.down.empty()) json += field("down", "[" + list(one.down, ", ", down) + "]");
    return json + "}";
  }

  std::string option(const Option& one) const {
    return "\"machine\": " + text(shop_.machines[one.machine].label) + field("duration", time(one.duration)) +
           (one.setup > 0 ? field("setup", time(one.setup)) : "");
  }

  std::string step(const Job& job, std::size_t index) const {
    const Step& one = job.steps[index];
    std::string json = option(one.option(0));
    if (!one.alternatives.empty())
      json = fmt::format(
          "\"options\": [{{{}}}, {}]", json,
          list(one.alternatives, ", ", [&](const Option& other) { return "{" + option(other) + "}"; }));
    if (one.max_wait) json += field("max_wait", time(*one.max_wait));
    if (!job.step_names.empty()) json += field("name", text(job.step_names[index]));
    return "{" + json + "}";
  }

  std::string job(const Job& one) const {
    std::string json = "{\"name\": " + text(one.label);
    if (!one.family.empty()) json += field("family", text(one.family));
    if (one.release > 0) json += field("release", time(one.release));
    if (one.due) json += field("due", time(*one.due));
    if (one.deadline) json += field("deadline", time(*one.deadline));
    if (one.weight != 1) json += field("weight", fmt::format("{}", one.weight));
    json += ", \"steps\": [";
    for (std::size_t index = 0; index < one.steps.size(); ++index)
      json += (index == 0 ? "\n    " : ",\n    ") + step(one, index);
    return json + "]}";
  }

  const Shop& shop_;
};

}  // namespace

std::string to_json_shop(const Instance& instance) { return JsonShopWriter(instance.shop()).write(); }

}  // namespace blockshop
