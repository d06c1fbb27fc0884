#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "io/tables/workbook.hpp"
#include "io/text/decode.hpp"

namespace blockshop::io {

/// Whether a file that an output could replace is a table or a workbook, other than a plan. Throws
/// InputError.
bool may_hold_tables(const std::filesystem::path& file);

/// The tables in several files, within the limits on one workbook.
class TableFiles {
 public:
  explicit TableFiles(const Source& source) : source_(source) {}

  /// Takes the CSV files and workbooks, and names the others in a note.
  void add_folder(const std::filesystem::path& folder);
  void add_archive(std::string_view bytes);
  /// Adds a table from UTF-8 text with commas between its cells.
  void add_csv(const std::string& name, std::string text);

  const std::vector<Sheet>& sheets() const { return sheets_; }
  /// Each file whose encoding was guessed, with the guess but without its text.
  const std::vector<std::pair<Source, Decoded>>& guesses() const { return guesses_; }

 private:
  void add_files(std::vector<std::string> names, const std::function<std::string(const std::string&)>& load);
  bool add_file(const std::string& name, std::string bytes);
  void add(Sheet sheet);

  const Source& source_;
  std::vector<Sheet> sheets_;
  std::vector<std::pair<Source, Decoded>> guesses_;
  std::size_t file_bytes_ = 0;
  std::size_t text_bytes_ = 0;
  std::size_t cells_ = 0;
  std::size_t workbooks_ = 0;
};

}  // namespace blockshop::io
