// blockshop._core: the C++ API with times in ticks. The package's Python files give it its public shape.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <functional>

#include "io/plans/plan_file.hpp"
#include "io/shops/instance_file.hpp"
#include "report/gantt.hpp"
#include "support/atomic_file.hpp"

namespace nb = nanobind;

namespace blockshop {
namespace {

using JobFields = std::pair<std::string, std::vector<std::pair<int, Time>>>;
using Timings = std::vector<std::tuple<Time, Time, Time>>;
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

Plan plan_of(const Timings& timings, const std::vector<int>& turns) {
  Plan plan{.turns = turns};
  for (const auto& [start, end, leave] : timings) plan.operations.push_back({start, end, leave});
  return plan;
}

Timings timings_of(const Plan& plan) {
  Timings timings;
  for (const auto& [start, end, leave] : plan.operations) timings.emplace_back(start, end, leave);
  return timings;
}

void construct_instance(Instance* place, const std::vector<JobFields>& fields,
                        std::vector<std::string> machines, int decimals, std::string name) {
  std::vector<Job> jobs;
  for (const auto& [label, route] : fields) {
    jobs.push_back({label, {}});
    for (const auto& [machine, duration] : route) jobs.back().steps.push_back({machine, duration});
  }
  new (place) Instance(std::move(jobs), std::move(machines), decimals, std::move(name));
}

std::vector<JobFields> jobs_of(const Instance& instance) {
  std::vector<JobFields> fields;
  for (const Job& job : instance.jobs()) {
    fields.push_back({job.label, {}});
    for (const Step& step : job.steps) fields.back().second.emplace_back(step.machine, step.duration);
  }
  return fields;
}

/// Parses the table `content`, or without it reads the file `name`. Returns the instance and the reader's
/// notes.
nb::tuple read_from_python(const nb::bytes& name, const std::optional<nb::bytes>& content,
                           const nb::dict& given) {
  std::vector<std::string> notes;
  const auto text = [&](const char* key) {
    return given.contains(key) ? field<std::string>(given, key) : "";
  };
  const ReadOptions options{.instance = text("instance"),
                            .format = text("format"),
                            .encoding = text("encoding"),
                            .decimal_mark = text("decimal_mark"),
                            .job_column = text("job_column"),
                            .step_column = text("step_column"),
                            .machine_column = text("machine_column"),
                            .duration_column = text("duration_column"),
                            .ignore_dates = text("ignore_dates") == "True",
                            .on_note = [&](const std::string& note) { notes.push_back(note); }};
  const std::string source = bytes_of(name), bytes = content ? bytes_of(*content) : "";
  Instance instance = [&] {
    const nb::gil_scoped_release unlocked;
    return content ? parse_table(bytes, source, options) : read_instance(source, options);
  }();
  nb::list texts;
  for (const std::string& note : notes) texts.append(text_of(note));
  return nb::make_tuple(std::move(instance), texts);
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

Result solve_from_python(const Instance& instance, const nb::dict& given, nb::handle on_progress,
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
                  .checkpoint_every = field<double>(given, "checkpoint_every")};
  options.should_stop = [&] { return python.poll(should_stop); };
  options.on_warning = [&](const std::string& warning) { python.run([&] { on_warning(text_of(warning)); }); };
  if (!on_progress.is_none())
    options.on_progress = [&](const Progress& now) {
      python.run([&] {
        on_progress(now.seconds, now.makespan, now.lower_bound, now.nodes, now.proof_seconds_left,
                    text_of(now.improved), now.new_plan ? std::optional(*now.new_plan) : std::nullopt);
      });
    };
  const nb::gil_scoped_release unlocked;
  Result result = solve(instance, options);
  python.handle_signals();  // Or a Ctrl-C since the last poll would strike the caller, and lose the result.
  return result;
}

void raise_as(const char* type, const std::exception& error) {
  PyErr_SetObject(nb::object(nb::module_::import_("blockshop._errors").attr(type)).ptr(),
                  text_of(error.what()).ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const PlanMismatch& error) {
    raise_as("InvalidPlan", error);
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const MachineError& error) {
    raise_as("MachineError", error);
  }
}

void bind_types(nb::module_& core) {
  nb::class_<Instance>(core, "Instance")
      .def("__init__", construct_instance)
      .def("jobs", jobs_of)
      .def("machines", &Instance::machines)
      .def("decimals", &Instance::decimals)
      .def("operations", &Instance::operations)
      .def("name", [](const Instance& instance) { return text_of(instance.name()); });
  nb::class_<Plan>(core, "Plan")
      .def("__init__", [](Plan* place, const Timings& timings,
                          const std::vector<int>& turns) { new (place) Plan(plan_of(timings, turns)); })
      .def_ro("turns", &Plan::turns)
      .def("timings", timings_of)
      .def("makespan", &Plan::makespan);
  nb::class_<Result>(core, "Result")
      .def("__init__",
           [](Result* place, const Plan& plan, bool swaps, Time lower_bound, int stopped_by,
              std::uint64_t nodes, double seconds) {
             new (place)
                 Result{plan, swaps_of(swaps), plan.makespan(), lower_bound, StoppedBy{stopped_by}, nodes,
                        0,    seconds};
           })
      .def_ro("plan", &Result::plan)
      .def_ro("lower_bound", &Result::lower_bound)
      .def_prop_ro("stopped_by", [](const Result& result) { return static_cast<int>(result.stopped_by); })
      .def_ro("nodes", &Result::nodes)
      .def_ro("seconds", &Result::seconds)
      .def_prop_ro("checkpoint_error",
                   [](const Result& result) { return text_of(result.checkpoint_error.value_or("")); });
}

void bind_functions(nb::module_& core) {
  core.def("read", read_from_python, nb::arg(), nb::arg().none(), nb::arg());
  core.def("generate",
           [](int jobs, int machines, std::uint64_t seed) { return generate(jobs, machines, seed); });
  core.def("solve", solve_from_python, nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
  core.def(
      "verify",
      [](const Instance& instance, const Plan& plan, bool swaps) {
        if (const auto violation = verify(instance, plan, swaps_of(swaps))) throw PlanMismatch(*violation);
      },
      WithoutGil());
  core.def("read_plan", [](const nb::bytes& file, const Instance& instance) {
    return read_plan(bytes_of(file), instance);
  });
  core.def("parse_plan", [](const nb::bytes& content, const std::string& name, const Instance& instance) {
    return parse_plan(bytes_of(content), name, instance);
  });
  core.def("write_plan", [](const nb::bytes& file, const Instance& instance, const Result& result) {
    require_writable(bytes_of(file));
    write_plan(bytes_of(file), instance, result);
  });
  core.def("write_gantt", [](const nb::bytes& file, const Instance& instance, const Plan& plan) {
    require_writable(bytes_of(file));
    write_gantt(bytes_of(file), instance, plan);
  });
  core.def("gantt_html", gantt_html, WithoutGil());
}

}  // namespace
}  // namespace blockshop

NB_MODULE(_core, core) {
  core.attr("version") = BLOCKSHOP_VERSION;
  nb::register_exception_translator(blockshop::translate);
  blockshop::bind_types(core);
  blockshop::bind_functions(core);
}
