#include "skopos/core/detail/umbmark_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "skopos/core/detail/table_reader.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/core/pose.hpp"

namespace skopos::detail {
namespace {

using Course = EndOffset::Course;

constexpr std::size_t kMaxRuns = 10'000;
constexpr int kMaxPass = 100;

struct Kind {
  std::string_view name;
  Course course;
  bool is_bumpy = false;
};

// The first name of each is the one that is written.
constexpr std::array kKinds = {Kind{"cw", Course::kClockwise},
                               Kind{"ccw", Course::kCounterClockwise},
                               Kind{"straight", Course::kStraight},
                               Kind{"cw-bumps", Course::kClockwise, true},
                               Kind{"ccw-bumps", Course::kCounterClockwise, true},
                               Kind{"clockwise", Course::kClockwise},
                               Kind{"counter-clockwise", Course::kCounterClockwise},
                               Kind{"counterclockwise", Course::kCounterClockwise},
                               Kind{"anticlockwise", Course::kCounterClockwise}};

// A column of numbers, which may be absent, and what makes SI units of them.
struct Column {
  std::optional<std::size_t> index;
  double unit = 1;

  double Require(const TableReader& table) const { return table.Number(index.value()) * unit; }

  std::optional<double> Read(const TableReader& table) const {
    const std::optional<double> number = index ? table.NumberOrMissing(*index) : std::nullopt;
    return number ? std::optional(*number * unit) : std::nullopt;
  }
};

Column FindLength(const TableReader& table, std::string_view name) {
  for (const auto& [unit, metres] : {std::pair{"mm", 0.001}, {"cm", 0.01}, {"m", 1}}) {
    for (const auto& [open, close] : {std::pair{"_", ""}, {" ", ""}, {" (", ")"}, {" [", "]"}}) {
      const auto index = table.FindColumn(fmt::format("{}{}{}{}", name, open, unit, close));
      if (index) return {index, metres};
    }
  }
  return {table.FindColumn(name)};
}

// The table's reader takes a garbled first row for one more heading.
void RefuseLostRow(const TableReader& table) {
  bool is_below_names = false;
  for (const std::vector<std::string>& row : table.headers()) {
    const std::string text = Join(row, " ");
    if (is_below_names && text.find_first_of("0123456789") != std::string::npos) {
      throw InputError(
          fmt::format("{}: cannot read the row {}", table.file().string(), Quote(text)));
    }
    is_below_names |=
        row.size() > 2 && std::ranges::count(row, "run") + std::ranges::count(row, "direction") > 0;
  }
}

struct Layout {
  std::size_t run = 0;
  Column x{1};
  Column y{2};
  Column heading{3, ToRadians(1)};
  Column side;
  Column pass;
  Column corrected_x;
  Column corrected_y;
};

// Without the columns' names, they go by their order.
Layout FindLayout(const TableReader& table) {
  auto run = table.FindColumn("direction");
  if (!run) run = table.FindColumn("run");
  const Column x = FindLength(table, "x");
  const Column y = FindLength(table, "y");
  if (run && x.index && y.index) {
    return {*run,
            x,
            y,
            {table.FindColumn("heading_deg"), ToRadians(1)},
            FindLength(table, "side"),
            {table.FindColumn("pass")},
            FindLength(table, "corrected_x"),
            FindLength(table, "corrected_y")};
  }
  if (!run && !x.index && !y.index) return {};
  throw InputError(fmt::format("{} needs the columns run, x and y in metres, or x_mm and y_mm",
                               table.file().string()));
}

const Kind& ReadKind(const TableReader& table, std::size_t column) {
  const std::string name = ToLower(table.Text(column));
  const auto* kind = std::ranges::find(kKinds, name, &Kind::name);
  if (kind == kKinds.end()) {
    table.Fail(
        fmt::format("a run is cw, ccw, straight, cw-bumps or ccw-bumps, not {}", Quote(name)));
  }
  return *kind;
}

UmbmarkRun ReadRun(const TableReader& table, const Layout& layout, double side_m) {
  const Kind& kind = ReadKind(table, layout.run);
  const EndOffset offset{.course = kind.course,
                         .is_bumpy = kind.is_bumpy,
                         .side_m = layout.side.index ? layout.side.Require(table) : side_m,
                         .position_m = {layout.x.Require(table), layout.y.Require(table)},
                         .heading_rad = layout.heading.Read(table)};
  if (offset.side_m < 0.05 || offset.side_m > 1000) table.Fail("a side is from 0.05 to 1000 m");
  const double pass = layout.pass.Read(table).value_or(1);
  if (pass < 1 || pass > kMaxPass || pass != std::floor(pass)) {
    table.Fail(fmt::format("a pass is a whole number from 1 to {}", kMaxPass));
  }
  UmbmarkRun run{static_cast<int>(pass), offset};
  const auto x = layout.corrected_x.Read(table);
  const auto y = layout.corrected_y.Read(table);
  if (x && y) run.corrected_m = {*x, *y};
  return run;
}

}  // namespace

UmbmarkRuns LoadUmbmarkRuns(const std::filesystem::path& file, double side_m) {
  TableReader table(file);
  RefuseLostRow(table);
  const Layout layout = FindLayout(table);
  UmbmarkRuns read;
  while (table.Next()) {
    if (read.runs.size() == kMaxRuns) table.Fail(fmt::format("there are over {} runs", kMaxRuns));
    read.runs.push_back(ReadRun(table, layout, side_m));
  }
  if (read.runs.empty()) throw InputError(fmt::format("{} has no runs", file.string()));
  std::ranges::stable_sort(read.runs, {}, &UmbmarkRun::pass);
  return read;
}

std::string FormatUmbmarkRuns(const UmbmarkRuns& table) {
  std::string text = "pass,run,side,x,y,heading_deg,corrected_x,corrected_y\n";
  for (const UmbmarkRun& run : table.runs) {
    const EndOffset& offset = run.offset;
    const auto* kind = std::ranges::find_if(kKinds, [&](const Kind& known) {
      return known.course == offset.course && known.is_bumpy == offset.is_bumpy;
    });
    text += fmt::format(
        "{},{},{:.4f},{:.6f},{:.6f},{},{}\n", run.pass, kind->name, offset.side_m,
        offset.position_m.x(), offset.position_m.y(),
        offset.heading_rad ? fmt::format("{:.4f}", ToDegrees(*offset.heading_rad)) : "",
        run.corrected_m ? fmt::format("{:.6f},{:.6f}", run.corrected_m->x(), run.corrected_m->y())
                        : ",");
  }
  return text;
}

}  // namespace skopos::detail
