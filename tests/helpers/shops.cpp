#include "helpers/shops.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "model/timing/plan_orders.hpp"

namespace blockshop::testing {

Instance shop(std::string_view text) {
  std::vector<std::vector<Step>> routes(1);
  std::istringstream words{std::string(text)};
  for (std::string word; words >> word;) {
    if (word == "/") {
      routes.emplace_back();
    } else {
      routes.back().push_back({std::stoi(word), std::stoll(word.substr(word.find(':') + 1))});
    }
  }
  return Instance(routes);
}

std::string describe(const Instance& instance) {
  std::ostringstream text;
  for (const Job& job : instance.jobs()) {
    if (&job != instance.jobs().data()) text << "/ ";
    for (const Step& step : job.steps) text << step.machine << ':' << step.duration << ' ';
  }
  return text.str();
}

const std::vector<KnownShop>& known_shops() {
  static const std::vector<KnownShop> shops{
      {"the paper's example", "0:5 1:3 2:8 / 1:8 0:2 2:7", 25, 25},
      {"a waiting job holds its machine", "0:1 1:4 / 0:1 1:4 / 0:7", 12, 12},
      {"a ring of two", "0:3 1:3 / 1:3 0:3", 6, 12},
      {"a ring of three", "0:2 1:2 / 1:2 2:2 / 2:2 0:2", 4, 8},
      {"one machine twice in a row", "0:2 0:2 1:1 / 2:2 0:1 3:2", 7, 7},
      {"zero durations", "1:10 2:0 0:0 / 2:2 1:0 0:3 / 2:3 1:0 0:2", 14, 15},
      {"jobs of different lengths", "0:3 1:2 2:2 / 0:2 2:1 1:4 / 1:4 2:3", 12, 14},
      {"one job", "0:3 1:2 0:4", 9, 9},
      {"one step", "0:5", 5, 5},
      {"unused machines", "3:2 7:1 / 3:1", 3, 3},
      {"no time at all", "0:0 1:0 / 1:0 0:0", 0, 0},
  };
  return shops;
}

Instance random_shop(std::mt19937_64& random, const Shape& shape) {
  // The larger of two draws, because the smallest shops test little.
  const auto up_to = [&](int most) {
    return 1 + static_cast<int>(std::max(random() % most, random() % most));
  };
  const int machines = up_to(shape.max_machines);
  const bool zeros = random() % 3 == 0;
  std::vector<std::vector<Step>> routes(up_to(shape.max_jobs));
  for (auto& route : routes) {
    route.resize(up_to(shape.max_steps));
    for (Step& step : route) {
      step.machine = static_cast<int>(random() % machines);
      step.duration = zeros && random() % 5 < 2 ? 0 : 1 + static_cast<Time>(random() % shape.max_duration);
    }
  }
  return Instance(routes);
}

Instance random_line(std::mt19937_64& random, int jobs, int machines, Time max_duration) {
  const bool has_zeros = random() % 3 == 0;
  std::vector<std::vector<Step>> routes(jobs);
  for (auto& route : routes)
    for (int machine = 0; machine < machines; ++machine)
      route.push_back(
          {machine, has_zeros && random() % 4 == 0 ? 0 : 1 + static_cast<Time>(random() % max_duration)});
  if (random() % 4 == 0) routes.back() = routes.front();
  return Instance(routes);
}

Instance side_by_side(const std::vector<Instance>& cells) {
  std::vector<std::vector<Step>> routes;
  int machines = 0;
  for (const Instance& cell : cells) {
    for (const Job& job : cell.jobs())
      for (Step& step : routes.emplace_back(job.steps)) step.machine += machines;
    machines += static_cast<int>(cell.machines().size());
  }
  std::shuffle(routes.begin(), routes.end(), std::mt19937_64(routes.size()));
  return Instance(routes);
}

Schedule to_schedule(const Graph& graph, const Plan& plan) {
  return make_schedule(graph, orders_of(graph, plan)).value();
}

std::filesystem::path source_dir() { return BLOCKSHOP_SOURCE_DIR; }

std::optional<std::filesystem::path> shared_file(const std::filesystem::path& relative) {
  const std::filesystem::path folder = source_dir().parent_path() / "shared";
  if (!std::filesystem::exists(folder / "instances")) return std::nullopt;
  return folder / relative;
}

ScratchDir::ScratchDir() {
  std::string name = std::filesystem::temp_directory_path() / "blockshop-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
}

ScratchDir::~ScratchDir() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string file_content(const std::filesystem::path& file) {
  std::ostringstream content;
  content << std::ifstream(file, std::ios::binary).rdbuf();
  return content.str();
}

int rounds(int full) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || defined(BLOCKSHOP_FEW_ROUNDS)
  return (full + 24) / 25;
#else
  return full;
#endif
}

}  // namespace blockshop::testing
