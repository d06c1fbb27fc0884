// A line of `machine time` pairs per job, of any length, with or without a closing `-1 -1`.
#include <algorithm>

#include "io/shops/number_lines.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

std::vector<std::string_view> pairs_of(const NumberLine& line) {
  std::vector<std::string_view> words = line.words();
  const std::size_t closing = 2 - words.size() % 2;
  if (words.size() >= closing && parse_whole(words.back()) == -1 &&
      parse_whole(words[words.size() - closing]) == -1)
    words.resize(words.size() - closing);
  return words;
}

}  // namespace

bool fits_or_library(const NumberLine& line, Time machines) {
  const std::vector<std::string_view> words = pairs_of(line);
  for (std::size_t at = 0; at < words.size(); at += 2)
    if (const Time machine = parse_whole(words[at]).value_or(-1); machine < 0 || machine > machines)
      return false;
  return words.size() % 2 == 0;
}

void read_or_library(const Source& source, NumberLines jobs, ShopBuilder& shop) {
  for (const NumberLine& line : jobs) {
    const std::vector<std::string_view> words = pairs_of(line);
    if (words.size() % 2 != 0) {
      const auto word = std::ranges::find_if_not(words, is_number);
      if (word != words.end()) source.fail(line.line, "{} is not a number", quote(*word));
      source.fail(line.line,
                  "a job is pairs of machine and duration, but this line has an odd count of numbers, {}",
                  words.size());
    }
    shop.start_job(line.line);
    for (std::size_t at = 0; at < words.size(); at += 2) shop.add_step(line.line, words[at], {words[at + 1]});
  }
  const auto is_full = [&](const NumberLine& line) { return line.count == jobs.front().count; };
  if (jobs.size() > 3 && jobs.back().count < jobs.front().count &&
      std::ranges::all_of(jobs.first(jobs.size() - 1), is_full))
    source.note(jobs.back().line,
                "the last job is shorter than all the others; check that the file is not cut short");
}

}  // namespace blockshop::io
