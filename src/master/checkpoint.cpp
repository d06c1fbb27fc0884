#include "master/checkpoint.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <limits>
#include <system_error>

#include "blockshop/error.hpp"
#include "model/graph/fingerprint.hpp"
#include "model/presolve/presolve.hpp"
#include "model/shop/fault.hpp"

namespace blockshop {
namespace {

constexpr std::string_view kMagic = "blockshop checkpoint ";
constexpr int kNewestVersion = 2;

/// Version 2 adds what rules need, so a textbook shop keeps version 1.
int version_for(const Graph& graph) { return graph.is_textbook() ? 1 : 2; }

std::string checksum_line(std::string_view text) {
  return fmt::format("crc32 {:08x}\n", crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size()));
}

void append(std::string& text, std::int64_t number) { (text += ' ') += std::to_string(number); }

void append_subtrees(std::string& text, const std::vector<Subtree>& subtrees, int version) {
  for (const Subtree& subtree : subtrees) {
    text += "subtree";
    append(text, subtree.bound);
    append(text, std::ssize(subtree.path));
    for (const Decision decision : subtree.path) {
      append(text, decision.first);
      append(text, decision.second);
      if (version > 1) append(text, decision.kind);
    }
    text += '\n';
  }
}

class Parser {
 public:
  Parser(const Graph& graph, std::string_view text, const std::string& file)
      : graph_(graph), text_(text), file_(file) {}

  Checkpoint parse() {
    if (!text_.starts_with(kMagic)) refuse("this is not a Blockshop checkpoint");
    at_ = kMagic.size() - 1;
    version_ = number<int>();
    if (version_ < 1 || version_ > kNewestVersion)
      refuse(fmt::format("the checkpoint has version {}, and this release reads versions up to {}", version_,
                         kNewestVersion));
    check_sum();
    const auto objective = static_cast<Objective>(version_ > 1 ? field<int>("objective", 2) : 0);
    if (objective != graph_.objective())
      refuse(spell_options(fmt::format("the checkpoint was made with `--objective {}`", name_of(objective))));
    if (field<std::uint64_t>("shop") != fingerprint(graph_) || version_ != version_for(graph_))
      refuse("the checkpoint is of another instance");
    if ((field<int>("swaps", 1) == 1) != graph_.swaps())
      refuse(spell_options(
          fmt::format("the checkpoint was made {} `--no-swap`", graph_.swaps() ? "with" : "without")));

    Checkpoint checkpoint;
    checkpoint.nodes = field<std::uint64_t>("nodes");
    checkpoint.milliseconds = field<Time>("milliseconds", kMaxTotalTime);
    checkpoint.planning_milliseconds = field<Time>("planning_milliseconds", kMaxTotalTime);
    checkpoint.incumbent = incumbent();
    checkpoint.lower_bound = field<Time>("lower_bound", checkpoint.incumbent.value);
    checkpoint.proof = subtrees(field<int>("proof"));
    checkpoint.trial_ceiling = field<Time>("trial_ceiling", kNoBound);
    checkpoint.trial = subtrees(field<int>("trial"));
    if (text_.substr(at_) != "\n") damaged("there is text after the last subtree");
    return checkpoint;
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    const auto line = 1 + std::count(text_.begin(), text_.begin() + at_, '\n');
    throw InputError(fmt::format("{}:{}: {}; it is left as it is", file_, line, cause));
  }
  [[noreturn]] void damaged(const std::string& cause) const { refuse("the checkpoint is damaged: " + cause); }

  void check_sum() {
    const std::size_t body = text_.size() - std::min(text_.size(), checksum_line({}).size());
    if (body < at_ || text_.substr(body) != checksum_line(text_.substr(0, body))) {
      at_ = body;
      damaged("its checksum is wrong");
    }
    text_ = text_.substr(0, body);
  }

  void keyword(std::string_view word) {
    const std::string_view rest = text_.substr(at_);
    if (!rest.starts_with('\n') || !rest.substr(1).starts_with(word))
      damaged(fmt::format("'{}' is missing", word));
    at_ += 1 + word.size();
  }

  template <typename T>
  T number(T most = std::numeric_limits<T>::max()) {
    if (!text_.substr(at_).starts_with(' ')) damaged("a number is missing");
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(text_.data() + at_ + 1, text_.data() + text_.size(), value);
    if (error != std::errc{} || value > static_cast<std::uint64_t>(most)) damaged("a number is out of range");
    at_ = end - text_.data();
    return static_cast<T>(value);
  }

  template <typename T>
  T field(std::string_view word, T most = std::numeric_limits<T>::max()) {
    keyword(word);
    return number<T>(most);
  }

  int stay() { return number<int>(graph_.stays() - 1); }

  Schedule incumbent() {
    Orders orders(version_ > 1 ? field<int>("units", graph_.units()) : graph_.units());
    for (std::vector<int>& order : orders) {
      keyword("order");
      while (text_.substr(at_).starts_with(' ')) order.push_back(stay());
    }
    auto schedule = make_schedule(graph_, std::move(orders));
    if (!schedule) damaged("its plan is not feasible");
    return std::move(*schedule);
  }

  bool is_about_graph(Decision decision) const {
    const Stay& first = graph_.stay(decision.first);
    const Stay& second = graph_.stay(decision.second);
    if (decision.kind == Decision::kTake || decision.kind == Decision::kDrop)
      return decision.first == decision.second && graph_.is_optional(decision.first);
    if (first.machine != second.machine || first.machine >= graph_.machines()) return false;
    return decision.kind == Decision::kOrder ? !graph_.is_parallel(first.machine) && first.job != second.job
                                             : graph_.is_parallel(first.machine);
  }

  // Counts are never trusted with memory: each element is read before it is stored.
  std::vector<Subtree> subtrees(int count) {
    std::vector<Subtree> found;
    while (std::ssize(found) < count) {
      Subtree& subtree = found.emplace_back();
      subtree.bound = field<Time>("subtree", kNoBound);
      for (int left = number<int>(); left > 0; --left) {
        const Decision decision{stay(), stay(),
                                static_cast<Decision::Kind>(version_ > 1 ? number<int>(Decision::kDrop) : 0)};
        if (!is_about_graph(decision)) damaged("a decision orders no pair");
        subtree.path.push_back(decision);
      }
    }
    return found;
  }

  const Graph& graph_;
  std::string_view text_;
  const std::string& file_;
  std::size_t at_ = 0;
  int version_ = 0;
};

}  // namespace

Checkpoint restated(const Graph& from, Checkpoint checkpoint, const Graph& to) {
  if (&from == &to) return checkpoint;
  checkpoint.incumbent = restated(from, checkpoint.incumbent, to);
  checkpoint.lower_bound = restated(from, checkpoint.lower_bound, to);
  if (checkpoint.trial_ceiling > 0) checkpoint.trial_ceiling = restated(from, checkpoint.trial_ceiling, to);
  for (std::vector<Subtree>* subtrees : {&checkpoint.proof, &checkpoint.trial})
    for (Subtree& subtree : *subtrees) subtree.bound = restated(from, subtree.bound, to);
  return checkpoint;
}

std::string format_checkpoint(const Graph& graph, const Checkpoint& checkpoint) {
  const int version = version_for(graph);
  std::string text = fmt::format("{}{}\n", kMagic, version);
  if (version > 1) text += fmt::format("objective {}\n", static_cast<int>(graph.objective()));
  text += fmt::format("shop {}\nswaps {:d}\nnodes {}\nmilliseconds {}\nplanning_milliseconds {}\n",
                      fingerprint(graph), graph.swaps(), checkpoint.nodes, checkpoint.milliseconds,
                      checkpoint.planning_milliseconds);
  if (version > 1) text += fmt::format("units {}\n", checkpoint.incumbent.orders.size());
  for (const auto& order : checkpoint.incumbent.orders) {
    text += "order";
    for (const int stay : order) append(text, stay);
    text += '\n';
  }
  text += fmt::format("lower_bound {}\nproof {}\n", checkpoint.lower_bound, checkpoint.proof.size());
  append_subtrees(text, checkpoint.proof, version);
  text += fmt::format("trial_ceiling {}\ntrial {}\n", checkpoint.trial_ceiling, checkpoint.trial.size());
  append_subtrees(text, checkpoint.trial, version);
  return text + checksum_line(text);
}

Checkpoint parse_checkpoint(const Graph& graph, std::string_view text, const std::string& file) {
  return Parser(graph, text, file).parse();
}

std::optional<Checkpoint> load_checkpoint(const Graph& graph, const std::filesystem::path& file) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  if (error == std::errc::no_such_file_or_directory) return std::nullopt;
  const auto unreadable = [&](const std::error_code& cause) {
    return InputError(fmt::format("{}: cannot read the checkpoint: {}", file.string(), cause.message()));
  };
  if (error) throw unreadable(error);
  // The start is read first, so that some other large file is refused at once.
  std::ifstream stream(file, std::ios::binary);
  std::string text(std::min<std::uintmax_t>(size, kMagic.size()), '\0');
  stream.read(text.data(), std::ssize(text));
  if (text == kMagic) {
    text.resize(size);
    stream.read(text.data() + kMagic.size(), std::ssize(text) - std::ssize(kMagic));
  }
  if (!stream) throw unreadable({errno, std::generic_category()});
  return parse_checkpoint(graph, text, file.string());
}

}  // namespace blockshop
