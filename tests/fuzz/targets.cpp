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

namespace blockshop {
namespace {

void expect(bool holds, const char* what) {
  if (holds) return;
  fmt::print(stderr, "does not hold: {}\n", what);
  std::abort();
}

/// A last byte from 1 to 8 stands for flags.
ReadOptions take_flags(std::string& bytes) {
  static const std::vector<ReadOptions> flags{
      {.instance = "2"},
      {.format = "or-library"},
      {.format = "taillard"},
      {.format = "fjsplib"},
      {.encoding = "windows-1251", .decimal_mark = ","},
      {.job_column = "1", .step_column = "2", .machine_column = "3", .duration_column = "4"},
      {.step_column = "none"},
      {.ignore_dates = true}};
  if (bytes.empty() || bytes.back() < 1 || bytes.back() > std::ssize(flags)) return {};
  const ReadOptions& options = flags[bytes.back() - 1];
  bytes.pop_back();
  return options;
}

void expect_round_trips(const Instance& instance) {
  // A declared count of machines costs time, however short the file is.
  if (instance.machines().size() > 1000) return;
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
    return expect(std::string_view(error.what()).starts_with("shop:"), "a message names the file");
  }
  expect_round_trips(*instance);
}

void fuzz_instance(std::string bytes) {
  const ReadOptions options = take_flags(bytes);
  read_shop(std::move(bytes), options);
}

std::string zipped(const std::vector<std::pair<const char*, std::string>>& files) {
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

/// A mutated archive fails its checksums, so the input is the parts' XML, with an empty line between them.
void fuzz_workbook(std::string bytes) {
  const ReadOptions options = take_flags(bytes);
  std::vector<std::pair<const char*, std::string>> files{
      {"_rels/.rels", R"(<Relationship Id="1" Type="/officeDocument" Target="workbook"/>)"},
      {"_rels/workbook.rels", R"(<all><Relationship Id="1" Target="one"/><Relationship Id="2" Target="two"/>)"
                              R"(<Relationship Id="3" Type="/sharedStrings" Target="strings"/>)"
                              R"(<Relationship Id="4" Type="/styles" Target="styles"/></all>)"}};
  for (const char* name : {"workbook", "one", "two", "strings", "styles"}) {
    const std::size_t end = std::min(bytes.size(), bytes.find("\n\n"));
    if (end > 0) files.emplace_back(name, bytes.substr(0, end));
    bytes.erase(0, end + 2);
  }
  read_shop(zipped(files), options);
}

void fuzz_plan(std::string bytes) {
  static const Instance instance = read_instance("tests/io/plans/shop.csv");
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
  if (name == "workbook") return fuzz_workbook;
  if (name == "plan") return fuzz_plan;
  expect(name == "checkpoint", "FUZZ_TARGET is instance, workbook, plan or checkpoint");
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
