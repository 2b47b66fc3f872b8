#pragma once

#include <filesystem>
#include <memory>
#include <mutex>
#include <thread>

#include "plugins/python/process.hpp"

namespace skopos::runner::python {

// A Python file, and the classes that it offers.
class PythonPlugin {
 public:
  // Imports it, unless that has been done since it last changed. Throws InputError, with Python's
  // traceback, if that fails.
  static std::shared_ptr<PythonPlugin> Load(const std::filesystem::path& file);

  explicit PythonPlugin(std::filesystem::path file);

  // A list. Each class has a kind, a name, help, options, and what its kind adds.
  const Json& classes() const { return *classes_; }

  // A process that has imported the file, and waits for the call "make".
  std::unique_ptr<PythonProcess> Start();

 private:
  std::filesystem::path file_;
  std::shared_ptr<const Json> classes_;

  // The process that described the classes serves the first use, as imports can take seconds.
  std::mutex mutex_;
  std::unique_ptr<PythonProcess> spare_;
  std::thread::id spare_thread_;
};

}  // namespace skopos::runner::python
