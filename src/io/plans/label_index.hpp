#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace blockshop::io {

/// Finds a label as it was written, or else as a spreadsheet may have left it. The labels must outlive it.
class LabelIndex {
 public:
  /// `with_apostrophes` says that the labels were written by spreadsheet_text().
  explicit LabelIndex(bool with_apostrophes) : with_apostrophes_(with_apostrophes) {}

  void add(const std::string& label);

  /// The position of the label that is spelt exactly so, or -1.
  int find_as_written(std::string_view text) const;

  /// The position of the label that the text stands for. -1 if there is none, or more than one.
  int find(std::string_view text);

 private:
  bool with_apostrophes_;
  std::vector<std::string_view> labels_;
  std::unordered_map<std::string, int> written_;
  std::unordered_map<std::string, int> bare_;
  std::unordered_map<std::string, int> altered_;
};

}  // namespace blockshop::io
