#include "plugins/python/plugin.hpp"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "skopos/core/error.hpp"

namespace skopos::runner::python {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::seconds kImportLimit(60);

Json Import(const fs::path& file, PythonProcess& process) {
  try {
    return process.Call({{"call", "load"}}, kImportLimit).at("classes");
  } catch (const std::exception& error) {
    throw InputError(fmt::format("cannot load the plugin {}: {}", file.string(), error.what()));
  }
}

}  // namespace

std::shared_ptr<PythonPlugin> PythonPlugin::Load(const fs::path& file) {
  static std::mutex mutex;
  static std::map<fs::path, std::pair<fs::file_time_type, std::shared_ptr<PythonPlugin>>> loaded;
  const std::lock_guard lock(mutex);
  auto& [changed, plugin] = loaded[file];
  const fs::file_time_type now_changed = fs::last_write_time(file);
  if (!plugin || changed != now_changed) plugin = std::make_shared<PythonPlugin>(file);
  changed = now_changed;
  return plugin;
}

PythonPlugin::PythonPlugin(fs::path file)
    : file_(std::move(file)),
      spare_(std::make_unique<PythonProcess>(file_)),
      spare_thread_(std::this_thread::get_id()) {
  classes_ = std::make_shared<const Json>(Import(file_, *spare_));
  if (classes_->empty()) {
    throw InputError(
        fmt::format("{} is no plugin: it has no subclass of skopos.Stage, Camera or Base with a "
                    "`name = \"...\"`",
                    file_.string()));
  }
}

std::unique_ptr<PythonProcess> PythonPlugin::Start() {
  const std::lock_guard lock(mutex_);
  std::unique_ptr<PythonProcess> process = std::move(spare_);
  // One that another thread started would end with that thread.
  if (process && spare_thread_ == std::this_thread::get_id() && process->IsRunning()) {
    return process;
  }
  process = std::make_unique<PythonProcess>(file_);
  Import(file_, *process);
  return process;
}

}  // namespace skopos::runner::python
