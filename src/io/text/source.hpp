#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <vector>

#include "blockshop/io.hpp"

namespace blockshop::io {

/// What is being read, for messages: a file, or one sheet of a workbook.
class Source {
 public:
  Source(std::string name, const ReadOptions& options) : name_(std::move(name)), options_(&options) {}

  Source sheet(std::string_view title) const;
  /// A file within this folder or archive.
  Source member(std::string_view file) const;
  Source with(const ReadOptions& options) const;
  bool is_sheet() const { return is_sheet_; }
  const ReadOptions& options() const { return *options_; }

  /// For a shop that has no name of its own.
  std::string default_name;

  /// "file:12", or "file: sheet 'A', row 12". Line 0 stands for the whole.
  std::string place(int line) const;

  template <typename... Args>
  [[noreturn]] void fail(int line, fmt::format_string<Args...> cause, Args&&... args) const {
    raise(line, view_of(cause), fmt::make_format_args(args...));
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

  [[noreturn]] void raise(int line, fmt::string_view cause, fmt::format_args args) const;
  void tell(int line, fmt::string_view text, fmt::format_args args) const;

  std::string name_;
  const ReadOptions* options_;
  bool is_sheet_ = false;
};

}  // namespace blockshop::io
