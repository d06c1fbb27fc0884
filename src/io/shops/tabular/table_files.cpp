#include "io/shops/tabular/table_files.hpp"

#include <algorithm>
#include <fstream>

#include "io/tables/columns.hpp"
#include "io/tables/delimited.hpp"
#include "io/text/archive.hpp"
#include "io/text/bytes.hpp"
#include "io/text/limits.hpp"
#include "io/text/text.hpp"

namespace blockshop::io {
namespace {

constexpr std::size_t kMostWorkbooks = 20;

std::filesystem::path without_gz(const std::filesystem::path& name) {
  return lower_case(name.extension().string()) == ".gz" ? name.stem() : name.filename();
}

std::string extension_of(const std::string& name) {
  return lower_case(without_gz(name).extension().string());
}

/// What systems and spreadsheets leave beside the user's files.
bool is_hidden(const std::string& name) {
  const std::string file = std::filesystem::path(name).filename().string();
  return file.empty() || file.starts_with('.') || file.starts_with("~$") || name.starts_with("__MACOSX/");
}

/// A plan that was saved beside its shop has a sheet of orders too.
bool is_plan(const std::vector<Sheet>& sheets) {
  const Grid* summary = sheets.empty() ? nullptr : &sheets[0].grid;
  for (int row = 0; summary != nullptr && row < std::min(summary->rows(), kMaxTitleRows); ++row)
    if (summary->text(row, 0) == "Plan format") return true;
  return false;
}

/// Spaces separate only the cells of steps: the headings and dates of other tables hold them too.
int rate_delimiter(const Grid& sample) {
  const HeadingRow headings = find_headings(sample);
  if (headings.complete) return headings.score();
  return sample.delimiter == ' ' || sample.delimiter == kAligned ? -1 : 0;
}

}  // namespace

bool may_hold_tables(const std::filesystem::path& file) {
  const std::string name = file.string();
  if (extension_of(name) == ".csv") {
    std::string headings;
    std::getline(std::ifstream(file), headings);
    return !contains(headings, "job,step,machine,start,end,leave");
  }
  if (extension_of(name) != ".xlsx") return false;
  const ReadOptions options;
  const Source source(name, options);
  return !is_plan(load_workbook(source, load_bytes(source, file)));
}

void TableFiles::add(Sheet sheet) {
  source_.limit(0, sheets_.size() + 1, kMaxSheets, "tables");
  source_.limit(0, cells_ += sheet.grid.values(), kMaxValues, "cells");
  source_.limit(0, text_bytes_ += sheet.grid.bytes(), kMaxFileBytes, "bytes of text");
  sheets_.push_back(std::move(sheet));
}

void TableFiles::add_csv(const std::string& name, std::string text) {
  source_.limit(0, file_bytes_ += text.size(), kMaxFileBytes, "bytes in all tables");
  add({name, false, split_delimited(source_.member(name), tidy(std::move(text)), ',')});
}

bool TableFiles::add_file(const std::string& name, std::string bytes) {
  const Source member = source_.member(name);
  bytes = unpack(member, std::move(bytes));
  source_.limit(0, file_bytes_ += bytes.size(), kMaxFileBytes, "bytes in all files");
  const std::string stem = without_gz(name).stem().string();
  if (is_zip(bytes)) {
    source_.limit(0, ++workbooks_, kMostWorkbooks, "workbooks");
    std::vector<Sheet> sheets = load_workbook(member, bytes);
    if (is_plan(sheets)) return false;
    for (Sheet& sheet : sheets) {
      if (sheets.size() == 1) sheet.name = stem;
      add(std::move(sheet));
    }
    return true;
  }
  if (trim(bytes).empty() || trim(bytes) == "\uFEFF") return false;
  Decoded decoded = decode(member, std::move(bytes));
  const std::string text = tidy(std::exchange(decoded.text, {}));
  const Grid sample = sample_delimited(member, text, rate_delimiter);
  if (extension_of(name) == ".txt" && (sample.rows() < 2 || sample.width(sample.rows() - 1) < 2))
    return false;
  if (decoded.guessed_line != 0) guesses_.emplace_back(member, std::move(decoded));
  add({stem, false, split_delimited(member, text, sample.delimiter)});
  return true;
}

void TableFiles::add_files(std::vector<std::string> names,
                           const std::function<std::string(const std::string&)>& load) {
  std::erase_if(names, is_hidden);
  std::ranges::sort(names);
  std::vector<std::string> others;
  for (const std::string& name : names)
    if (!is_one_of(extension_of(name), ".csv .tsv .tab .txt .xlsx .xlsm") || !add_file(name, load(name)))
      others.push_back(quote(name));
  if (sheets_.empty())
    source_.fail(0, "this folder or archive has no CSV file or workbook with a table; name the file to read");
  source_.ignored("file", others);
}

void TableFiles::add_folder(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  std::error_code fault;
  std::size_t entries = 0;
  for (std::filesystem::directory_iterator entry(folder, fault), end; !fault && entry != end;
       entry.increment(fault)) {
    source_.limit(0, ++entries, kMaxNames, "files in a folder");
    if (std::error_code unknown; entry->is_regular_file(unknown))
      names.push_back(entry->path().filename().string());
  }
  if (fault) source_.fail(0, "cannot be opened: {}", fault.message());
  add_files(std::move(names),
            [&](const std::string& name) { return load_bytes(source_.member(name), folder / name); });
}

void TableFiles::add_archive(std::string_view bytes) {
  const Archive archive(source_, bytes);
  add_files(archive.names(), [&](const std::string& name) {
    std::string content;
    archive.read(name, kMaxFileBytes, [&](std::string_view chunk) { content += chunk; });
    return content;
  });
}

}  // namespace blockshop::io
