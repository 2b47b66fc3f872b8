#include <deque>

#include "base/base_service.hpp"
#include "base/models.hpp"
#include "kinect/kinect_driver.hpp"
#include "rig/camera_service.hpp"
#include "skopos/core/detail/text.hpp"
#include "skopos/core/error.hpp"
#include "skopos/hw/detail/hardware.hpp"

namespace skopos::hw {
namespace {

constexpr Time kLongestWait = std::chrono::milliseconds(50);
constexpr Time kHold = std::chrono::milliseconds(8);

template <class Maker>
const Maker& FindDriver(const std::map<std::string, Maker>& makers, const std::string& name,
                        std::string_view kind) {
  if (const auto found = makers.find(name); found != makers.end()) return found->second;
  std::vector<std::string> known;
  known.reserve(makers.size());
  for (const auto& [other, maker] : makers) known.push_back(other);
  throw InputError(fmt::format("hardware.{}.driver: no plugin has a driver {}; {}", kind,
                               detail::Quote(name), detail::Suggest(name, known)));
}

Drivers AllDrivers(const Wanted& wanted) {
  Drivers drivers = wanted.plugins;
  const std::optional<Intrinsics> colour = wanted.camera ? wanted.camera->colour : std::nullopt;
  drivers.cameras.emplace("kinect",
                          [options = wanted.options.camera, colour](const DriverSetup& setup) {
                            return OpenKinect(options, colour, setup);
                          });
  for (const BaseModel& model : BaseModels()) {
    drivers.bases.emplace(
        model.name, [&model, baud = wanted.options.base.baud](const DriverSetup& setup) {
          return model.open(SerialPort(ChoosePort(model, setup.port), baud), setup);
        });
  }
  return drivers;
}

std::shared_ptr<Exchange> MakeExchange(const Wanted& wanted) {
  std::vector<std::string> names;
  if (wanted.camera) names.push_back(wanted.camera->nominal.name);
  if (wanted.base) names.push_back(wanted.base->name);
  return std::make_shared<Exchange>(names, names.size() > 1 ? kHold : Time());
}

class LiveRig final : public Rig {
 public:
  explicit LiveRig(const Wanted& wanted) : exchange_(MakeExchange(wanted)) {
    const Drivers drivers = AllDrivers(wanted);
    const Options& options = wanted.options;
    std::shared_ptr<BaseService> base;
    std::shared_ptr<CameraService> camera;
    if (wanted.base) {
      const std::string driver = options.base.driver.value_or(wanted.base->model);
      base = std::make_shared<BaseService>(*wanted.base, options,
                                           FindDriver(drivers.bases, driver, "base"), exchange_);
      exchange_->Note("base", driver);
    }
    if (wanted.camera) {
      camera = std::make_shared<CameraService>(
          *wanted.camera, options.camera,
          FindDriver(drivers.cameras, options.camera.driver, "camera"), exchange_);
    }
    if (camera) stations_.emplace_back(camera, options);
    if (base) stations_.emplace_back(base, options);
    AwaitConnections();
    if (camera) devices_.cameras.push_back(camera->device());
    if (base) devices_.bases.push_back(base->device());
  }

  // The base must not wait while the camera closes.
  ~LiveRig() override {
    for (Station& station : stations_) station.Cancel();
  }

  const Devices& devices() const override { return devices_; }

  std::optional<Sample> Next() override {
    for (Station& station : stations_) station.CheckForHang();
    return exchange_->Take(kLongestWait);
  }

  void Send(const Command& command) override {
    for (Station& station : stations_) {
      Service& service = station.service();
      if (command.device.empty() || command.device == service.name()) service.Obey(command);
    }
  }

  std::optional<double> progress() const override {
    return exchange_->is_over() ? std::optional(1.0) : std::nullopt;
  }

  bool is_live() const override { return true; }
  std::vector<DeviceHealth> health() const override { return exchange_->health(); }
  std::map<std::string, std::string> notes() const override { return exchange_->notes(); }

 private:
  // Names all that is missing, not only the first.
  void AwaitConnections() {
    std::vector<std::string> causes;
    for (Station& station : stations_) {
      try {
        station.AwaitConnection();
      } catch (const InputError&) {
        throw;
      } catch (const std::exception& error) {
        causes.emplace_back(error.what());
      }
    }
    if (!causes.empty()) throw std::runtime_error(detail::Join(causes, "\nand "));
  }

  std::shared_ptr<Exchange> exchange_;
  std::deque<Station> stations_;
  Devices devices_;
};

}  // namespace

BaseDevice ForeseeBase(const WantedBase& base, const Options& options) {
  const BaseModel* model = FindBaseModel(options.base.driver.value_or(base.model));
  return DescribeBase(base, model == nullptr || model->may_have_gyro);
}

std::unique_ptr<Rig> OpenHardware(const Wanted& wanted) {
  return std::make_unique<LiveRig>(wanted);
}

}  // namespace skopos::hw
