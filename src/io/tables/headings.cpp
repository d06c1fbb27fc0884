#include "io/tables/headings.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <vector>

#include "io/tables/durations.hpp"
#include "io/tables/heading_words.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

constexpr std::size_t kLongestHeading = 100;

using HeadingWords = std::vector<std::string>;

/// Splits at punctuation, digits and capitals.
HeadingWords split_heading(std::string_view heading) {
  HeadingWords words;
  char previous = ' ';
  for (const char letter : heading) {
    const bool is_hump = letter >= 'A' && letter <= 'Z' && previous >= 'a' && previous <= 'z';
    if (is_letter(letter) && (!is_letter(previous) || is_hump)) words.emplace_back();
    if (is_letter(letter)) words.back() += letter;
    previous = letter;
  }
  return words;
}

std::string_view before_brackets(std::string_view heading) {
  return heading.substr(0, heading.find_first_of("([", 1));
}

std::string joined_words(const HeadingWords& words) {
  std::string key;
  for (const std::string& word : words) key += word;
  return key;
}

std::vector<std::string_view> items_of_list(std::string_view list) {
  std::vector<std::string_view> items;
  for (std::size_t start = 0, end = 0; start < list.size(); start = end + 1) {
    end = std::min(list.size(), list.find(',', start));
    items.push_back(trim(list.substr(start, end - start)));
  }
  return items;
}

const std::vector<std::string>& patterns_of(Word kind) {
  static const auto patterns = [] {
    std::map<Word, std::vector<std::string>> all;
    for (const auto& [listed, list] : all_word_lists())
      for (const std::string_view item : items_of_list(list)) all[listed].push_back(folded(item));
    return all;
  }();
  return patterns.at(kind);
}

bool is_word(std::string_view word, Word kind) {
  return std::ranges::any_of(patterns_of(kind), [&](std::string_view pattern) {
    const std::size_t star = pattern.find('*');
    if (star == std::string_view::npos) return word == pattern;
    if (star == 0 && pattern.ends_with('*')) return contains(word, pattern.substr(1, pattern.size() - 2));
    return word.starts_with(pattern.substr(0, star)) && word.substr(star).ends_with(pattern.substr(star + 1));
  });
}

bool has_word(const HeadingWords& words, Word kind) {
  return std::ranges::any_of(words, [&](const std::string& word) { return is_word(word, kind); });
}

/// The heading's words, without accents. "Set up" is one word, and "N°" is "n".
HeadingWords plain_words(std::string_view heading) {
  HeadingWords words;
  for (const std::string& written : split_heading(heading)) {
    std::string word = folded(written);
    if (word.ends_with("°") || word.ends_with("º")) word.resize(word.size() - 2);
    if (is_one_of(word, "up over") && !words.empty() && is_one_of(words.back(), "set change"))
      words.back() += word;
    else if (!word.empty())
      words.push_back(std::move(word));
  }
  return words;
}

/// Leaves out words such as "of" between others.
std::string key_of_words(const HeadingWords& words) {
  std::string key;
  for (std::size_t at = 0; at < words.size(); ++at)
    if (at == 0 || at + 1 == words.size() || !is_word(words[at], Word::link)) key += words[at];
  return key;
}

/// Takes words of a kind off both ends.
HeadingWords without_outer(HeadingWords words, Word kind) {
  while (words.size() > 1 && is_word(words.back(), kind)) words.pop_back();
  // "No. of operations" counts them, and "Nº da ordem" names one.
  const bool counts =
      words.size() > 1 && (words.back().ends_with('s') || (words[1] == "of" && words.size() > 2));
  if (words.size() > 1 && is_word(words[0], kind) && (kind != Word::label || !counts)) {
    words.erase(words.begin());
    while (words.size() > 1 && is_word(words[0], Word::link)) words.erase(words.begin());
  }
  return words;
}

class Heading {
 public:
  explicit Heading(std::string_view written) {
    if (written.size() > kLongestHeading) return;
    text_ = narrowed(written);
    all_ = plain_words(text_);
    outer_ = plain_words(before_brackets(text_));
    if (outer_.empty()) return;
    keys_.push_back(key_of_words(outer_));
    const auto is_filler = [](const std::string& word) {
      return is_one_of(word, "in en em per unit matrix") || !time_unit_named(word).empty() ||
             is_word(word, Word::label);
    };
    core_ = outer_;
    while (core_.size() > 1 && is_filler(core_.back())) core_.pop_back();
    core_ = without_outer(core_, Word::label);
    add_key(key_of_words(core_), Word::label);
    for (const std::string_view time_unit : {"min", "minutes", "hours"})
      add_without_ending(keys_[1], time_unit);
    core_keys_ = keys_.size();
    add_key(key_of_words(without_outer(core_, Word::date)), Word::date);
  }

  const HeadingWords& words() const { return all_; }

  /// The rank that the list of wordings alone gives the heading for this role.
  int listed_rank(Role role) const {
    if (role == Role::quantity && per_piece(text_).is_rate) return 0;
    const bool may_be_dated = role >= Role::release && role != Role::other && role != Role::days;
    for (std::size_t at = 0; at < (may_be_dated ? keys_.size() : core_keys_); ++at)
      for (const Meaning meaning : look_up(keys_[at]))
        if (meaning.role == role) return meaning.rank;
    return 0;
  }

  int rank_as(Role role) const {
    if (core_.empty()) return 0;
    if (role == Role::setup) return setup_rank();
    if (role == Role::release && listed_rank(Role::setup) > 0) return 0;
    if (role == Role::weight && (has_word(all_, Word::measure) || all_.size() > outer_.size())) return 0;
    if (const int rank = listed_rank(role); rank > 0) return rank;
    // Some headings are known by one of their words: "From family", "Down until", "Customer due date".
    const auto is_listed = [&](const std::string& word) {
      return std::ranges::count(look_up(word), role, &Meaning::role) > 0;
    };
    if (role >= Role::release && role <= Role::deadline && core_.size() <= 3 &&
        !has_word(core_, Word::other_thing)) {
      const std::vector<Meaning>& last = look_up(without_outer(core_, Word::date).back());
      return std::ranges::any_of(last, [&](Meaning one) { return one.role == role && one.rank == 1; }) ? 3
                                                                                                       : 0;
    }
    if ((role == Role::from || role == Role::to) && core_.size() <= 3)
      return is_listed(core_[0]) || (core_.back().size() > 1 && is_listed(core_.back())) ? 2 : 0;
    return 0;
  }

  bool is_another_field() const {
    if (has_word(all_, Word::setup) || has_word(all_, Word::other_time) || has_word(all_, Word::measure))
      return true;
    for (Role role = Role::quantity; role <= Role::base_quantity; role = Role{static_cast<int>(role) + 1})
      if (listed_rank(role) > 0 || rank_as(role) > 0) return true;
    return listed_rank(Role::other) > 0 || listed_rank(Role::clearance) > 0;
  }

  bool is_time_of_something() const {
    const auto is_known = [](const std::string& word) {
      return !time_unit_named(word).empty() || is_one_of(word, "in hh mm ss") || is_word(word, Word::per) ||
             is_word(word, Word::piece) || is_word(word, Word::per_piece) ||
             core_meaning(word).role != Role::none;
    };
    return core_.size() == 1 && is_word(core_[0], Word::time) && !has_word(all_, Word::including) &&
           !std::all_of(all_.begin() + std::ssize(outer_), all_.end(), is_known);
  }

  Meaning meaning() const {
    if (core_.empty()) return {};
    // "M" heads a column of machines, but "M1" is a machine.
    if (keys_[1].size() == 1 && has_digit(text_) && !is_any(keys_[1][0], "mptd")) return {};
    const PerPiece pieces = per_piece(text_);
    if (pieces.is_rate) return {Role::duration, kRankOfGuess};
    // The corner of a table with a column per machine: "Job/Machine".
    if (outer_.size() == 2 && text_.find_first_of("/\\") != std::string::npos &&
        core_meaning(outer_[0]).role == Role::job && core_meaning(outer_[1]).role == Role::machine)
      return {Role::job, kRankOfGuess};
    const Meaning listed = listed_meaning();
    if (listed.role != Role::none) return is_qualified_away(listed.role) ? Meaning{} : listed;
    const bool says_time = has_word(all_, Word::time) || !time_unit_in(text_).empty();
    const bool is_inclusive = has_word(all_, Word::including) || contains(text_, "+");
    if (says_time && is_inclusive && has_word(all_, Word::setup)) return {Role::duration, kRankOfGuess};
    if (is_another_field() || names_hard_dates(text_) || names_due_dates(text_)) return {};
    if (pieces.pieces > 0) return says_time || core_[0] == "run" ? Meaning{Role::duration, 4} : Meaning{};
    if (!time_unit_named(keys_[1]).empty() && keys_[1].size() > 2) return {Role::duration, 3};
    if (has_word(all_, Word::total)) return says_time ? Meaning{Role::duration, kRankOfTotal} : Meaning{};
    if (core_.size() <= 3 && core_.back().size() >= 3 && !has_word(core_, Word::other_thing))
      if (const Meaning last = core_meaning(core_.back());
          last.role != Role::none && last.rank != 4 && last.rank != kRankOfGuess)
        return {last.role, last.rank == kRankOfWeakWord ? last.rank : kRankOfLastWord};
    const bool is_per_other =
        std::ranges::count(all_, "per") > 0 || (contains(text_, "/") && !has_word(all_, Word::time));
    return says_time && !is_per_other && all_.size() <= 5 ? Meaning{Role::duration, kRankOfGuess} : Meaning{};
  }

 private:
  static const std::vector<Meaning>& look_up(const std::string& key) {
    static const auto meanings = [] {
      std::unordered_map<std::string, std::vector<Meaning>> all;
      for (const auto& [meaning, list] : all_wordings()) {
        for (const std::string_view item : items_of_list(list)) {
          const HeadingWords words = plain_words(item);
          all[key_of_words(words)].push_back(meaning);
          if (joined_words(words) != key_of_words(words)) all[joined_words(words)].push_back(meaning);
        }
      }
      return all;
    }();
    static const std::vector<Meaning> none;
    const auto found = meanings.find(key);
    return found == meanings.end() ? none : found->second;
  }

  static Meaning core_meaning(const std::string& key) {
    for (const Meaning meaning : look_up(key)) {
      if (meaning.role <= Role::duration) return meaning;
      if (meaning.role == Role::product) return {Role::job, meaning.rank == 1 ? 3 : kRankOfGuess};
    }
    return {};
  }

  Meaning listed_meaning() const {
    if (keys_[1] == "run" && !time_unit_in(text_).empty()) return {Role::duration, 2};
    for (std::size_t at = 0; at < core_keys_; ++at) {
      if (const Meaning meaning = core_meaning(keys_[at]); meaning.role != Role::none) return meaning;
      if (!look_up(keys_[at]).empty()) break;
    }
    return {};
  }

  /// Whether a word in brackets changes the meaning, as in "Time (set-up)", "Length (mm)" and "Lot (pcs)".
  bool is_qualified_away(Role role) const {
    const HeadingWords inner(all_.begin() + std::ssize(outer_), all_.end());
    if (has_word(inner, Word::measure)) return true;
    if (role == Role::job) return has_word(inner, Word::piece) || std::ranges::count(inner, "size") > 0;
    if (role != Role::duration) return std::ranges::count(inner, "count") > 0 || has_word(inner, Word::piece);
    if (inner == HeadingWords{"mm"} && keys_[1] == "length") return true;
    return (has_word(inner, Word::setup) || has_word(inner, Word::other_time)) &&
           !has_word(inner, Word::including) && !contains(text_, "+");
  }

  int setup_rank() const {
    if (keys_[0].starts_with("makeready")) return listed_rank(Role::setup);
    if (!has_word(all_, Word::setup) || has_word(all_, Word::including) || contains(text_, "+") ||
        has_word(all_, Word::measure) || has_word(all_, Word::other_time) || listed_rank(Role::family) > 0 ||
        is_word(outer_.back(), Word::label) || has_word(all_, Word::code))
      return 0;
    if (listed_rank(Role::setup) > 0) return 1;
    return core_.size() == 1 || has_word(all_, Word::time) || !time_unit_in(text_).empty() ? 2 : 0;
  }

  /// Adds the key, and also its form without an ending that is run together with the rest, as in "JOBID".
  void add_key(const std::string& key, Word endings) {
    keys_.push_back(key);
    for (const std::string& ending : patterns_of(endings))
      if (ending.size() > 1) add_without_ending(key, ending);
  }

  /// German puts an "s" or an "n" between the parts of a word.
  void add_without_ending(std::string key, std::string_view ending) {
    if (!key.ends_with(ending) || key.size() < ending.size() + 2) return;
    key.resize(key.size() - ending.size());
    keys_.push_back(key);
    if (key.size() > 5 && key.ends_with('s')) keys_.push_back(key.substr(0, key.size() - 1));
  }

  std::string text_;
  HeadingWords all_;
  HeadingWords outer_;  ///< Those before any bracket.
  HeadingWords core_;   ///< outer_ without units of time and words such as "ID".
  /// The keys that are looked up, from the whole heading to its shortest form.
  std::vector<std::string> keys_;
  std::size_t core_keys_ = 0;  ///< Those from here on also lack words such as "date".
};

/// Headings repeat, in JSON for every step.
const Heading& analysed(std::string_view heading, Meaning* meaning = nullptr) {
  thread_local std::map<std::string, std::pair<Heading, Meaning>, std::less<>> known;
  if (heading.size() > kLongestHeading) heading = {};
  auto found = known.find(heading);
  if (found == known.end()) {
    if (known.size() > 1000) known.clear();
    Heading fresh(heading);
    const Meaning its_meaning = fresh.meaning();
    found = known.emplace(heading, std::pair(std::move(fresh), its_meaning)).first;
  }
  if (meaning != nullptr) *meaning = found->second.second;
  return found->second.first;
}

HeadingWords key_words(std::string_view heading) {
  if (heading.size() > kLongestHeading) return {};
  HeadingWords words = split_heading(before_brackets(heading));
  for (std::string& word : words) word = lower_case(word);
  const auto is_filler = [](const std::string& word) {
    return is_one_of(word, "id ids no nr num number code name label index idx in per unit matrix") ||
           !time_unit_named(word).empty();
  };
  while (words.size() > 1 && is_filler(words.back())) words.pop_back();
  if (words.size() > 1 && is_one_of(words[0], "id no nr n°")) words.erase(words.begin());
  return words;
}

bool has_key_word(std::string_view heading, std::string_view wanted) {
  return std::ranges::any_of(key_words(heading),
                             [&](const std::string& word) { return is_one_of(word, wanted); });
}

}  // namespace

std::string heading_key(std::string_view heading) { return joined_words(key_words(heading)); }

Meaning column_meaning(std::string_view heading) {
  Meaning meaning;
  analysed(heading, &meaning);
  return meaning;
}

Meaning meaning_of(std::string_view heading) {
  const Meaning meaning = column_meaning(heading);
  return meaning.rank == kRankOfGuess || meaning.rank == kRankOfTotal ? Meaning{} : meaning;
}

int rank_as(std::string_view heading, Role role) {
  if (role > Role::duration) return analysed(heading).rank_as(role);
  const Meaning meaning = column_meaning(heading);
  return meaning.role == role ? meaning.rank : 0;
}

bool names_another_field(std::string_view heading) { return analysed(heading).is_another_field(); }

bool names_time_of_something(std::string_view heading) { return analysed(heading).is_time_of_something(); }

bool mentions(std::string_view heading, Word kind) { return has_word(analysed(heading).words(), kind); }

PerPiece per_piece(std::string_view heading) {
  if (heading.size() > kLongestHeading) return {};
  std::string text;
  for (const char letter : narrowed(heading)) text += letter == '/' ? " per " : std::string(1, letter);
  const HeadingWords words = plain_words(text);
  if (has_word(words, Word::per_hour)) return {1, true};
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (!is_word(words[at], Word::per) || (at == 0 && words[at].size() < 3)) continue;
    const std::string next = at + 1 < words.size() ? words[at + 1] : "";
    if (at > 0 && is_word(words[at - 1], Word::piece) && !time_unit_named(next).empty()) return {1, true};
    // The count may have a separator, as in "per 1,000 pieces".
    const std::string lower = " " + folded(text);
    std::string digits;
    for (std::size_t position =
             lower.find_first_not_of(' ', lower.rfind(" " + words[at] + " ") + words[at].size() + 1);
         position < lower.size() && (is_digit(lower[position]) || is_any(lower[position], ".,")); ++position)
      if (is_digit(lower[position])) digits += lower[position];
    if (const Time pieces = parse_whole(digits).value_or(0); pieces > 1 && pieces <= 1'000'000)
      return {pieces};
    if (is_word(next, Word::piece)) return {1};
  }
  const bool is_time_per_piece = words.size() > 1 && is_one_of(words[0], "unit piece") && words[1] != "of";
  return {has_word(words, Word::per_piece) || is_time_per_piece ? 1 : 0};
}

bool names_hard_dates(std::string_view heading) {
  const std::string key = heading_key(heading);
  if (contains(key, "makeready")) return false;
  return contains(key, "release") || contains(key, "deadline") ||
         has_key_word(heading, "arrival arrivals ready earliest latest");
}

bool names_due_dates(std::string_view heading) { return has_key_word(heading, "due duedate duedates"); }

bool names_a_total(std::string_view text) {
  return is_one_of(
      heading_key(text),
      "total totals grandtotal subtotal totaltime sum summe zwischensumme gesamt gesamtsumme ergebnis "
      "gesamtergebnis totale totaal soustotal somme suma razem toplam итого всего 合计 小计 合計 小計 "
      "average avg mean "
      "median durchschnitt mittelwert moyenne promedio");
}

}  // namespace blockshop::io
