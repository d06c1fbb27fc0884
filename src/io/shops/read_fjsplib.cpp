// A line per job: the count of its steps, then for each step a count of machines and as many pairs.
#include "io/shops/number_lines.hpp"
#include "io/shops/shop_flags.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {

bool fits_fjsplib(const NumberLine& line, Time machines) {
  const std::vector<std::string_view> words = line.words();
  const auto value = [&](std::size_t at) {
    return at < words.size() ? parse_whole(words[at]).value_or(-1) : -1;
  };
  std::size_t at = 1;
  for (Time steps = value(0); steps > 0; --steps) {
    Time choices = value(at++);
    if (choices < 1) return false;
    for (; choices > 0; --choices, at += 2)
      if (value(at) < 0 || value(at) > machines) return false;
  }
  return at > 1 && at == words.size();
}

void read_fjsplib(const Source& source, NumberLines jobs, ShopBuilder& shop) {
  const bool reads_options = !is_ignored(source.options(), "options");
  for (const NumberLine& line : jobs) {
    const std::vector<std::string_view> words = line.words();
    const auto count = [&](std::size_t at) {
      const Time value = parse_whole(words[at]).value_or(-1);
      if (value < 0) source.fail(line.line, "{} should be a count of steps or machines", quote(words[at]));
      return value;
    };
    shop.start_job(line.line);
    std::size_t at = 1;
    for (Time steps = count(0); steps > 0; --steps) {
      const Time choices = at < words.size() ? count(at++) : 1;
      if (choices == 0) shop.fail_step(line.line, "it has no machine");
      if (choices > static_cast<Time>(words.size() - at) / 2)
        shop.fail_step(line.line, "the line ends too soon for FJSPLIB's layout");
      shop.add_step(line.line, words[at], {words[at + 1]});
      for (Time choice = 1; choice < choices && reads_options; ++choice)
        shop.add_option(line.line, words[at + 2 * choice], {words[at + 2 * choice + 1]});
      at += 2 * choices;
    }
    if (at < words.size())
      source.fail(line.line, "the line goes on after the {} steps that it announces", count(0));
  }
}

}  // namespace blockshop::io
