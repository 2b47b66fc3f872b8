#pragma once

#include <stdexcept>
#include <string_view>

namespace skopos {

// Something the user gave is wrong: a flag, a setting or a file. The message names the place and
// the cause. The program ends with status 2; any other exception ends it with status 3.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Tells the user of a problem that the run survives. It is printed, and kept in the report.
void Warn(std::string_view message);

}  // namespace skopos
