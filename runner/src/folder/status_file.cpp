#include "folder/status_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/detail/trajectory.hpp"

namespace skopos::runner {
namespace {

constexpr std::array<std::string_view, 3> kStates = {"tracked", "hidden", "lost"};

}  // namespace

std::string FormatStatusLine(Time time, const PartStatus& status) {
  return fmt::format("{} {} {:.3f}\n", detail::FormatTime(time),
                     kStates.at(static_cast<std::size_t>(status.state)), status.confidence);
}

std::map<Time, PartStatus> LoadStatuses(const std::filesystem::path& file) {
  std::map<Time, PartStatus> statuses;
  if (!std::filesystem::exists(file)) return statuses;
  for (detail::TableReader table(file); table.Next();) {
    table.ExpectColumns(3, "t state confidence");
    const auto* state = std::ranges::find(kStates, detail::ToLower(table.Text(1)));
    if (state == kStates.end()) table.Fail("the state must be tracked, hidden or lost");
    statuses[table.Seconds(0)] = {static_cast<PartStatus::State>(state - kStates.begin()),
                                  table.Number(2)};
  }
  return statuses;
}

}  // namespace skopos::runner
