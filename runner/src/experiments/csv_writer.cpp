#include "experiments/csv_writer.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "skopos/core/detail/table_reader.hpp"

namespace skopos::runner {

namespace fs = std::filesystem;

CsvWriter::CsvWriter(fs::path file)
    : file_(std::move(file)),
      partial_(fmt::format("{}.{}.partial", file_.string(), getpid())),
      output_(partial_) {}

CsvWriter::~CsvWriter() {
  std::error_code gone;
  fs::remove(partial_, gone);
}

CsvWriter& CsvWriter::Text(std::string_view text) {
  row_.append(detail::CsvText(text)).push_back(',');
  return *this;
}

CsvWriter& CsvWriter::Texts(const std::vector<std::string>& texts) {
  for (const std::string& text : texts) Text(text);
  return *this;
}

CsvWriter& CsvWriter::Number(std::optional<double> number) {
  row_.append(number ? fmt::to_string(*number) : "").push_back(',');
  return *this;
}

CsvWriter& CsvWriter::Interval(const std::optional<Estimate>& estimate) {
  if (!estimate) return Texts({"", "", ""});
  return Number(estimate->value).Number(estimate->low).Number(estimate->high);
}

CsvWriter& CsvWriter::Integer(std::int64_t number) { return Text(fmt::to_string(number)); }

void CsvWriter::EndRow() {
  row_.back() = '\n';
  output_.Write(row_);
  row_.clear();
}

void CsvWriter::Close() {
  output_.Close();
  fs::rename(partial_, file_);
}

}  // namespace skopos::runner
