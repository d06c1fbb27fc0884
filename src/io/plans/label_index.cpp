#include "io/plans/label_index.hpp"

#include "io/plans/plan_file.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

/// A workbook's cell comes back without its control characters, and perhaps with an underscore spelt out.
std::string altered_label_key(std::string_view label) {
  constexpr std::string_view kUnderscore = "_x005F_";
  std::string text = tidy(std::string(label));
  std::erase_if(text, [](unsigned char byte) { return byte < ' ' && !is_any(byte, "\t\n\r"); });
  for (auto at = text.find(kUnderscore); at != std::string::npos; at = text.find(kUnderscore, at))
    text.erase(at + 1, kUnderscore.size() - 1);
  return label_key(text);
}

int label_in(const std::unordered_map<std::string, int>& labels, const std::string& text) {
  const auto found = labels.find(text);
  return found == labels.end() ? -1 : found->second;
}

}  // namespace

void LabelIndex::add(const std::string& label) {
  written_.emplace(with_apostrophes_ ? spreadsheet_text(label) : label, labels_.size());
  labels_.emplace_back(label);
}

int LabelIndex::find_as_written(std::string_view text) const { return label_in(written_, std::string(text)); }

int LabelIndex::find(std::string_view text) {
  if (const int found = find_as_written(text); found >= 0) return found;
  if (altered_.empty()) {
    for (int index = 0; index < std::ssize(labels_); ++index) {
      bare_.emplace(labels_[index], index);
      if (const auto [entry, is_new] = altered_.emplace(altered_label_key(labels_[index]), index); !is_new)
        entry->second = -1;
    }
  }
  if (const int found = label_in(bare_, std::string(text)); found >= 0) return found;
  const std::string key = altered_label_key(text);
  return label_in(
      altered_, altered_.contains(key) || !text.starts_with('\'') ? key : altered_label_key(text.substr(1)));
}

}  // namespace blockshop::io
