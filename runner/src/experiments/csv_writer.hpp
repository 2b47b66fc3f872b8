#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "experiments/inference.hpp"
#include "skopos/core/detail/files.hpp"

namespace skopos::runner {

// A CSV file that takes the place of the one before only when it is closed.
class CsvWriter {
 public:
  explicit CsvWriter(std::filesystem::path file);
  CsvWriter(const CsvWriter&) = delete;
  CsvWriter& operator=(const CsvWriter&) = delete;
  ~CsvWriter();

  CsvWriter& Text(std::string_view text);
  CsvWriter& Texts(const std::vector<std::string>& texts);
  CsvWriter& Number(std::optional<double> number);
  CsvWriter& Interval(const std::optional<Estimate>& estimate);  // Its value, low and high.
  CsvWriter& Integer(std::int64_t number);
  void EndRow();
  void Close();

 private:
  std::filesystem::path file_;
  std::filesystem::path partial_;
  detail::OutputFile output_;
  std::string row_;
};

}  // namespace skopos::runner
