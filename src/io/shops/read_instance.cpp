// Tells the formats apart by content.
#include <algorithm>

#include "generators/taillard.hpp"
#include "io/shops/number_lines.hpp"
#include "io/shops/readers.hpp"
#include "io/shops/shop_flags.hpp"
#include "io/shops/tabular/table_files.hpp"
#include "io/tables/columns.hpp"
#include "io/tables/delimited.hpp"
#include "io/tables/json_tree.hpp"
#include "io/text/archive.hpp"
#include "io/text/bytes.hpp"
#include "io/text/decode.hpp"
#include "io/text/limits.hpp"
#include "io/text/text.hpp"

namespace blockshop {
namespace io {
namespace {

void check_options(const ReadOptions& options) {
  if (!options.format.empty() &&
      !is_one_of(options.format, "or-library taillard fjsplib flow-by-machine flow-by-job"))
    refuse_option("format",
                  fmt::format("must be or-library, taillard, fjsplib, flow-by-machine or flow-by-job, not {}",
                              quote(options.format)));
  if (!options.decimal_mark.empty() && !is_one_of(options.decimal_mark, ". ,"))
    refuse_option("decimal-mark", fmt::format("must be . or , and not {}", quote(options.decimal_mark)));
  if (!options.quantity.empty() && !is_one_of(options.quantity, "lot pieces ignore"))
    refuse_option("quantity", fmt::format("must be lot, pieces or ignore, not {}", quote(options.quantity)));
  if (!options.date_order.empty() && !is_one_of(options.date_order, "dmy mdy"))
    refuse_option("date-order", fmt::format("must be dmy or mdy, not {}", quote(options.date_order)));
  check_shop_flags(options);
}

InstanceFile with_flags(InstanceFile file, const Source& source) {
  return {io::with_flags(std::move(file.instance), source), std::move(file.format)};
}

/// A table whose headings are unknown or incomplete. In a file of bare numbers the line of counts is shorter.
bool is_headed_rectangle(const Grid& sample, int headings) {
  if (headings < 0 || headings + 2 >= sample.rows() || sample.width(headings) < 3 || sample.delimiter == ' ')
    return false;
  for (int row = headings + 1; row < sample.rows(); ++row)
    if (sample.width(row) != sample.width(headings)) return false;
  return true;
}

/// Taillard's heading names jobs, machines and a time as a table's would, but a line "Times" follows it.
bool has_taillard_heading(const Grid& sample, int headings) {
  const int row = headings + 2;
  return headings >= 0 && row < sample.rows() && sample.filled(row) == 1 &&
         heading_key(sample.text(row, sample.width(row) - 1)) == "times";
}

InstanceFile read_text(const Source& source, std::string_view text) {
  if (is_json(text)) return read_json(source, text);
  source.limit(0, std::ranges::count(text, '\n'), kMaxRows, "lines");
  if (is_minizinc(text)) return with_flags(read_minizinc(source, text), source);
  if (trim(text).starts_with('<'))
    source.fail(1, "this is HTML or XML, perhaps a web page that was saved in place of the file");

  const Grid sample =
      sample_delimited(source, text, [](const Grid& grid) { return find_headings(grid).score(); });
  const HeadingRow headings = find_headings(sample);
  const bool is_table = (headings.complete && !has_taillard_heading(sample, headings.row)) ||
                        is_headed_rectangle(sample, headings.row) || names_any_column(source.options());
  if (!is_table || !source.options().format.empty())
    if (std::optional<InstanceFile> file = read_numbers(source, text))
      return with_flags(std::move(*file), source);
  if (sample.rows() == 0 || (!is_table && headings.roles < 2 &&
                             (sample.rows() < 2 || sample.width(sample.rows() - 1) < 2 || !has_digit(text))))
    source.fail(sample.rows() == 0 ? 1 : sample.line(0),
                "no shop was found: expected the counts of jobs and machines and then a "
                "line per job, a table with headings, JSON, MiniZinc data or an Excel workbook");
  source.choose({""});
  return read_table(split_delimited(source, text, sample.delimiter));
}

// Without counts or headings nothing tells jobs from machines.
InstanceFile read_text_or_name_flag(const Source& source, std::string_view text) {
  try {
    return read_text(source, text);
  } catch (const InputError& error) {
    if (!source.options().format.empty() || names_any_column(source.options()) ||
        !is_bare_matrix(source, text))
      throw;
    Fault fault = DetailedError::fault_of(error);
    fault.cause +=
        ". If these are the times of a flow shop, say what a row is with " + spell_options(kFlowFlags);
    throw DetailedError(std::move(fault));
  }
}

/// A wrong code page changes nothing but labels.
void report_encoding(const Source& source, const Decoded& decoded, const Instance& instance) {
  if (decoded.guessed_line == 0) return;
  if (std::ranges::all_of(instance.machines(), is_ascii) &&
      std::ranges::all_of(instance.jobs(), is_ascii, &Job::label))
    return;
  if (!decoded.guess_is_likely)
    source.fail(decoded.guessed_line,
                "the text is not UTF-8, and does not look like Windows-1252; name its encoding with "
                "`--encoding`, such as windows-1251, gbk or cp932");
  source.note(decoded.guessed_line,
              "the text is not UTF-8 and was read as Windows-1252; if labels look wrong, give `--encoding`");
}

InstanceFile read_files(const Source& source, const TableFiles& files, std::string_view format) {
  InstanceFile file = read_sheets(source, files.sheets(), "table");
  for (const auto& [member, decoded] : files.guesses()) report_encoding(member, decoded, file.instance);
  file.format = fmt::format("{}, {}", format, file.format);
  return file;
}

InstanceFile read_bytes(const Source& source, std::string bytes) {
  source.limit(0, bytes.size(), kMaxFileBytes, "bytes in a file");
  bytes = unpack(source, std::move(bytes), Several::kept);
  if (is_workbook(source, bytes)) {
    InstanceFile file = read_sheets(source, load_workbook(source, bytes), "sheet");
    file.format = "Excel, " + file.format;
    return file;
  }
  if (is_zip(bytes)) {
    TableFiles files(source);
    files.add_archive(bytes);
    return read_files(source, files, "zip");
  }
  Decoded decoded = decode(source, std::move(bytes));
  InstanceFile file = read_text_or_name_flag(source, tidy(std::move(decoded.text)));
  report_encoding(source, decoded, file.instance);
  return file;
}

}  // namespace
}  // namespace io

InstanceFile parse_instance(std::string bytes, const std::string& name, const ReadOptions& options) {
  io::check_options(options);
  return io::read_bytes({name, options}, std::move(bytes));
}

Instance parse_table(std::string csv, const std::string& name, const ReadOptions& options) {
  io::check_options(options);
  const io::Source source(name, options);
  source.limit(0, csv.size(), io::kMaxFileBytes, "bytes in a file");
  return io::read_table(io::split_delimited(source, io::tidy(std::move(csv)), ',')).instance;
}

Instance parse_tables(std::vector<NamedTable> tables, const std::string& name, const ReadOptions& options) {
  io::check_options(options);
  const io::Source source(name, options);
  io::TableFiles files(source);
  for (NamedTable& table : tables) files.add_csv(table.name, std::move(table.csv));
  return io::read_sheets(source, files.sheets(), "table").instance;
}

Instance parse_json_shop(std::string_view json, const std::string& name, const ReadOptions& options,
                         const io::GeneratedText* generated) {
  io::check_options(options);
  const io::Source source(name, options, generated);
  source.limit(0, json.size(), io::kMaxFileBytes, "bytes in a file");
  return io::read_json(source, json).instance;
}

InstanceFile read_instance_file(const std::filesystem::path& source, const ReadOptions& options) {
  const std::string name = io::display_name(source);
  if (std::error_code unknown; is_taillard_name(name) && !is_regular_file(source, unknown)) {
    io::Source(name, options).choose({name});
    io::check_options(options);
    return {io::with_flags(generate(name), io::Source(name, options)), "generated"};
  }
  if (std::error_code unknown;
      io::is_one_of(io::skeleton(name), "ta# tai# ta-# ta_# tfs#") && !exists(source, unknown))
    io::Source(name, options)
        .fail(0, "there is no such file, and Taillard's shops are called {}", kTaillardNames);
  io::check_options(options);
  io::Source whole(name, options);
  std::error_code unknown;
  const bool is_folder = source != "-" && is_directory(source, unknown);
  // A shop without a name of its own takes its file's, which heads its chart.
  const std::string stem = (is_folder ? canonical(source, unknown).filename() : source.stem()).string();
  if ((is_folder || is_regular_file(source, unknown)) && io::is_utf8(stem)) whole.default_name = stem;
  if (!is_folder) return io::read_bytes(whole, io::load_bytes(whole, source));
  io::TableFiles files(whole);
  files.add_folder(source);
  return io::read_files(whole, files, "folder");
}

Instance read_instance(const std::filesystem::path& source, const ReadOptions& options) {
  return read_instance_file(source, options).instance;
}

}  // namespace blockshop
