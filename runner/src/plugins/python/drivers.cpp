#include "plugins/python/drivers.hpp"

#include "plugins/python/codec.hpp"
#include "plugins/python/options.hpp"
#include "plugins/python/plugin.hpp"

namespace skopos::runner::python {
namespace {

// An object of the plugin's class, from its __init__ to its close.
class Remote {
 public:
  Remote(PythonPlugin& plugin, const Json& description, const DriverSetup& setup) {
    OptionSet options;
    options_.Declare(description, options);
    options.Read(setup.settings);
    process_ = plugin.Start();
    process_->Call({{"call", "make"},
                    {"kind", description.at("kind")},
                    {"name", description.at("name")},
                    {"options", options_.Values()},
                    {"port", setup.port ? Json(*setup.port) : Json()}},
                   options_.start_limit());
  }
  Remote(const Remote&) = delete;
  Remote& operator=(const Remote&) = delete;

  ~Remote() {
    try {
      if (process_->IsRunning()) Call({{"call", "close"}});
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): its device has gone already.
    }
  }

  Json Call(Json request) { return process_->Call(std::move(request), options_.step_limit()); }

  Json Read(Time timeout) {
    return Call({{"call", "read"}, {"timeout", ToSeconds(timeout)}}).at("readings");
  }

  template <class T>
  void Take(const Json& reply, const char* key, T& value) {
    Decode(reply.at(key), process_->arrays(), value);
  }

 private:
  PythonOptions options_;
  std::unique_ptr<PythonProcess> process_;
};

class PythonCamera final : public CameraDriver {
 public:
  PythonCamera(PythonPlugin& plugin, const Json& description, const DriverSetup& setup)
      : remote_(plugin, description, setup) {
    remote_.Take(remote_.Call({{"call", "facts"}}), "device", device_);
  }

  CameraDevice device() const override { return device_; }

  std::vector<CameraReading> Read(Time timeout) override {
    std::vector<CameraReading> readings;
    for (const Json& reading : remote_.Read(timeout)) {
      std::optional<Time> clock;
      ColourSample colour;
      DepthSample depth;
      remote_.Take(reading, "clock", clock);
      remote_.Take(reading, "colour", colour.image);
      remote_.Take(reading, "depth", depth.image);
      if (colour.image) readings.push_back({colour, clock});
      if (depth.image) readings.push_back({depth, clock});
    }
    return readings;
  }

  bool Tilt(double angle_rad) override {
    return remote_.Call({{"call", "tilt"}, {"angle_rad", angle_rad}}).at("tilts");
  }

 private:
  Remote remote_;
  CameraDevice device_;
};

class PythonBase final : public BaseDriver {
 public:
  PythonBase(PythonPlugin& plugin, const Json& description, const DriverSetup& setup)
      : remote_(plugin, description, setup) {
    const Json facts = remote_.Call({{"call", "facts"}});
    remote_.Take(facts, "counter_bits", traits_.counter_bits);
    remote_.Take(facts, "period", traits_.period);
    const auto bytes = [&](const char* key) {
      const std::vector<std::uint8_t> values = facts.at(key);
      return std::string(values.begin(), values.end());
    };
    if (facts.at("port").is_string() && !bytes("stop_bytes").empty()) {
      traits_.guarded = {facts["port"], bytes("stop_bytes"), bytes("farewell_bytes")};
    }
  }

  BaseTraits traits() const override { return traits_; }

  std::vector<BaseReading> Read(Time timeout) override {
    std::vector<BaseReading> readings;
    for (const Json& given : remote_.Read(timeout)) {
      BaseReading& reading = readings.emplace_back();
      remote_.Take(given, "left_ticks", reading.left_ticks);
      remote_.Take(given, "right_ticks", reading.right_ticks);
      remote_.Take(given, "clock", reading.clock);
      remote_.Take(given, "heading_rad", reading.heading_rad);
      remote_.Take(given, "bump", reading.bump);
      remote_.Take(given, "status", reading.status);
      remote_.Take(given, "halted", reading.halted);
    }
    return readings;
  }

  void SetWheels(double left_m_per_s, double right_m_per_s) override {
    remote_.Call({{"call", "set_wheels"}, {"left", left_m_per_s}, {"right", right_m_per_s}});
  }

  void Rearm() override { remote_.Call({{"call", "rearm"}}); }

 private:
  Remote remote_;
  BaseTraits traits_;
};

template <class D>
auto MakerOf(const std::shared_ptr<PythonPlugin>& plugin, const Json& description) {
  return [plugin, entry = &description](const DriverSetup& setup) {
    return std::make_unique<D>(*plugin, *entry, setup);
  };
}

}  // namespace

void AddDrivers(const std::filesystem::path& file, Drivers& drivers) {
  const std::shared_ptr<PythonPlugin> plugin = PythonPlugin::Load(file);
  for (const Json& description : plugin->classes()) {
    const std::string name = description.at("name");
    if (description.at("kind") == "camera")
      drivers.cameras[name] = MakerOf<PythonCamera>(plugin, description);
    if (description.at("kind") == "base")
      drivers.bases[name] = MakerOf<PythonBase>(plugin, description);
  }
}

}  // namespace skopos::runner::python
