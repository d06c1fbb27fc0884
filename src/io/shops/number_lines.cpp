#include "io/shops/number_lines.hpp"

#include <algorithm>
#include <utility>

#include "io/text/limits.hpp"
#include "io/text/text.hpp"
#include "model/shop/limits.hpp"

namespace blockshop::io {
namespace {

/// Commas mark decimals where something else already separates the numbers.
bool commas_separate(std::string_view text) {
  if (!contains(text, ",")) return false;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (text[at] == ';') return false;
    if (!is_digit(text[at - 1]) || !is_space(text[at])) continue;
    const std::size_t next = text.find_first_not_of(" \t", at);
    if (next != std::string_view::npos && is_digit(text[next])) return false;
  }
  return true;
}

template <typename Take>
void for_each_word(std::string_view text, Take take) {
  const bool by_commas = commas_separate(text);
  const auto separates = [&](std::size_t at) {
    if (text[at] != ',') return is_space(text[at]) || text[at] == ';' || text[at] == '"';
    return by_commas || at == 0 || at + 1 == text.size() || !is_digit(text[at - 1]) ||
           !is_digit(text[at + 1]);
  };
  for (std::size_t at = 0; at < text.size(); ++at) {
    std::size_t end =
        text[at] == '"' ? text.find_first_not_of("0123456789,", at + 1) : std::string_view::npos;
    if (end != std::string_view::npos && text[end] == '"' && is_number(text.substr(at + 1, end - at - 1))) {
      take(text.substr(at + 1, end - at - 1));
      at = end;
    } else if (!separates(at)) {
      for (end = at; end < text.size() && !separates(end);) ++end;
      take(text.substr(at, end - at));
      at = end - 1;
    }
  }
}

std::string_view without_comment(std::string_view line) {
  return line.substr(0, std::min({line.find('#'), line.find('%'), line.find("//")}));
}

/// The name in a line such as "# instance ft06", or "".
std::string_view instance_name(std::string_view line) {
  constexpr std::string_view kWord = "instance";
  line = trim(line.substr(std::min(line.size(), line.find_first_not_of("#% \t"))));
  if (line.size() <= kWord.size() || !is_any(line[kWord.size()], " :\t") || line.size() > kMaxLabelBytes ||
      lower_case(line.substr(0, kWord.size())) != kWord)
    return {};
  const std::string_view name = trim(line.substr(kWord.size() + 1));
  return contains(name, " ") ? "" : name;
}

class BlockFinder {
 public:
  explicit BlockFinder(const Source& source) : source_(source) {}

  std::vector<NumberBlock> find(std::string_view text) && {
    for (int line = 1; !text.empty(); ++line) {
      if (const std::string_view whole = take_line(text); !whole.empty()) add(whole, line);
    }
    close({});
    return std::move(blocks_);
  }

 private:
  void add(std::string_view whole, int number) {
    NumberLine line{without_comment(whole), number};
    int numbers = 0;
    std::string_view first;
    for_each_word(line.text, [&](std::string_view word) {
      source_.limit(number, ++values_, kMaxValues, "values");
      if (line.count++ == 0) first = word;
      numbers += is_number(word);
    });
    if (const std::string_view name = instance_name(whole); !name.empty()) {
      close({});
      name_ = name;
    } else if (line.count == 0 || (numbers == 0 && line.count <= 3 && mark_matrix(line))) {
      return;
    } else if (numbers == line.count || is_mistyped(line, numbers, first)) {
      source_.limit(number, line.count, 3 * kMaxOperations + 1, "numbers in a line");
      open_.lines.push_back(line);
    } else {
      close(line);
    }
  }

  /// A job with a typing error stays among the jobs, where it is reported. As prose it would be lost.
  bool is_mistyped(const NumberLine& line, int numbers, std::string_view first) const {
    if (open_.lines.empty() || open_.lines.back().count < 2) return numbers > 2 && numbers == line.count - 1;
    return 2 * numbers > line.count || (2 * numbers == line.count && is_number(first));
  }

  bool mark_matrix(const NumberLine& line) {
    if (open_.lines.empty() || line.text.size() > kMaxLabelBytes) return false;
    std::string word = lower_case(line.text);
    std::erase_if(word, [](char letter) { return !is_letter(letter); });
    const bool times = is_one_of(word, "times processingtimes durations");
    if (!times && word != "machines") return false;
    open_.says_processing_times |= word == "processingtimes";
    (times ? open_.times_at : open_.machines_at) = static_cast<int>(open_.lines.size());
    return true;
  }

  void close(const NumberLine& prose) {
    // Lone numbers in a preamble are not a shop.
    if (std::ranges::any_of(open_.lines, [](const NumberLine& line) { return line.count > 1; })) {
      source_.limit(open_.lines[0].line, blocks_.size() + 1, kMaxNames, "instances");
      open_.name = open_.lines.size() > 1 ? std::exchange(name_, {}) : "";
      open_.ended_by = prose;
      blocks_.push_back(std::move(open_));
    }
    open_ = {};
  }

  const Source& source_;
  std::vector<NumberBlock> blocks_;
  NumberBlock open_;
  std::string name_;
  std::size_t values_ = 0;
};

}  // namespace

std::vector<std::string_view> NumberLine::words() const {
  std::vector<std::string_view> found;
  found.reserve(count);
  for_each_word(text, [&](std::string_view word) { found.push_back(word); });
  return found;
}

std::vector<NumberBlock> find_number_blocks(const Source& source, std::string_view text) {
  return BlockFinder(source).find(text);
}

bool visits_each_machine_once(NumberLines lines, Time machines, int stride) {
  return std::ranges::all_of(lines, [&](const NumberLine& line) {
    if (line.count != machines * stride) return false;
    const std::vector<std::string_view> words = line.words();
    std::vector<bool> seen(machines + 1);
    for (int at = 0; at < line.count; at += stride) {
      const Time machine = parse_whole(words[at]).value_or(-1);
      if (machine < 0 || machine > machines || seen[machine]) return false;
      seen[machine] = true;
    }
    return !seen[0] || !seen[machines];
  });
}

}  // namespace blockshop::io
