// The libFuzzer targets, in one program so that they build once. $FUZZ_TARGET picks one.
// Bad input may only throw InputError, and what is accepted must survive being written and read again.
#include <fmt/format.h>
#include <zip.h>
#include <zlib.h>

#include <cstdlib>
#include <string>
#include <vector>

#include "io/plans/plan_file.hpp"
#include "io/shops/instance_file.hpp"
#include "master/checkpoint.hpp"
#include "model/shop/fields.hpp"

namespace blockshop {
namespace {

void expect(bool holds, const char* what) {
  if (holds) return;
  fmt::print(stderr, "does not hold: {}\n", what);
  std::abort();
}

/// A last byte from 1 to 8, or from 14 to 17, stands for flags. Those between are tabs and line ends.
ReadOptions take_flags(std::string& bytes) {
  static const std::vector<ReadOptions> flags{
      {.instance = "2"},
      {.format = "or-library"},
      {.format = "taillard"},
      {.format = "fjsplib"},
      {.encoding = "windows-1251", .decimal_mark = ","},
      {.job_column = "1", .step_column = "2", .machine_column = "3", .duration_column = "4"},
      {.step_column = "none"},
      {.ignore_dates = true},
      {.start = "2027-01-04", .time_unit = "h", .shifts = {"Mon-Fri 22:00-06:00"}, .date_order = "mdy"},
      {.time_unit = "s", .quantity = "lot", .objective = Objective::tardiness},
      {.buffer = "1", .quantity = "pieces"},
      {.ignore = {"options,setup,orders"}}};
  const int last = bytes.empty() ? 0 : bytes.back();
  const int index = last < '\t' ? last - 1 : last > '\r' ? last - 6 : -1;
  if (index < 0 || index >= std::ssize(flags)) return {};
  bytes.pop_back();
  return flags[index];
}

void expect_round_trips(const Instance& instance) {
  // A declared count of machines or copies costs time, however short the file is.
  if (instance.machines().size() > 1000 || instance.operations() > 10'000) return;
  const std::string json = to_json_shop(instance);
  expect(to_json_shop(parse_json_shop(json, "shop")) == json, "a shop reads back");
  if (!rules_in_use(instance.shop()).empty()) return;
  const Graph graph(instance, Swaps::allowed);
  const Plan plan = to_plan(instance, graph, job_after_job(graph));
  const Result result{.plan = plan, .makespan = plan.makespan()};
  expect(parse_plan(result_json(instance, result), "plan", instance) == plan, "a JSON plan reads back");
  expect(parse_plan(plan_csv(instance, plan), "plan", instance) == plan, "a CSV plan reads back");
}

void read_shop(std::string bytes, const ReadOptions& options) {
  std::optional<Instance> instance;
  try {
    instance = parse_instance(std::move(bytes), "shop", options).instance;
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    return expect(message.starts_with("shop:") || message.starts_with("shop/"), "a message names the file");
  }
  expect_round_trips(*instance);
}

void fuzz_instance(std::string bytes) {
  const ReadOptions options = take_flags(bytes);
  read_shop(std::move(bytes), options);
}

using Files = std::vector<std::pair<const char*, std::string>>;

std::string zipped(const Files& files) {
  zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
  zip_source_keep(buffer);
  for (const auto& [name, content] : files) {
    zip_source_t* file = zip_source_buffer(archive, content.data(), content.size(), 0);
    zip_set_file_compression(archive, zip_file_add(archive, name, file, 0), ZIP_CM_STORE, 0);
  }
  expect(zip_close(archive) == 0 && zip_source_open(buffer) == 0, "the archive is written");
  zip_stat_t stated;
  zip_source_stat(buffer, &stated);
  std::string bytes(stated.size, '\0');
  zip_source_read(buffer, bytes.data(), bytes.size());
  zip_source_free(buffer);
  return bytes;
}

/// A mutated archive fails its checksums, so the input is its files' text, with an empty line between them.
void read_archive(std::string bytes, std::initializer_list<const char*> names, Files files = {}) {
  const ReadOptions options = take_flags(bytes);
  for (const char* name : names) {
    const std::size_t end = std::min(bytes.size(), bytes.find("\n\n"));
    if (end > 0) files.emplace_back(name, bytes.substr(0, end));
    bytes.erase(0, end + 2);
  }
  if (!files.empty()) read_shop(zipped(files), options);
}

void fuzz_tables(std::string bytes) {
  read_archive(std::move(bytes),
               {"a.csv", "b.csv", "c.csv", "d.csv", "e.csv", "down.csv", "shifts.csv", "holidays.csv"});
}

void fuzz_workbook(std::string bytes) {
  Files links{
      {"_rels/.rels", R"(<Relationship Id="1" Type="/officeDocument" Target="workbook"/>)"},
      {"_rels/workbook.rels", R"(<all><Relationship Id="1" Target="one"/><Relationship Id="2" Target="two"/>)"
                              R"(<Relationship Id="3" Type="/sharedStrings" Target="strings"/>)"
                              R"(<Relationship Id="4" Type="/styles" Target="styles"/></all>)"}};
  read_archive(std::move(bytes), {"workbook", "one", "two", "strings", "styles"}, std::move(links));
}

void fuzz_plan(std::string bytes) {
  static const Instance instance = read_instance("tests/io/plans/shop.csv");
  try {
    parse_earlier_plan(bytes, "plan", instance);
  } catch (const InputError& error) {
    expect(std::string_view(error.what()).starts_with("plan:"), "a message names the file");
  }
  try {
    const Plan plan = parse_plan(std::move(bytes), "plan", instance);
    expect(std::ssize(plan.operations) == instance.operations(), "a plan has every operation");
    if (!verify(instance, plan, Swaps::forbidden)) expect(!verify(instance, plan), "swaps only add plans");
  } catch (const InputError& error) {
    expect(std::string_view(error.what()).starts_with("plan:"), "a message names the file");
  }
}

/// The checksum is mended, or no mutation would get past it. The shop is that of tests/solver/samples.
void fuzz_checkpoint(std::string text) {
  static const Instance instance = generate(8, 6, 1);
  static const Graph graph(instance, Swaps::allowed);
  if (const std::size_t seal = text.rfind("crc32"); seal != std::string::npos) {
    text.resize(seal);
    text += fmt::format("crc32 {:08x}\n", crc32_z(0, reinterpret_cast<Bytef*>(text.data()), text.size()));
  }
  Checkpoint checkpoint;
  try {
    checkpoint = parse_checkpoint(graph, text, "saved");
  } catch (const InputError&) {
    return;
  }
  expect(!verify(instance, to_plan(instance, graph, checkpoint.incumbent)), "the incumbent is valid");
  const std::string again = format_checkpoint(graph, checkpoint);
  expect(format_checkpoint(graph, parse_checkpoint(graph, again, "saved")) == again, "it reads back");
}

auto* chosen_target() {
  const char* variable = std::getenv("FUZZ_TARGET");
  const std::string name = variable == nullptr ? "" : variable;
  if (name == "instance") return fuzz_instance;
  if (name == "tables") return fuzz_tables;
  if (name == "workbook") return fuzz_workbook;
  if (name == "plan") return fuzz_plan;
  expect(name == "checkpoint", "FUZZ_TARGET is instance, tables, workbook, plan or checkpoint");
  return fuzz_checkpoint;
}

}  // namespace
}  // namespace blockshop

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static auto* const target = blockshop::chosen_target();
  target(std::string(data, data + size));
  return 0;
}
