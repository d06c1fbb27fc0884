// blockshop._core: the C++ API with times in ticks. The package's Python files give it its public shape.
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>

#include <chrono>
#include <functional>

#include "as_tuples.hpp"
#include "io/plans/finer_ticks.hpp"
#include "io/plans/plan_file.hpp"
#include "io/shops/instance_file.hpp"
#include "io/text/limits.hpp"
#include "io/text/source.hpp"
#include "model/calendar/working_time.hpp"
#include "model/shop/fields.hpp"
#include "model/shop/soft_deadlines.hpp"
#include "report/gantt.hpp"
#include "support/atomic_file.hpp"

namespace nb = nanobind;

namespace blockshop {
namespace {

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

/// Taking the GIL from a busy thread takes milliseconds, in which the run's master would stand still.
constexpr std::chrono::milliseconds kPollInterval(50);

// Paths come as bytes, and may come back inside names and messages, since they need not be UTF-8.
std::string bytes_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

nb::object text_of(std::string_view utf8) {
  return nb::steal(PyUnicode_DecodeUTF8(utf8.data(), std::ssize(utf8), "replace"));
}

template <typename Value>
Value field(nb::handle object, const char* name) {
  return nb::cast<Value>(object[name]);
}

Swaps swaps_of(bool allowed) { return allowed ? Swaps::allowed : Swaps::forbidden; }

/// A job's label, and the machine and the duration of each of its steps.
using PlainJob = std::pair<std::string, std::vector<std::pair<int, Time>>>;

Instance plain_instance(const std::vector<PlainJob>& routes, std::vector<std::string> machines, int decimals,
                        std::string name) {
  std::vector<Job> jobs;
  for (const auto& [label, route] : routes) {
    Job& job = jobs.emplace_back(Job{label});
    for (const auto& [machine, duration] : route) job.steps.push_back({machine, duration});
  }
  return {std::move(jobs), std::move(machines), decimals, std::move(name)};
}

/// The names of the fields that JSON has in each part that Python has a class for.
nb::dict field_names() {
  nb::dict by_class;
  for (const auto& [name, part] : {std::pair{"Job", Part::job},
                                   {"Step", Part::step},
                                   {"Option", Part::option},
                                   {"Machine", Part::machine},
                                   {"Changeover", Part::changeover},
                                   {"Store", Part::store}}) {
    nb::list names;
    for (const Field& row : stated_fields(part)) names.append(row.name);
    by_class[name] = names;
  }
  return by_class;
}

Instance with_name(const Instance& instance, std::string name) {
  Shop shop = instance.shop();
  shop.name = std::move(name);
  return Instance(std::move(shop));
}

WorkingTime working_time(const Instance& instance) {
  if (auto time = WorkingTime::of(instance.shop())) return std::move(*time);
  throw InputError("the shop has no calendar");
}

/// The dates of each operation, in seconds since 1970. Nothing for an operation that ends past the last date.
auto dates_of(const Instance& instance, const Plan& plan) {
  const WorkingTime time = working_time(instance);
  std::vector<std::optional<std::tuple<std::int64_t, std::int64_t, std::int64_t>>> all(
      plan.operations.size());
  for (std::size_t at = 0; at < all.size(); ++at)
    if (const auto dates = time.dates_of(plan.operations[at]))
      all[at] = {dates->start, dates->end, dates->leave};
  return all;
}

ReadOptions read_options(const nb::dict& given) {
  const auto text = [&](const char* key) {
    return given.contains(key) ? field<std::string>(given, key) : "";
  };
  const auto texts = [&](const char* key) {
    return given.contains(key) ? field<std::vector<std::string>>(given, key) : std::vector<std::string>();
  };
  return {.instance = text("instance"),
          .format = text("format"),
          .encoding = text("encoding"),
          .decimal_mark = text("decimal_mark"),
          .job_column = text("job_column"),
          .step_column = text("step_column"),
          .machine_column = text("machine_column"),
          .duration_column = text("duration_column"),
          .ignore_dates = given.contains("ignore_dates"),
          .start = text("start"),
          .time_unit = text("time_unit"),
          .shifts = texts("shifts"),
          .holidays = texts("holidays"),
          .ignore = texts("ignore"),
          .buffer = text("buffer"),
          .quantity = text("quantity"),
          .date_order = text("date_order")};
}

/// Runs a reader without the GIL. Returns what it read, and its notes.
template <typename Reader>
nb::tuple with_notes(ReadOptions options, const Reader& reader) {
  std::vector<std::string> notes;
  options.on_note = [&](const std::string& note) { notes.push_back(note); };
  auto read = [&] {
    const nb::gil_scoped_release unlocked;
    return reader(options);
  }();
  nb::list texts;
  for (const std::string& note : notes) texts.append(text_of(note));
  return nb::make_tuple(std::move(read), texts);
}

/// A file's name and its content. Without the content, the file is opened.
struct Input {
  Input(const nb::bytes& name, const std::optional<nb::bytes>& bytes) : name(bytes_of(name)) {
    if (bytes) content = bytes_of(*bytes);
  }

  std::string name;
  std::optional<std::string> content;
};

nb::tuple read_shop(const nb::bytes& name, const std::optional<nb::bytes>& content, const nb::dict& given) {
  Input input(name, content);
  return with_notes(read_options(given), [&](const ReadOptions& options) {
    return input.content ? parse_instance(std::move(*input.content), input.name, options).instance
                         : read_instance(input.name, options);
  });
}

nb::tuple read_json_shop(std::string_view json, const nb::dict& given, nb::handle name_of_line,
                         bool can_state_calendar) {
  const io::GeneratedText generated{[&](int line) {
                                      const nb::gil_scoped_acquire locked;
                                      return nb::cast<std::string>(name_of_line(line));
                                    },
                                    can_state_calendar};
  return with_notes(read_options(given), [&](const ReadOptions& options) {
    return parse_json_shop(json, "", options, &generated);
  });
}

nb::tuple read_tables(const std::string& name, const std::vector<std::pair<std::string, std::string>>& texts,
                      const nb::dict& given) {
  std::vector<NamedTable> tables;
  tables.reserve(texts.size());
  for (const auto& [title, csv] : texts) tables.push_back({title, csv});
  return with_notes(read_options(given), [&](const ReadOptions& options) {
    return tables.size() == 1 ? parse_table(std::move(tables[0].csv), name, options)
                              : parse_tables(std::move(tables), name, options);
  });
}

Plan read_exact_plan(const nb::bytes& name, const std::optional<nb::bytes>& content,
                     const Instance& instance) {
  Input input(name, content);
  const nb::gil_scoped_release unlocked;
  return input.content ? parse_plan(std::move(*input.content), input.name, instance)
                       : read_plan(input.name, instance);
}

nb::tuple read_plan_to_replan(const nb::bytes& name, const std::optional<nb::bytes>& content,
                              const Instance& instance) {
  Input input(name, content);
  return with_notes({}, [&](const ReadOptions& options) {
    EarlierPlan earlier =
        input.content ? parse_earlier_plan(std::move(*input.content), input.name, instance, options.on_note)
                      : read_earlier_plan(input.name, instance, options.on_note);
    return std::pair(std::move(earlier.instance), std::move(earlier.plan));
  });
}

/// Rebuilds a Result from the fields of Python's Result, with the bound in ticks.
Result result_of(const Instance& instance, const Plan& plan, const nb::dict& given) {
  const Objective objective{field<int>(given, "objective")};
  return {.plan = plan,
          .swaps = swaps_of(field<bool>(given, "swaps")),
          .makespan = plan.makespan(),
          .lower_bound = field<Time>(given, "lower_bound"),
          .stopped_by = StoppedBy{field<int>(given, "stopped_by")},
          .nodes = field<std::uint64_t>(given, "nodes"),
          .seconds = field<double>(given, "seconds"),
          .objective = objective,
          .weighted_sum = value_of(instance, plan, objective)};
}

PlanFacts facts_of(const Instance& instance, const Plan& plan, const nb::dict& result) {
  return nb::len(result) == 0 ? PlanFacts{} : facts_of(result_of(instance, plan, result));
}

/// Runs Python code during a solve. Ctrl-C may strike in any of it, and then only stops the run.
class PythonCalls {
 public:
  void run(const std::function<void()>& code) {
    const nb::gil_scoped_acquire locked;
    try {
      code();
    } catch (const nb::python_error& error) {
      if (!error.matches(PyExc_KeyboardInterrupt)) throw;
      stop_ = true;
    }
  }

  void handle_signals() {
    run([] {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
    });
  }

  bool poll(nb::handle should_stop) {
    const auto now = std::chrono::steady_clock::now();
    if (stop_ || now < next_poll_) return stop_;
    next_poll_ = now + kPollInterval;
    handle_signals();
    run([&] { stop_ |= static_cast<bool>(nb::bool_(should_stop())); });
    return stop_;
  }

 private:
  bool stop_ = false;
  std::chrono::steady_clock::time_point next_poll_;
};

/// `best` is kept equal to the best plan so far, so that the caller has it even if the run fails.
Result solve_from_python(const Instance& instance, const nb::dict& given, Plan& best, nb::handle on_progress,
                         nb::handle on_warning, nb::handle should_stop) {
  PythonCalls python;
  Options options{.swaps = swaps_of(field<bool>(given, "swaps")),
                  .time_limit = field<std::optional<double>>(given, "time_limit"),
                  .node_limit = field<std::optional<std::uint64_t>>(given, "node_limit"),
                  .threads = field<int>(given, "threads"),
                  .seed = field<std::uint64_t>(given, "seed"),
                  .device = Device::cpu,
                  .start_from = field<std::optional<Plan>>(given, "start_from"),
                  .checkpoint = bytes_of(field<nb::bytes>(given, "checkpoint")),
                  .checkpoint_every = field<double>(given, "checkpoint_every"),
                  .objective = Objective{field<int>(given, "objective")},
                  .now = field<std::optional<Time>>(given, "now")};
  options.should_stop = [&] { return python.poll(should_stop); };
  options.on_warning = [&](const std::string& warning) { python.run([&] { on_warning(text_of(warning)); }); };
  options.on_progress = [&](const Progress& now) {
    if (now.new_plan != nullptr) best = *now.new_plan;
    if (on_progress.is_none()) return;
    python.run([&] {
      on_progress(now.seconds, now.value, now.lower_bound, now.nodes, now.proof_seconds_left,
                  text_of(now.improved), now.new_plan ? std::optional(*now.new_plan) : std::nullopt);
    });
  };
  const nb::gil_scoped_release unlocked;
  Result result = solve(instance, options);
  python.handle_signals();  // Or a Ctrl-C since the last poll would strike the caller, and lose the result.
  return result;
}

nb::object error_class(const char* name) { return nb::module_::import_("blockshop._errors").attr(name); }

void raise_as(const char* type, const InputError& error) {
  const Fault fault = DetailedError::fault_of(error);
  nb::dict about;
  for (const auto& [name, text] : {std::pair{"cause", &fault.cause},
                                   {"file", &fault.file},
                                   {"sheet", &fault.sheet},
                                   {"job", &fault.job},
                                   {"machine", &fault.machine},
                                   {"field", &fault.field},
                                   {"option", &fault.option}})
    if (!text->empty()) about[name] = text_of(*text);
  if (fault.line > 0) about["line"] = fault.line;
  if (fault.step) about["step"] = *fault.step;
  const nb::object kind = error_class(type);
  PyErr_SetObject(kind.ptr(), kind(text_of(error.what()), **about).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const PlanMismatch& error) {
    raise_as("InvalidPlan", error);
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const MachineError& error) {
    PyErr_SetObject(error_class("MachineError").ptr(), text_of(error.what()).ptr());
  }
}

void bind_instance(nb::module_& core) {
  nb::enum_<TimeUnit>(core, "TimeUnit")
      .value("unknown", TimeUnit::unknown)
      .value("seconds", TimeUnit::seconds)
      .value("minutes", TimeUnit::minutes)
      .value("hours", TimeUnit::hours)
      .value("days", TimeUnit::days);
  nb::class_<Instance>(core, "Instance")
      .def(nb::init<Shop>())
      .def("shop", &Instance::shop)
      .def("machines", &Instance::machines)
      .def("decimals", &Instance::decimals)
      .def("operations", &Instance::operations)
      .def("name", [](const Instance& instance) { return text_of(instance.name()); })
      .def("rules", [](const Instance& instance) { return rules_in_use(instance.shop()); })
      .def("time_unit", [](const Instance& instance) { return name_of(instance.shop().time_unit); })
      .def("start",
           [](const Instance& instance) {
             const std::optional<Calendar>& calendar = instance.shop().calendar;
             return calendar ? std::optional(calendar->start) : std::nullopt;
           })
      .def("json", to_json_shop)
      .def("with_name", with_name)
      .def("with_decimals", with_decimals)
      .def("with_soft_deadlines", with_soft_deadlines)
      .def("value_decimals", [](const Instance& instance,
                                int objective) { return value_decimals(instance, Objective{objective}); })
      .def("decimals_for_date", [](const Instance& instance,
                                   std::int64_t date) { return working_time(instance).decimals_for(date); })
      .def("ticks_of_date", [](const Instance& instance,
                               std::int64_t date) { return working_time(instance).ticks_not_before(date); })
      .def("dates", dates_of);
  core.def("field_names", field_names);
  core.def("plain_instance", plain_instance);
  core.def("read", read_shop, nb::arg(), nb::arg().none(), nb::arg());
  core.def("read_json", read_json_shop);
  core.def("read_tables", read_tables);
  core.def("generate",
           [](int jobs, int machines, std::uint64_t seed) { return generate(jobs, machines, seed); });
}

void bind_plan(nb::module_& core) {
  nb::class_<Plan>(core, "Plan")
      .def(nb::init<std::vector<Timing>, std::vector<int>>())
      .def_ro("timings", &Plan::operations)
      .def_ro("turns", &Plan::turns)
      .def("is_empty", [](const Plan& plan) { return plan.operations.empty(); })
      .def("makespan", &Plan::makespan);
  core.def(
      "verify",
      [](const Instance& instance, const Plan& plan, bool swaps, int objective) {
        if (const auto violation = verify(instance, plan, swaps_of(swaps))) throw PlanMismatch(*violation);
        return value_of(instance, plan, Objective{objective});
      },
      WithoutGil());
  core.def("read_plan", read_exact_plan, nb::arg(), nb::arg().none(), nb::arg());
  core.def("read_earlier_plan", read_plan_to_replan, nb::arg(), nb::arg().none(), nb::arg());
  core.def("plan_json", [](const Instance& instance, const Plan& plan) {
    return result_json(instance, {.plan = plan, .makespan = plan.makespan()});
  });
  core.def("write_plan",
           [](const nb::bytes& file, const Instance& instance, const Plan& plan, const nb::dict& result) {
             require_writable(bytes_of(file));
             write_plan(bytes_of(file), instance, result_of(instance, plan, result));
           });
  core.def("write_report",
           [](const nb::bytes& file, const Instance& instance, const Plan& plan, const nb::dict& result) {
             require_writable(bytes_of(file));
             write_report(bytes_of(file), instance, plan, facts_of(instance, plan, result));
           });
  core.def("report_html", [](const Instance& instance, const Plan& plan, const nb::dict& result) {
    const PlanFacts facts = facts_of(instance, plan, result);
    const nb::gil_scoped_release unlocked;
    return report_html(instance, plan, facts);
  });
}

void bind_solver(nb::module_& core) {
  nb::class_<Result>(core, "Result")
      .def_ro("plan", &Result::plan)
      .def("status", [](const Result& result) { return static_cast<int>(result.status()); })
      .def("value", &Result::value)
      .def_ro("has_plan", &Result::has_plan)
      .def_ro("lower_bound", &Result::lower_bound)
      .def_ro("clashing_jobs", &Result::clashing_jobs)
      .def("closest",
           [](const Result& result) {
             return result.closest ? std::optional(std::pair(result.closest->plan, result.closest->overrun))
                                   : std::nullopt;
           })
      .def_prop_ro("stopped_by", [](const Result& result) { return static_cast<int>(result.stopped_by); })
      .def_ro("nodes", &Result::nodes)
      .def_ro("seconds", &Result::seconds)
      .def_prop_ro("checkpoint_error",
                   [](const Result& result) { return text_of(result.checkpoint_error.value_or("")); });
  core.def("solve", solve_from_python, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
           nb::arg());
}

}  // namespace
}  // namespace blockshop

NB_MODULE(_core, core) {
  blockshop::name_options_as_keywords();
  core.attr("version") = BLOCKSHOP_VERSION;
  core.attr("most_file_bytes") = blockshop::io::kMaxFileBytes;
  nb::register_exception_translator(blockshop::translate);
  blockshop::bind_instance(core);
  blockshop::bind_plan(core);
  blockshop::bind_solver(core);
}
