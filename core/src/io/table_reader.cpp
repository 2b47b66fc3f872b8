#include "skopos/core/detail/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "skopos/core/detail/files.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"

namespace skopos::detail {
namespace {

constexpr std::size_t kMaxTableBytes = 1024 * kMegabyte;
constexpr std::size_t kMaxColumns = 10'000;
constexpr std::size_t kMaxHeaderRows = 100;
constexpr std::string_view kFormulaStarts = "=+-@\t\r'";

std::string WithDecimalPoint(std::string field) {
  std::ranges::replace(field, ',', '.');
  return field;
}

bool IsNumber(const std::string& field) { return ParseNumber(WithDecimalPoint(field)).has_value(); }

// A comma separates unless the row begins with a whole number and then a space, as in "1,5 2,5".
char FindSeparator(std::string_view row) {
  std::string bare;
  bool quoted = false;
  for (const char letter : row) {
    if (letter == '"') quoted = !quoted;
    if (!quoted) bare += letter;
  }
  const std::size_t comma = bare.find(',');
  const std::size_t gap = bare.find_first_of(" \t;");
  const bool starts_with_number = gap != std::string::npos && IsNumber(bare.substr(0, gap)) &&
                                  bare[gap - 1] != ',' && !Trim(bare.substr(gap)).starts_with(',');
  if (comma != std::string::npos && comma < bare.find_first_of("\t;") && !starts_with_number)
    return ',';
  if (bare.find(';') != std::string::npos) return ';';
  const bool has_tab = bare.find('\t') != std::string::npos;
  return has_tab && (!starts_with_number || bare[gap] != ' ') ? '\t' : ' ';
}

// Reads one field from the front of `rest`, and the separator after it. A quoted field may go on
// over line ends. Returns whether the row goes on.
bool TakeField(std::string_view& rest, char separator, std::string& field) {
  const auto skip_spaces = [&] {
    const std::string_view spaces = separator == '\t' ? " " : " \t";
    rest.remove_prefix(std::min(rest.find_first_not_of(spaces), rest.size()));
  };
  skip_spaces();
  for (bool first = true; rest.starts_with('"'); first = false) {
    const std::size_t close = rest.find('"', 1);
    if (close == std::string_view::npos) break;
    if (!first) field += '"';
    field += rest.substr(1, close - 1);
    rest.remove_prefix(close + 1);
  }
  const std::array ends = {'\n', separator, separator == ' ' ? '\t' : separator};
  const std::size_t end = std::min(rest.find_first_of({ends.data(), ends.size()}), rest.size());
  field += Trim(rest.substr(0, end));
  rest.remove_prefix(end);
  const bool goes_on = !rest.empty() && rest.front() != '\n';
  if (!rest.empty()) rest.remove_prefix(1);
  return goes_on;
}

}  // namespace

TableReader::TableReader(std::filesystem::path file)
    : file_(std::move(file)), text_(ReadText(file_, kMaxTableBytes)) {
  while (ReadRow()) {
    row_is_waiting_ =
        IsNumber(fields_.front()) ||
        2 * static_cast<std::size_t>(std::ranges::count_if(fields_, IsNumber)) > size();
    // Under the columns' names, a row as wide with any number in it is data too.
    if (!headers_.empty() && size() == headers_.back().size() &&
        std::ranges::any_of(fields_, IsNumber)) {
      row_is_waiting_ = true;
    }
    if (row_is_waiting_) break;
    if (headers_.size() == kMaxHeaderRows) Fail("there are no numbers in the rows up to here");
    written_header_ = fields_;
    for (std::string& field : fields_) field = ToLower(field);
    headers_.push_back(fields_);
  }
}

bool TableReader::Next() { return std::exchange(row_is_waiting_, false) || ReadRow(); }

bool TableReader::ReadRow() {
  std::string_view rest = std::string_view(text_).substr(position_);
  fields_.clear();
  while (fields_.empty() && !rest.empty()) {
    line_ = next_line_;
    const std::string_view start = rest;
    const std::size_t end = std::min(rest.find('\n'), rest.size() - 1) + 1;
    const std::string_view row = Trim(rest.substr(0, end));
    if (row.empty() || row.starts_with('#') || row.starts_with("\"#")) {
      rest.remove_prefix(end);
    } else {
      const char separator = FindSeparator(row);
      while (TakeField(rest, separator, fields_.emplace_back())) {
        if (size() > kMaxColumns) Fail(fmt::format("there are more than {} columns", kMaxColumns));
      }
      while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
    }
    next_line_ +=
        static_cast<int>(std::ranges::count(start.substr(0, start.size() - rest.size()), '\n'));
  }
  position_ = text_.size() - rest.size();
  return !fields_.empty();
}

std::optional<std::size_t> TableReader::FindColumn(std::string_view name) const {
  // A row of units may stand under the names; a title is narrower than they are.
  for (auto row = headers_.rbegin(); row != headers_.rend(); ++row) {
    if (row->size() < headers_.back().size()) break;
    const auto column = std::ranges::find(*row, ToLower(name));
    if (column != row->end()) return column - row->begin();
  }
  return std::nullopt;
}

void TableReader::ExpectColumns(std::size_t count, std::string_view layout) const {
  if (size() != count)
    Fail(fmt::format("expected {} values ({}), found {}", count, layout, size()));
}

const std::string& TableReader::Text(std::size_t column) const {
  static const std::string kBlank;
  return column < size() ? fields_[column] : kBlank;
}

std::optional<double> TableReader::NumberOrMissing(std::size_t column) const {
  if (Text(column).empty()) return std::nullopt;
  const std::optional<double> number = ParseNumber(WithDecimalPoint(Text(column)));
  if (!number || std::isinf(*number)) {
    Fail(fmt::format("column {} is {}, which is not a number", column + 1, Quote(Text(column))));
  }
  return std::isnan(*number) ? std::nullopt : number;
}

double TableReader::Number(std::size_t column) const {
  const std::optional<double> number = NumberOrMissing(column);
  if (!number) Fail(fmt::format("column {} needs a number", column + 1));
  return *number;
}

Time TableReader::Seconds(std::size_t column) const {
  const std::optional<Time> time = ParseTime(WithDecimalPoint(Text(column)));
  if (!time) {
    Fail(fmt::format("column {} is {}, which is not a time in seconds", column + 1,
                     Quote(Text(column))));
  }
  return *time;
}

void TableReader::Fail(std::string_view problem) const {
  throw InputError(fmt::format("{}:{}: {}", file_.string(), line_, problem));
}

std::string CsvText(std::string_view text) {
  const bool looks_like_formula = !text.empty() &&
                                  kFormulaStarts.find(text.front()) != std::string_view::npos &&
                                  !ParseNumber(text);
  std::string field = fmt::format("{}{}", looks_like_formula ? "'" : "", text);
  if (field.find_first_of(",;\"\n\r\t #") == std::string::npos) return field;
  return '"' + Join(Split(field, '"'), "\"\"") + '"';
}

std::string FromCsvText(std::string_view field) {
  const bool is_guarded = field.size() > 1 && field[0] == '\'' &&
                          kFormulaStarts.find(field[1]) != std::string_view::npos;
  return std::string(field.substr(is_guarded ? 1 : 0));
}

}  // namespace skopos::detail
