// Cameras and bases that plugins supply.
#include <gmock/gmock.h>

#include <csignal>

#include "cli/program.hpp"
#include "skopos/runner/detail/shipped.hpp"

namespace skopos::test {
namespace {

using testing::HasSubstr;

constexpr const char* kPlugin = R"(
import time
import numpy as np
import skopos

class Racer(skopos.Stage):
    name = "racer"
    needs = [skopos.WheelTicks]
    accepts = [skopos.Frame]
    enough = skopos.option(1e9, "Ticks")

    def step(self, context):
        context.send(skopos.Drive(10))
        for frame in context.fresh(skopos.Frame):
            context.publish(skopos.Number(frame.colour.shape[1]), "width")
            if frame.depth is not None:
                context.publish(skopos.Number(frame.depth.sum()), "depth")
        ticks = context.latest(skopos.WheelTicks)
        if ticks and context.latest(skopos.Frame):
            context.publish(skopos.Number(ticks.left), "ticks")
            if ticks.left >= self.enough:
                context.end_run()

class Wall(skopos.Camera):
    name = "wall"
    distance = skopos.option(1.0, "To the wall", unit="m")
    device = skopos.CameraDevice(intrinsics=skopos.Intrinsics(4, 2, 5, 5, 1.5, 0.5))

    def read(self, timeout):
        time.sleep(timeout)
        depth = np.full((2, 4), self.distance)
        depth[0, 0] = np.nan
        return [skopos.CameraReading(np.zeros((2, 4, 3), np.uint8), depth, time.monotonic())]

class Diary(skopos.Base):
    "Its port is a file, and its encoders count the highest speed that it was told"
    name = "diary"
    stop_bytes = b"guard\n"
    top = 0

    def read(self, timeout):
        time.sleep(timeout)
        return [skopos.BaseReading(self.top, self.top)]

    def set_wheels(self, left, right):
        self.top = max(self.top, round(1000 * left))
        if left > 0:
            self.note("moving")

    def close(self):
        self.note("closed")

    def note(self, word):
        with open(self.port, "a") as port:
            port.write(word + "\n")
)";

class PluginDrivers : public testing::Test {
 protected:
  void SetUp() override {
    place.Write("mine.py", kPlugin);
    place.Write("port", "");
    place.Write("race.yaml", R"(
plugins: [mine.py]
rig: {camera: {}, bases: {robot: {}}}
hardware:
  camera: {driver: wall, settings: {distance: 2}, timeout: 30}
  base: {driver: diary, timeout: 5}
  stall_timeout: 5
  limits: {speed: 0.1}
pipeline: [{use: racer, enough: 100}]
)");
  }

  Workplace place;
};

TEST_F(PluginDrivers, InPythonInheritTheLimitsAndTheRecorder) {
  const Outcome run = place.Skopos(
      {"run", "race.yaml", "--hw", "--port", "port", "--out", "run", "--record", "race.mcap"});
  ASSERT_EQ(run.status, 0) << run.err;
  const runner::Metrics metrics = place.Record("run").metrics;
  EXPECT_EQ(metrics.at("racer.ticks"), 100);
  EXPECT_EQ(metrics.at("racer.depth"), 14);
  EXPECT_THAT(ReadFile(place / "port"), testing::EndsWith("closed\n"));

  const Outcome replay =
      place.Skopos({"run", "race.yaml", "--replay", "race.mcap", "--out", "again"});
  ASSERT_EQ(replay.status, 0) << replay.err;
  EXPECT_EQ(place.Contents("again/estimate"), place.Contents("run/estimate"));
}

TEST_F(PluginDrivers, InPythonAreStoppedByTheGuardAfterAKill) {
  const auto program = place.Start(
      {BuiltProgram(), "run", "race.yaml", "--hw", "--port", "port", "--set", "racer.enough=1e9"});
  const auto soon = [&](const auto& matcher) {
    for (int i = 0; i < 6000 && !testing::Value(ReadFile(place / "port"), matcher); ++i)
      usleep(10'000);
    return testing::Value(ReadFile(place / "port"), matcher);
  };
  ASSERT_TRUE(soon(testing::EndsWith("moving\n")));
  program->Signal(SIGKILL);
  EXPECT_TRUE(soon(testing::EndsWith("guard\n")));
}

TEST_F(PluginDrivers, InCppInheritTheLimits) {
  const Outcome run =
      place.Skopos({"run", "race.yaml", "--hw", "--out", "run", "--plugin",
                    runner::InstallPrefix() / "lib/libtest_drivers.so", "--set",
                    "hardware.base.driver=speedometer", "--set", "hardware.camera.driver=grey",
                    "--set", "hardware.camera.settings.width=12"});
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(place.Record("run").metrics.at("racer.ticks"), 100);
  EXPECT_EQ(place.Record("run").metrics.at("racer.width"), 12);
  EXPECT_THAT(run.err, HasSubstr("names no stop bytes"));
}

TEST_F(PluginDrivers, AMisspeltSettingIsRefused) {
  const Outcome run = place.Skopos({"run", "race.yaml", "--hw", "--port", "port", "--set",
                                    "hardware.camera.settings.distanse=1"});
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("'distance'"));
}

}  // namespace
}  // namespace skopos::test
