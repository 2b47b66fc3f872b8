#pragma once

#include <cstdint>
#include <deque>
#include <filesystem>
#include <string>
#include <variant>

#include "plugins/python/process.hpp"
#include "skopos/core/options.hpp"

namespace skopos::runner::python {

// Holds the options that a Python class declares, and the time that it is given to answer.
class PythonOptions {
 public:
  // Takes the class's entry in the plugin's description. It must outlive the set.
  void Declare(const Json& description, OptionSet& options);

  Json Values() const;

  Time step_limit() const { return FromSeconds(time_limit_s_); }
  Time start_limit() const { return 3 * step_limit(); }  // For finishing too.

 private:
  using Member =
      std::variant<bool, std::int64_t, double, std::string, std::filesystem::path, Setting>;

  std::deque<std::pair<std::string, Member>> members_;
  double time_limit_s_ = 20;
};

// Scalars get the types that a YAML reader would give them.
Json ToJson(const Setting& setting);

}  // namespace skopos::runner::python
