#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/program.hpp"

namespace skopos::test {

using CsvRow = std::map<std::string, std::string>;

// Text that each of a shell, a spreadsheet, a browser and LaTeX would take for more than text.
inline const std::vector<std::string> kAwkward = {"a,b",
                                                  R"(say "it's")",
                                                  "$(touch pwned)`touch pwned`",
                                                  "<script>alert(1)</script>",
                                                  R"(50% & #1 _x^ {~} \input|*)",
                                                  "=1+1"};

// "KEY=V1,V2" with each of those, quoted as YAML.
std::string VaryAwkwardly(const std::string& key);

// A working folder with dice.yaml: a run of a few milliseconds, whose metric dice.error is normal
// with a mean of 10 and a sigma of 1, and is expected to be at most 20. See plugins/dice.cpp.
class DiceWorkplace : public Workplace {
 public:
  DiceWorkplace();

  std::vector<std::string> SweepCommand(const std::string& out,
                                        const std::vector<std::string>& flags) const;
  Outcome Sweep(const std::string& out, const std::vector<std::string>& flags) const;

  std::string Read(const std::filesystem::path& file) const { return ReadFile(path() / file); }

  // As Python's own reader sees the file.
  std::vector<CsvRow> ReadCsv(const std::string& file) const;
};

std::vector<std::string> ColumnOf(const std::vector<CsvRow>& rows, const std::string& name);

}  // namespace skopos::test
