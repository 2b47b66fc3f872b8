#include "terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "command.hpp"

namespace skopos::cli {
namespace {

using runner::RunRecord;

constexpr std::string_view kGreen = "32";
constexpr std::string_view kRed = "31";
constexpr std::string_view kYellow = "33";
constexpr std::string_view kFaint = "2";

bool IsTerminal(int descriptor) {
  const char* term = std::getenv("TERM");
  return isatty(descriptor) != 0 && (term == nullptr || std::string_view(term) != "dumb");
}

// Output that nobody reads any more is no reason to lose a run.
void Write(std::string_view text, std::FILE* stream) {
  std::fwrite(text.data(), 1, text.size(), stream);
  std::fflush(stream);
}

std::string Styled(const std::string& text, std::string_view style) {
  static const bool kHasColour = IsTerminal(STDOUT_FILENO) && std::getenv("NO_COLOR") == nullptr;
  return kHasColour && !style.empty() ? fmt::format("\033[{}m{}\033[0m", style, text) : text;
}

std::size_t Width(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });  // UTF-8.
}

std::string FormatRow(const std::vector<std::string>& cells, const std::vector<std::size_t>& widths,
                      std::size_t text_columns) {
  std::string row;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    std::string_view style;
    if (cells[i] == "met" || cells[i] == "better") style = kGreen;
    if (cells[i] == "missed" || cells[i] == "worse") style = kRed;
    if (cells[i] == "not judged") style = kYellow;
    const std::string cell = Styled(Printable(cells[i]), style);
    const std::string padding(widths[i] - Width(cells[i]), ' ');
    row.append("  ").append(i < text_columns ? cell + padding : padding + cell);
  }
  return row.substr(0, row.find_last_not_of(' ') + 1);
}

int StatusOf(const RunRecord& record) {
  if (record.ending == RunRecord::Ending::kBadInput) return kBadInput;
  if (record.ending == RunRecord::Ending::kFailed) return kFault;
  return record.Passed() ? kDone : kExpectationMissed;
}

}  // namespace

void Print(std::string_view text) { Write(text, stdout); }

void PrintError(std::string_view message) {
  Write(fmt::format("skopos: {}\n", Printable(message)), stderr);
}

std::string Printable(std::string_view text) {
  std::string shown(text);
  std::ranges::replace_if(
      shown, [](unsigned char code) { return code < ' ' && code != '\n'; }, ' ');
  return shown;
}

std::string FormatTable(const runner::Table& table) {
  if (table.rows.empty()) return "";
  std::vector<std::size_t> widths;
  const auto fit = [&](const std::vector<std::string>& cells) {
    widths.resize(std::max(widths.size(), cells.size()));
    for (std::size_t i = 0; i < cells.size(); ++i) widths[i] = std::max(widths[i], Width(cells[i]));
  };
  fit(table.header);
  std::ranges::for_each(table.rows, fit);

  std::string text;
  if (!table.header.empty())
    text = Styled(FormatRow(table.header, widths, table.text_columns), kFaint) + '\n';
  for (const auto& cells : table.rows) text += FormatRow(cells, widths, table.text_columns) + '\n';
  return text;
}

int PrintResult(const RunRecord& record, bool with_timing) {
  if (!record.failure.empty()) {
    PrintError(record.failure);
    return StatusOf(record);
  }
  std::vector<runner::Table> tables = {HeadlineTable(record), ExpectationTable(record)};
  if (with_timing) tables.insert(tables.begin(), TimingTable(record));
  for (const runner::Table& table : tables) {
    if (!table.rows.empty()) Print(fmt::format("\n{}", FormatTable(table)));
  }
  const std::string timing = TimingSummary(record);
  Print(fmt::format("\n{}{}{}\n", timing, timing.empty() ? "" : "\n",
                    Styled(record.Verdict(), record.Passed() ? kGreen : kRed)));
  return StatusOf(record);
}

ProgressBar::ProgressBar() : is_enabled_(IsTerminal(STDERR_FILENO)) {}

bool ProgressBar::IsDue() const { return is_enabled_ && std::chrono::steady_clock::now() >= next_; }

void ProgressBar::Show(std::optional<double> share, std::string_view status) {
  if (!is_enabled_) return;
  constexpr int kCells = 30;
  std::string bar;
  if (share) {
    const double done = std::clamp(*share, 0.0, 1.0);
    bar =
        fmt::format("[{:<{}}] {:3.0f} % ",
                    std::string(static_cast<std::size_t>(done * kCells), '#'), kCells, 100 * done);
  }
  Write(fmt::format("\r\033[K{}{}", bar, status), stderr);
  is_shown_ = true;
  next_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
}

void ProgressBar::Clear() {
  if (is_shown_) Write("\r\033[K", stderr);
  is_shown_ = false;
}

}  // namespace skopos::cli
