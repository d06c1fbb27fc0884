// Writes a shop as the JSON that read_json() reads, with a line for each machine and each step.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "io/shops/instance_file.hpp"
#include "model/calendar/dates.hpp"
#include "model/calendar/shifts.hpp"
#include "model/shop/fields.hpp"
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
    if (!shop_.stores.empty()) json += fmt::format("\"stores\": [{}],\n ", parts(shop_.stores, ", "));
    return json + fmt::format("\"machines\": [\n  {}],\n \"jobs\": [\n  {}]}}\n",
                              parts(shop_.machines, ",\n  "), parts(shop_.jobs, ",\n  "));
  }

 private:
  template <typename Item, typename Write>
  static std::string list(const std::vector<Item>& items, std::string_view separator, Write write) {
    std::string json;
    for (const Item& item : items) (json += json.empty() ? "" : separator) += write(item);
    return json;
  }

  static std::string text(const std::string& words) {
    return nlohmann::json(words).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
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

  // Each of these spells one value, by its type and its row in the table of fields.

  std::string value(Time ticks, const Field& /*row*/) const { return time(ticks); }
  static std::string value(double weight, const Field& /*row*/) { return fmt::format("{}", weight); }
  static std::string value(const std::string& words, const Field& /*row*/) { return text(words); }

  std::string value(int number, const Field& row) const {
    if (row.kind == FieldKind::machine) return text(shop_.machines[number].label);
    if (row.kind == FieldKind::store) return text(shop_.stores[number].label);
    return row.kind == FieldKind::places && number == kUnlimited ? "\"unlimited\"" : std::to_string(number);
  }

  template <typename T>
  std::string value(const std::optional<T>& stated, const Field& row) const {
    return stated ? value(*stated, row) : "null";
  }

  template <ShopPart Item>
  std::string value(const std::vector<Item>& items, const Field& /*row*/) const {
    return "[" + parts(items, ", ") + "]";
  }

  template <typename Item>
  std::string parts(const std::vector<Item>& items, std::string_view separator) const {
    return list(items, separator, [this](const Item& item) { return this->object(item); });
  }

  /// The part's fields that are required or differ from their defaults, each after a comma. Those for which
  /// `is_written_apart` holds are left to the caller.
  template <typename Owner>
  std::string fields(const Owner& part, bool (*is_written_apart)(const Field&) = nullptr) const {
    std::string json;
    for_each_member<Owner>([&](auto member, const Field& row) {
      if constexpr (requires { this->value(part.*member, row); }) {
        if (row.kind == FieldKind::special || (is_written_apart != nullptr && is_written_apart(row))) return;
        if (row.use == FieldUse::required || part.*member != kDefaults<Owner>.*member)
          json += field(row.name, this->value(part.*member, row));
      }
    });
    return json;
  }

  static std::string braced(const std::string& fields) { return "{" + fields.substr(2) + "}"; }

  std::string object(const Option& option) const { return braced(fields(option)); }
  std::string object(const Changeover& changeover) const { return braced(fields(changeover)); }
  std::string object(const Store& store) const {
    return braced(field("name", text(store.label)) + fields(store));
  }
  std::string object(const DownTime& down) const {
    return fmt::format("[{}, {}]", time(down.from), time(down.to));
  }

  /// The count is always there: a list of machines without any rule is not read, and their order would be
  /// lost.
  std::string object(const Machine& machine) const {
    return braced(field("name", text(machine.label)) + field("count", std::to_string(machine.count)) +
                  fields(machine, [](const Field& row) { return row.name == "count"; }));
  }

  std::string object(const Step& step, const std::string* name = nullptr) const {
    const std::string options = step.alternatives.empty()
                                    ? fields(step.option(0))
                                    : field("options", fmt::format("[{}, {}]", object(step.option(0)),
                                                                   parts(step.alternatives, ", ")));
    return braced(options +
                  fields(step, [](const Field& row) { return row.is_per_option || row.name == "options"; }) +
                  (name != nullptr ? field("name", text(*name)) : ""));
  }

  std::string object(const Job& job) const {
    std::string steps;
    for (std::size_t index = 0; index < job.steps.size(); ++index)
      steps += (index == 0 ? "\n    " : ",\n    ") +
               object(job.steps[index], job.step_names.empty() ? nullptr : &job.step_names[index]);
    return braced(field("name", text(job.label)) +
                  fields(job, [](const Field& row) { return row.name == "steps"; }) +
                  field("steps", "[" + steps + "]"));
  }

  const Shop& shop_;
};

}  // namespace

std::string to_json_shop(const Instance& instance) { return JsonShopWriter(instance.shop()).write(); }

}  // namespace blockshop
