#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "skopos/runner/detail/run_record.hpp"
#include "skopos/runner/detail/summary.hpp"

// What the program shows. Escape codes go only to a terminal.
namespace skopos::cli {

void Print(std::string_view text);          // To standard output.
void PrintError(std::string_view message);  // One "skopos: ..." message to standard error.

// Text from users' files or stages, without the control codes that could steer a terminal.
std::string Printable(std::string_view text);

std::string FormatTable(const runner::Table& table);

// Prints the verdict with its tables, and returns the exit status that goes with it.
int PrintResult(const runner::RunRecord& record, bool with_timing);

// One line on standard error that is drawn over and over; nothing unless that is a terminal.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { Clear(); }

  // Whether it is time for Show, which is ten times a second.
  bool IsDue() const;
  void Show(std::optional<double> share, std::string_view status);

  // Call it before printing anything else.
  void Clear();

 private:
  bool is_enabled_;
  bool is_shown_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace skopos::cli
