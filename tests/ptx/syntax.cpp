#include "ptx/syntax.hpp"

#include <algorithm>
#include <array>
#include <cctype>

namespace ptx {
namespace {

class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text) { advance(); }

  Entry find(const std::string& kernel) {
    while (!token_.empty()) {
      if (accept(".extern")) {
        for (expect(".shared"); !accept("[");) entry_.shared_array = take();
      } else if (accept(".file")) {
        const int file = take_int();
        const std::string_view quoted = take();
        entry_.files[file] = quoted.substr(1, quoted.size() - 2);
      } else if (take() == ".entry" && token_ == kernel) {
        read_head();
        read_body();
      }
    }
    if (entry_.name.empty()) throw Fault("there is no kernel " + kernel);
    return std::move(entry_);
  }

 private:
  using Place = std::array<int, 3>;  // file, line and column

  static bool is_in_word(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
           std::string_view("_$%.").find(letter) != std::string_view::npos;
  }

  void advance() {
    for (;;) {
      text_.remove_prefix(std::min(text_.find_first_not_of(" \t\r\n"), text_.size()));
      if (!text_.starts_with("//")) break;
      text_.remove_prefix(std::min(text_.find('\n'), text_.size()));
    }
    std::size_t size = std::find_if_not(text_.begin(), text_.end(), is_in_word) - text_.begin();
    if (size == 0) size = text_.starts_with('"') ? text_.find('"', 1) + 1 : 1;
    token_ = text_.substr(0, size);
    text_.remove_prefix(token_.size());
  }

  std::string_view take() {
    if (token_.empty()) throw Fault("the text ends too early");
    const std::string_view token = token_;
    advance();
    return token;
  }

  bool accept(std::string_view token) {
    if (token_ != token) return false;
    advance();
    return true;
  }

  void expect(std::string_view token) {
    if (!accept(token)) throw Fault("expected " + std::string(token) + " before " + std::string(token_));
  }

  bool is_at_number() const {
    return token_ == "-" || (!token_.empty() && std::isdigit(token_.front()) != 0);
  }

  /// 0f and eight hexadecimal digits are the bits of a float.
  std::uint64_t take_number() {
    if (!is_at_number()) throw Fault("expected a number before " + std::string(token_));
    if (accept("-")) return -take_number();
    const std::string text(take());
    std::size_t used = 0;
    const std::size_t skipped = text.starts_with("0f") ? 2 : 0;
    const std::uint64_t bits = std::stoull(text.substr(skipped), &used, skipped == 0 ? 0 : 16);
    if (skipped + used + (text.ends_with('U') ? 1 : 0) != text.size()) throw Fault("unknown number " + text);
    return bits;
  }

  int take_int() { return static_cast<int>(take_number()); }

  void read_head() {
    entry_.name = take();
    for (const char* token : {"(", ".param", ".align"}) expect(token);
    take_number();
    expect(".b8");
    entry_.parameter = take();
    expect("[");
    entry_.parameter_bytes = take_number();
    expect("]");
    expect(")");
    while (!accept("{"))
      if (take() == ".maxntid") entry_.max_threads = take_int();
  }

  // The names of an inner scope are those of inline assembly, which has no use for them once it ends.
  void read_body() {
    for (int depth = 1; depth > 0;) {
      if (accept("{")) {
        ++depth;
      } else if (accept("}")) {
        --depth;
      } else if (accept(".reg")) {
        read_registers();
      } else if (accept(".loc")) {
        read_location();
      } else if (accept(".pragma")) {
        take();
        expect(";");
      } else if (token_.starts_with('.')) {
        throw Fault("unknown directive " + std::string(token_));
      } else {
        read_statement();
      }
    }
  }

  void read_registers() {
    take();
    do {
      int& count = entry_.registers[std::string(take())];
      if (!accept("<")) continue;
      count = take_int();
      expect(">");
    } while (accept(","));
    expect(";");
  }

  void read_location() {
    const Place place{take_int(), take_int(), take_int()};
    origin_.clear();
    if (accept(",")) {
      while (!accept("inlined_at")) take();
      const Place caller{take_int(), take_int(), take_int()};
      origin_ = origins_.try_emplace(caller, 1, SourceLine{caller[0], caller[1]}).first->second;
    }
    origin_.insert(origin_.begin(), {place[0], place[1]});
    origins_[place] = origin_;
  }

  void read_statement() {
    Statement statement{.origin = origin_};
    if (accept("@")) {
      statement.is_guard_negated = accept("!");
      statement.guard = take();
    }
    statement.opcode = take();
    if (accept(":")) {
      entry_.labels[statement.opcode] = static_cast<int>(entry_.statements.size());
      return;
    }
    while (!accept(";")) {
      if (!statement.operands.empty()) expect(",");
      statement.operands.push_back(read_operand());
    }
    entry_.statements.push_back(std::move(statement));
  }

  Operand read_operand() {
    if (is_at_number()) return {Operand::Kind::number, {}, take_number()};
    Operand operand;
    if (accept("[")) {
      operand.kind = Operand::Kind::address;
      operand.names.emplace_back(take());
      if (accept("+")) operand.bits = take_number();
      expect("]");
      return operand;
    }
    const bool is_list = accept("{");
    do {
      operand.names.push_back(is_at_number() ? std::to_string(take_number()) : std::string(take()));
    } while (accept(is_list ? "," : "|"));
    if (is_list) {
      operand.kind = Operand::Kind::list;
      expect("}");
    }
    return operand;
  }

  std::string_view text_;
  std::string_view token_;
  Entry entry_;
  std::vector<SourceLine> origin_;
  std::map<Place, std::vector<SourceLine>> origins_;  // the latest of each place
};

}  // namespace

Entry parse(std::string_view module, const std::string& kernel) { return Parser(module).find(kernel); }

}  // namespace ptx
