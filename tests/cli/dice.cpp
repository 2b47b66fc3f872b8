#include "cli/dice.hpp"

#include "skopos/core/detail/text.hpp"
#include "skopos/core/setting.hpp"

namespace skopos::test {

std::string VaryAwkwardly(const std::string& key) {
  std::vector<std::string> values = kAwkward;
  for (std::string& value : values)
    value = "'" + detail::Join(detail::Split(value, '\''), "''") + "'";
  return key + "=" + detail::Join(values, ",");
}

DiceWorkplace::DiceWorkplace() {
  const std::filesystem::path plugin =
      BuiltProgram().parent_path().parent_path() / "lib" / "libdice_plugin.so";
  Write("dice.yaml", R"(
version: 1
duration: 0.05
rig: {bases: {robot: {}}}
pipeline: [dice]
expect: {dice.error: {max: 20}}
plugins: )" + Setting::List({Setting::Text(plugin)}).ToYaml());
}

std::vector<std::string> DiceWorkplace::SweepCommand(const std::string& out,
                                                     const std::vector<std::string>& flags) const {
  std::vector<std::string> command = {BuiltProgram(), "sweep", "dice.yaml", "--out", out};
  command.insert(command.end(), flags.begin(), flags.end());
  return command;
}

Outcome DiceWorkplace::Sweep(const std::string& out, const std::vector<std::string>& flags) const {
  return Run(SweepCommand(out, flags));
}

std::vector<CsvRow> DiceWorkplace::ReadCsv(const std::string& file) const {
  const Outcome outcome = Run({"/usr/bin/python3", "-IS", "-c", R"(
import csv, sys
rows = csv.reader(open(sys.argv[1], newline="", encoding="utf-8"), strict=True)
sys.stdout.buffer.write("\x1e".join("\x1f".join(row) for row in rows).encode()))",
                               file});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  const std::vector<std::string> lines = detail::Split(outcome.out, '\x1e');
  const std::vector<std::string> names = detail::Split(lines.front(), '\x1f');
  std::vector<CsvRow> rows(lines.size() - 1);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::vector<std::string> fields = detail::Split(lines[row + 1], '\x1f');
    EXPECT_EQ(fields.size(), names.size()) << file;
    for (std::size_t i = 0; i < std::min(fields.size(), names.size()); ++i)
      rows[row][names[i]] = fields[i];
  }
  return rows;
}

std::vector<std::string> ColumnOf(const std::vector<CsvRow>& rows, const std::string& name) {
  std::vector<std::string> column;
  column.reserve(rows.size());
  for (const CsvRow& row : rows) column.push_back(row.at(name));
  return column;
}

}  // namespace skopos::test
