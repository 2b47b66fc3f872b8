#pragma once

#include <string>
#include <vector>

#include "cli/program.hpp"

namespace skopos::test {

// A folder with a Python plugin, and a scenario for its stage `s`: a small flawless camera looks
// straight down on a red cube of 10 cm, from 0.5 m above the table.
class PythonPlace : public Workplace {
 public:
  explicit PythonPlace(const std::string& code) {
    environment["SKOPOS_PYTHON"] = "/usr/bin/python3";
    Write("s.py", "import numpy as np\nimport skopos\n" + code);
    Write("s.yaml", R"(
duration: 0.2
plugins: [s.py]
parts: {cube: {shape: {box: [0.1, 0.1, 0.1]}, colour: red}}
rig:
  camera:
    model: ideal
    colour: &lens {width: 64, height: 48, fx: 60, fy: 60, cx: 31.5, cy: 23.5}
    depth: *lens
world:
  camera: {pose: {position: [0, 0, 0.5], rpy_deg: [180, 0, 0]}}
  table: {size: [2, 2], pattern: plain, colour: grey}
  parts: {cube: {pose: [0, 0, 0.05]}}
pipeline: [s]
)");
  }

  // Runs the scenario into out/.
  Outcome Go(std::vector<std::string> flags = {}) const {
    flags.insert(flags.begin(), {"run", "s.yaml", "--out", "out", "--threads", "1"});
    return Skopos(flags);
  }
};

}  // namespace skopos::test
