#pragma once

#include <filesystem>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "plugins/python/array_file.hpp"
#include "skopos/core/detail/child_process.hpp"
#include "skopos/core/time.hpp"

namespace skopos::runner::python {

using Json = nlohmann::json;

inline constexpr int kProtocol = 1;

// An interpreter that runs python/skopos.py for one plugin file, and answers one request at a time.
// It lives no longer than the thread that started it.
class PythonProcess {
 public:
  // The interpreter is $SKOPOS_PYTHON, or else python3 from the PATH. Throws InputError if that
  // cannot run the helper.
  explicit PythonProcess(std::filesystem::path plugin);
  PythonProcess(const PythonProcess&) = delete;
  PythonProcess& operator=(const PythonProcess&) = delete;
  ~PythonProcess();

  // Returns the reply, after passing on its warnings and zones. Throws InputError for the plugin's
  // own InputError; and std::runtime_error, with Python's stack, for any other exception, a crash,
  // or no answer within the limit.
  Json Call(Json request, Time limit);

  // For the arrays of the next request. Those of the last reply must be read first.
  ArrayFile& arrays() { return arrays_; }

  pid_t id() const { return child_->id(); }
  bool IsRunning() { return !child_->WaitFor(Time()); }

 private:
  // Returns false if the interpreter has no NumPy.
  bool Start(const std::string& interpreter);

  void Send(std::string_view line, Time limit);
  Json Receive(Time limit);
  void Await(short events, Time limit);
  [[noreturn]] void ReportEnd();
  [[noreturn]] void ReportHang(Time limit);
  std::string Stacks() const;

  std::filesystem::path plugin_;
  ArrayFile arrays_;
  detail::Descriptor stacks_;  // Python writes where it is here, on a crash or on SIGUSR1.
  detail::Descriptor socket_;
  std::unique_ptr<detail::ChildProcess> child_;
};

}  // namespace skopos::runner::python
