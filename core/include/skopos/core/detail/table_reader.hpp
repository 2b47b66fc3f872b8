#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "skopos/core/time.hpp"

namespace skopos::detail {

// Reads a text table of up to 1 GB row by row, as people and spreadsheets save one.
//
// Fields are separated by semicolons, tabs, commas or spaces, and may be quoted. Numbers may have
// decimal commas where the comma does not separate. Blank rows and '#' comments are skipped. Rows
// before the first that holds a number are titles and headers: see `headers`.
class TableReader {
 public:
  explicit TableReader(std::filesystem::path file);

  // Moves to the next row of data, if there is one.
  bool Next();

  // The rows of words above the data, lower-cased; the last is usually the columns' names.
  const std::vector<std::vector<std::string>>& headers() const { return headers_; }
  const std::vector<std::string>& last_header_as_written() const { return written_header_; }
  std::optional<std::size_t> FindColumn(std::string_view name) const;

  // Of the current row, whose columns beyond `size` are blank. Each throws InputError, naming file
  // and line, if the field is not that.
  std::size_t size() const { return fields_.size(); }
  void ExpectColumns(std::size_t count, std::string_view layout) const;
  const std::string& Text(std::size_t column) const;
  double Number(std::size_t column) const;                          // Finite.
  std::optional<double> NumberOrMissing(std::size_t column) const;  // NaN and blank are missing.
  Time Seconds(std::size_t column) const;

  const std::filesystem::path& file() const { return file_; }
  int line() const { return line_; }
  [[noreturn]] void Fail(std::string_view problem) const;

 private:
  bool ReadRow();

  std::filesystem::path file_;
  std::string text_;
  std::size_t position_ = 0;
  int line_ = 0;
  int next_line_ = 1;
  bool row_is_waiting_ = false;
  std::vector<std::string> fields_;
  std::vector<std::vector<std::string>> headers_;
  std::vector<std::string> written_header_;
};

// A field for a CSV file that a spreadsheet will show as the same text, and never run as a formula.
std::string CsvText(std::string_view text);

// Undoes what CsvText adds beyond quoting.
std::string FromCsvText(std::string_view field);

}  // namespace skopos::detail
