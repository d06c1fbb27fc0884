#include "master/checkpoint.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <zlib.h>

#include <fstream>

#include "blockshop/solve.hpp"
#include "helpers/shops.hpp"

namespace blockshop {
namespace {

using testing::file_content;

// Each released version has a sample: `solve` of this shop, on one thread, stopped at a node limit.
const Instance& sample_shop() {
  static const Instance instance = generate(8, 6, 1);
  return instance;
}
constexpr Time kSampleOptimum = 660;

std::string sample(int version) {
  return file_content(testing::source_dir() / fmt::format("tests/solver/samples/v{}.checkpoint", version));
}

std::string refusal(const std::string& text, const Instance& instance = sample_shop(),
                    Swaps swaps = Swaps::allowed) {
  try {
    parse_checkpoint(Graph(instance, swaps), text, "saved");
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

/// The sample with one change, and a checksum that fits it.
std::string resealed(const std::string& from, const std::string& to) {
  std::string text = sample(1);
  text.erase(text.rfind("crc32"));
  text.replace(text.find(from), from.size(), to);
  return text + fmt::format("crc32 {:08x}\n", crc32_z(0, reinterpret_cast<Bytef*>(text.data()), text.size()));
}

TEST(Checkpoint, Version1OpensWhole) {
  const Graph graph(sample_shop(), Swaps::allowed);
  const Checkpoint checkpoint = parse_checkpoint(graph, sample(1), "saved");
  EXPECT_GT(checkpoint.proof.size(), 1U);
  EXPECT_EQ(format_checkpoint(graph, checkpoint), sample(1));

  const testing::ScratchDir folder;
  std::ofstream(folder / "saved") << sample(1);
  const Result result = solve(sample_shop(), {.threads = 2, .checkpoint = folder / "saved"});
  EXPECT_TRUE(result.optimal());
  EXPECT_EQ(result.makespan, kSampleOptimum);
}

TEST(Checkpoint, RefusesEveryChangedByteAndEveryCut) {
  const std::string text = sample(1);
  for (std::size_t at = 0; at < text.size(); at += 1 + at / 100) {
    std::string changed = text;
    changed[at] ^= 1;
    EXPECT_TRUE(refusal(changed).starts_with("saved:")) << at;
    EXPECT_TRUE(refusal(text.substr(0, at)).starts_with("saved:")) << at;
  }
}

TEST(Checkpoint, NamesTheCause) {
  const std::pair<std::string, std::string> cases[] = {
      {refusal(sample(1), generate(8, 6, 2)), "saved:2: the checkpoint is of another instance"},
      {refusal(sample(1), sample_shop(), Swaps::forbidden),
       "saved:3: the checkpoint was made without --no-swap"},
      {refusal(resealed("checkpoint 1", "checkpoint 3")), "saved:1: the checkpoint has version 3"},
      {refusal("6 6\n"), "saved:1: this is not a Blockshop checkpoint"},
      {refusal(resealed("order ", "order 9999")), "saved:7: the checkpoint is damaged: a number is out of"},
      {refusal(resealed("lower_bound ", "lower_bound 9")), "saved:13: the checkpoint is damaged"},
      {refusal(resealed("proof ", "proof 999999")), "'subtree' is missing"},
  };
  for (const auto& [message, cause] : cases) EXPECT_NE(message.find(cause), std::string::npos) << message;
}

TEST(Checkpoint, ManyShortRunsReachTheOptimumOfOne) {
  for (const Swaps swaps : testing::kBothRules) {
    const testing::ScratchDir folder;
    Options options{.swaps = swaps, .node_limit = 150, .checkpoint = folder / "saved"};
    Result result;
    int runs = 0;
    do {
      options.threads = 1 + runs % 3;
      const Result earlier = std::exchange(result, solve(sample_shop(), options));
      if (runs > 0) {
        EXPECT_LE(result.makespan, earlier.makespan);
        EXPECT_GE(result.lower_bound, earlier.lower_bound);
      }
    } while (++runs < 1000 && !result.optimal());
    EXPECT_GT(runs, 2);
    EXPECT_TRUE(result.optimal());
    EXPECT_EQ(result.makespan, solve(sample_shop(), {.swaps = swaps}).makespan);
  }
}

TEST(Checkpoint, AFinishedOneGivesTheProofWithoutSearching) {
  const testing::ScratchDir folder;
  const Options options{.checkpoint = folder / "saved"};
  const Result first = solve(sample_shop(), options);
  const Result second = solve(sample_shop(), options);
  EXPECT_TRUE(second.optimal());
  EXPECT_EQ(second.plan, first.plan);
  EXPECT_EQ(second.nodes, 0U);
}

TEST(Checkpoint, AForeignOneIsLeftUntouched) {
  const testing::ScratchDir folder;
  std::ofstream(folder / "saved") << sample(1);
  EXPECT_THROW(solve(generate(8, 6, 2), {.checkpoint = folder / "saved"}), InputError);
  EXPECT_EQ(file_content(folder / "saved"), sample(1));
}

}  // namespace
}  // namespace blockshop
