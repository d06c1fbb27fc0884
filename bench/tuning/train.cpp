// Trains the beam's network on generated shops, by fitted value iteration: a child's score should predict the
// best score that a short search from it reaches. docs/plans.md has the commands.
#include <cmath>
#include <cstdio>
#include <ctime>
#include <string_view>

#include "beam/beam.hpp"
#include "learner.hpp"
#include "shops.hpp"
#include "weights_file.hpp"

namespace blockshop::tuning {
namespace {

constexpr std::size_t kLessonsKept = 12'000;
constexpr int kLessonsPerStep = 16;
constexpr int kStudiesPerLesson = 5;
constexpr int kShopsPerReport = 500;

/// The mean makespan over the greatest load of a machine, at width 100 on shops that are not trained on.
double check(const beam::Network& network, Swaps swaps, int jobs, int machines, int shops) {
  double sum = 0;
  for (int seed = 1; seed <= shops; ++seed) {
    const Graph graph(generate(jobs, machines, seed), swaps);
    const beam::Routes routes(graph, beam::Direction::forwards);
    beam::Beam beam(routes, network, 100);
    while (!beam.done()) beam.advance(kSecond);
    const Schedule plan = make_schedule(graph, beam.orders().value()).value();
    sum += static_cast<double>(plan.makespan) * routes.beats_per_tick() / jobs / routes.traits().imbalance;
  }
  return sum / shops;
}

void train(Swaps swaps, int shops, float first_rate, float last_rate, const std::string& output,
           const char* start) {
  std::mt19937_64 random(shops);
  Learner learner(start != nullptr ? read_weights(start) : untrained_network(random));
  std::vector<Lesson> kept;
  double loss = 0;
  int lessons = 0;
  int studies = 0;
  for (int shop = 1; shop <= shops; ++shop) {
    const Graph graph(training_shop(random), swaps);
    const beam::Routes routes(graph, beam::Direction::forwards);
    const float rate = std::lerp(first_rate, last_rate, static_cast<float>(shop) / static_cast<float>(shops));
    for (Lesson& lesson : lessons_from(routes, learner.network(), random)) {
      loss += learner.study(lesson);
      ++lessons;
      (kept.size() < kLessonsKept ? kept.emplace_back() : kept[random() % kept.size()]) = std::move(lesson);
      for (int study = 0; study < kStudiesPerLesson; ++study) {
        learner.study(kept[random() % kept.size()]);
        if (++studies % kLessonsPerStep == 0) learner.step(rate);
      }
    }
    if (shop % kShopsPerReport != 0 && shop != shops) continue;
    const beam::Network network = learner.network();
    write_weights(output, network);
    fmt::print("{:6} shops {:5} s  loss {:.3f}  15x15 {:.4f}  30x10 {:.4f}  50x20 {:.4f}\n", shop,
               std::clock() / CLOCKS_PER_SEC, loss / lessons, check(network, swaps, 15, 15, 40),
               check(network, swaps, 30, 10, 16), check(network, swaps, 50, 20, 4));
    std::fflush(stdout);
    loss = lessons = 0;
  }
}

}  // namespace
}  // namespace blockshop::tuning

int main(int argc, char** argv) try {
  using namespace blockshop;
  if (argc < 6 || argc > 7 || (std::string_view(argv[1]) != "swap" && std::string_view(argv[1]) != "no-swap"))
    throw std::runtime_error("usage: beam-train swap|no-swap SHOPS FIRST_RATE LAST_RATE OUTPUT [START]");
  tuning::train(std::string_view(argv[1]) == "swap" ? Swaps::allowed : Swaps::forbidden, std::stoi(argv[2]),
                std::stof(argv[3]), std::stof(argv[4]), argv[5], argc == 7 ? argv[6] : nullptr);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
