#include "camera/camera.hpp"

#include "camera/colour_camera.hpp"
#include "camera/depth_camera.hpp"
#include "camera/unit.hpp"
#include "simulation.hpp"
#include "skopos/core/estimates.hpp"

namespace skopos::sim {
namespace {

Pose WorldFromCamera(const World& world, const Mount& mount, Time time) {
  return world.PoseAt(mount.carrier, time) * mount.carrier_from_camera;
}

// A camera's two streams each have a clock, and see the world as it is at their own instants.
class Stream : public Sensor {
 public:
  struct Clock {
    double rate_hz;
    double phase = 0;  // In periods.
  };

  Stream(std::string name, Mount mount, Clock clock)
      : name_(std::move(name)), mount_(std::move(mount)), clock_(clock) {}

  Time next_time() const final { return FromSeconds((ticks_ + clock_.phase) / clock_.rate_hz); }

  std::optional<Sample> Measure(const World& world) final {
    Sample sample = {.time = next_time(), .device = name_};
    Capture(world.DrawablesAt(sample.time), WorldFromCamera(world, mount_, sample.time), sample);
    ++ticks_;
    return sample;
  }

  bool SkipImage() final {
    ++ticks_;
    return true;
  }

 protected:
  const std::string& name() const { return name_; }
  const Mount& mount() const { return mount_; }

 private:
  virtual void Capture(std::span<const Drawable> drawables, const Pose& world_from_camera,
                       Sample& sample) = 0;

  std::string name_;
  Mount mount_;
  Clock clock_;
  double ticks_ = 0;
};

class ColourStream final : public Stream {
 public:
  ColourStream(std::string name, Mount mount, Clock clock, ColourCamera camera, LightOptions light,
               std::vector<BodyId> parts)
      : Stream(std::move(name), std::move(mount), clock),
        camera_(std::move(camera)),
        light_(std::move(light)),
        parts_(std::move(parts)) {}

  std::optional<Labels> Label(const World& world, std::string_view camera,
                              Time time) const override {
    if (camera != name()) return std::nullopt;
    Labels labels =
        camera_.Label(world.DrawablesAt(time), WorldFromCamera(world, mount(), time), parts_);
    for (const BodyId part : parts_) labels.part_names.push_back(world.body(part).name);
    return labels;
  }

 private:
  void Capture(std::span<const Drawable> drawables, const Pose& world_from_camera,
               Sample& sample) override {
    sample.data = ColourSample{std::make_shared<const ColourImage>(
        camera_.Capture(drawables, world_from_camera, light_.At(sample.time)))};
  }

  ColourCamera camera_;
  LightOptions light_;
  std::vector<BodyId> parts_;
};

class DepthStream final : public Stream {
 public:
  DepthStream(std::string name, Mount mount, Clock clock, DepthCamera camera, bool gives_codes)
      : Stream(std::move(name), std::move(mount), clock),
        camera_(std::move(camera)),
        gives_codes_(gives_codes) {}

 private:
  void Capture(std::span<const Drawable> drawables, const Pose& world_from_camera,
               Sample& sample) override {
    if (gives_codes_) {
      sample.data = KinectDepthSample{std::make_shared<const KinectCodeImage>(
          camera_.CaptureCodes(drawables, world_from_camera))};
    } else {
      sample.data = DepthSample{
          std::make_shared<const DepthImage>(camera_.CaptureMetres(drawables, world_from_camera))};
    }
  }

  DepthCamera camera_;
  bool gives_codes_;
};

void AddWitnesses(const std::string& name, const Mount& mount, const std::vector<BodyId>& parts,
                  Simulation& simulation) {
  simulation.AddWitness([name, mount](const World& world, Time time) {
    return Value(CameraPose{WorldFromCamera(world, mount, time)}, time, name);
  });
  for (const BodyId part : parts) {
    simulation.AddWitness([part, mount](const World& world, Time time) {
      const Pose pose = WorldFromCamera(world, mount, time).inverse() * world.PoseAt(part, time);
      return Value(PartPose{pose}, time, world.body(part).name);
    });
  }
}

}  // namespace

void AddCamera(const CameraOptions& options, const Mount& mount, const LightOptions& light,
               const std::vector<BodyId>& parts, const Random& random, Simulation& simulation) {
  CameraDevice device = Calibration(options);
  device.base = mount.base;
  device.base_from_camera = mount.carrier_from_camera;
  const CameraDevice unit = DrawUnit(options, random.Stream("unit"));

  const Stream::Clock depth_clock = {options.depth.rate_hz};
  const Stream::Clock own_clock = {options.colour.rate_hz, random.Stream("phase").Uniform()};
  simulation.Add(std::make_unique<ColourStream>(
      device.name, mount, options.synchronised ? depth_clock : own_clock,
      ColourCamera(options.colour, unit, light.shadows, random.Stream("colour")), light, parts));
  simulation.Add(std::make_unique<DepthStream>(
      device.name, mount, depth_clock, DepthCamera(options.depth, unit, random.Stream("depth")),
      options.depth.codes));
  AddWitnesses(device.name, mount, parts, simulation);
  simulation.Add(std::move(device));
}

}  // namespace skopos::sim
