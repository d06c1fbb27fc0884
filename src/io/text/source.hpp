#pragma once

#include <fmt/format.h>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blockshop/io.hpp"
#include "model/shop/fault.hpp"

namespace blockshop::io {

/// Describes text that a program has made from its user's objects, so that the user has never seen it.
struct GeneratedText {
  /// What the user calls the value on that line, such as "jobs[2].due". Messages give it in place of a file.
  std::function<std::string(int line)> name_of_line;
  bool can_state_calendar = true;  ///< If not, messages advise only the options for a calendar.
};

/// What is being read, for messages: a file, or one sheet of a workbook.
class Source {
 public:
  Source(std::string name, const ReadOptions& options, const GeneratedText* generated = nullptr)
      : file_(std::move(name)), options_(&options), generated_(generated) {}

  Source sheet(std::string_view title) const;
  /// A file within this folder or archive.
  Source member(std::string_view file) const;
  Source with(const ReadOptions& options) const;
  bool is_sheet() const { return sheet_.has_value(); }
  bool can_state_calendar() const { return generated_ == nullptr || generated_->can_state_calendar; }
  const ReadOptions& options() const { return *options_; }

  /// The name for a shop that has none of its own.
  std::string default_name;

  /// "file:12", or "file: sheet 'A', row 12". Line 0 stands for the whole.
  std::string location(int line) const;

  /// The fault, with this file and that line added.
  Fault located(Fault fault, int line) const;

  /// Throws a DetailedError. The formats of fail() and note() may hold advice, as spell_options() takes it.
  template <typename... Args>
  [[noreturn]] void fail(int line, fmt::format_string<Args...> cause, Args&&... args) const {
    raise({}, line, view_of(cause), fmt::make_format_args(args...));
  }

  /// Fails with a fault that says which job, machine, field or option it is about.
  template <typename... Args>
  [[noreturn]] void fail(const Fault& about, int line, fmt::format_string<Args...> cause,
                         Args&&... args) const {
    raise(about, line, view_of(cause), fmt::make_format_args(args...));
  }

  template <typename... Args>
  void note(int line, fmt::format_string<Args...> text, Args&&... args) const {
    tell(line, view_of(text), fmt::make_format_args(args...));
  }

  /// Fails if `count` is above `most`.
  void limit(int line, std::size_t count, std::size_t most, std::string_view what) const {
    if (count > most) fail(line, "past the limit of {} {}", most, what);
  }

  /// A note such as "ignored columns: 'a', 'b'", unless there are no names.
  void ignored(std::string_view what, const std::vector<std::string>& names) const;

  /// Refuses a field of release dates or deadlines, unless --ignore-dates was given.
  void refuse_dates(int line, std::string_view field) const;

  /// The index of the instance that --instance names. An instance without a name has "".
  std::size_t choose(const std::vector<std::string>& names) const;

 private:
  /// fmt 9 has no get(), and fmt 12 deprecates the conversion.
  static fmt::string_view view_of(const auto& format) {
#if FMT_VERSION >= 100000
    return format.get();
#else
    return format;
#endif
  }

  [[noreturn]] void raise(Fault fault, int line, fmt::string_view cause, fmt::format_args args) const;
  void tell(int line, fmt::string_view text, fmt::format_args args) const;

  std::string file_;
  std::optional<std::string> sheet_;
  const ReadOptions* options_;
  const GeneratedText* generated_;
};

}  // namespace blockshop::io
