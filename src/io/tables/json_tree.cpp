#include "io/tables/json_tree.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/text/limits.hpp"
#include "io/text/number.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {

struct JsonProgress {
  const Source& source;
  int line = 1;  ///< Of the last character that was read.
  bool at_line_end = false;
  std::size_t since_value = 0;
};

namespace {

/// The parser keeps all that it has read since the last string or number, and a copy for its messages.
constexpr std::size_t kLongestToken = 1 << 20;

/// Tells how far the parser has read, which its SAX interface does not.
struct CountingIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return *at; }
  CountingIterator& operator++() {
    progress->line += progress->at_line_end;
    progress->at_line_end = *at++ == '\n';
    progress->source.limit(progress->line, ++progress->since_value, kLongestToken, "bytes in one JSON value");
    return *this;
  }
  bool operator==(const CountingIterator&) const = default;

  const char* at;
  JsonProgress* progress;
};

}  // namespace

class JsonTree::Builder {
 public:
  Builder(JsonTree& tree, JsonProgress& progress) : tree_(tree), progress_(progress) {}

  bool null() { return add(Kind::null, {}); }
  bool boolean(bool value) { return add(Kind::text, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return add(Kind::number, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return add(Kind::number, std::to_string(value)); }
  bool number_float(double, std::string text) {
    // The parser writes the locale's decimal mark.
    std::ranges::replace(text, ',', '.');
    const std::optional<Time> whole = parse_number(text, '.').ticks(0);
    return add(Kind::number, whole ? std::to_string(*whole) : text);
  }
  bool string(const std::string& text) { return add(Kind::text, text); }
  static bool binary(const nlohmann::json::binary_t&) { return false; }
  bool start_object(std::size_t) { return open(Kind::object); }
  bool start_array(std::size_t) { return open(Kind::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool key(const std::string& name) {
    tree_.text_ += name;
    return true;
  }

  bool parse_error(std::size_t, const std::string& token, const std::exception& error) {
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash == std::string_view::npos ? cause.find(' ') + 1 : dash + 3);
    cause = cause.substr(0, std::min(cause.find("; last read"), cause.find(" parsing '")));
    // The token spells a line break as <U+000A>.
    std::string_view near = token;
    if (const std::size_t code = near.rfind("<U+00"); code != std::string_view::npos)
      near.remove_prefix(std::min(near.size(), code + 8));
    near = trim(near.substr(near.size() - std::min<std::size_t>(near.size(), 20)));
    // The token may start or end inside a character.
    if (!is_ascii(near)) near = {};
    tree_.source_.fail(progress_.line, "this is not valid JSON: {}{}", cause,
                       near.empty() ? "" : ", at " + quote(near));
  }

 private:
  bool add(Kind kind, std::string_view text) {
    const auto index = static_cast<std::uint32_t>(tree_.nodes_.size());
    tree_.source_.limit(progress_.line, index + 1, kMaxValues, "values");
    const auto key_end = static_cast<std::uint32_t>(tree_.text_.size());
    tree_.text_ += text;
    tree_.source_.limit(progress_.line, tree_.text_.size(), kMaxFileBytes, "bytes of text");
    tree_.nodes_.push_back(
        {key_end, static_cast<std::uint32_t>(tree_.text_.size()), index + 1, progress_.line});
    tree_.kinds_.push_back(kind);
    progress_.since_value = 0;
    return true;
  }

  bool open(Kind kind) {
    open_.push_back(tree_.nodes_.size());
    tree_.source_.limit(progress_.line, open_.size(), kMaxNesting, "levels of nesting");
    return add(kind, {});
  }

  bool close() {
    tree_.nodes_[open_.back()].next = tree_.nodes_.size();
    open_.pop_back();
    return true;
  }

  JsonTree& tree_;
  JsonProgress& progress_;
  std::vector<std::size_t> open_;
};

JsonTree::JsonTree(const Source& source, std::string_view text) : source_(source) {
  JsonProgress progress{source};
  Builder builder(*this, progress);
  nlohmann::json::sax_parse(CountingIterator{text.data(), &progress},
                            CountingIterator{text.data() + text.size(), &progress}, &builder,
                            nlohmann::json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
}

std::string_view Json::key() const {
  const std::size_t start = index_ == 0 ? 0 : tree_->nodes_[index_ - 1].text_end;
  return {tree_->text_.data() + start, tree_->nodes_[index_].key_end - start};
}

Cell Json::cell() const {
  const Node& node = tree_->nodes_[index_];
  return {{tree_->text_.data() + node.key_end, node.text_end - node.key_end}, kind() == Kind::number};
}

std::size_t Json::size() const {
  std::size_t count = 0;
  for (Json child = begin(); child != end(); ++child) ++count;
  return count;
}

std::optional<Json> Json::find(std::string_view name) const {
  std::optional<Json> found;
  if (!is_object()) return found;
  for (const Json member : *this) {
    if (member.key().size() != name.size() || lower_case(member.key()) != name) continue;
    if (found) tree_->source_.fail(member.line(), "{} is given twice", quote(name));
    found = member;
  }
  return found;
}

bool is_json(std::string_view text) {
  while ((text = trim(text)).starts_with("//") || text.starts_with("/*")) {
    const std::string_view close = text[1] == '/' ? "\n" : "*/";
    text.remove_prefix(std::min(text.size() - close.size(), text.find(close)) + close.size());
  }
  if (text.starts_with('{')) return true;
  return text.starts_with('[') && trim(text.substr(1)).find_first_of("[]{\"") == 0;
}

}  // namespace blockshop::io
