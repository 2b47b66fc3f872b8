#include <fmt/format.h>
#include <gmock/gmock.h>

#include <csignal>

#include "cli/python_place.hpp"
#include "skopos/core/detail/trajectory.hpp"

namespace skopos::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(Python, GetsFramesAsArraysOfItsOwnAndIsScored) {
  const PythonPlace here(R"(
class S(skopos.Stage):
    name = "s"
    needs_colour = needs_depth = True
    provides = [skopos.PartPose]
    first = None

    def step(self, context):
        frame = context.get(skopos.Frame)
        assert (frame.colour.shape, frame.colour.dtype) == ((48, 64, 3), np.uint8)
        assert (frame.depth.shape, frame.depth.dtype) == ((48, 64), np.float32)
        assert frame.time == context.now == frame.time_ns / 1e9
        if self.first is None:
            self.first = frame.depth
            self.first[0, 0] = 77
        assert self.first[0, 0] == 77
        is_red = frame.colour[..., 0] > 2.0 * frame.colour[..., 1]
        top = np.median(frame.points(is_red), axis=0)
        context.publish(skopos.Number(frame.depth[0, 1]), "table_m")
        pose = skopos.make_pose(top + [0, 0, 0.05])
        context.publish(skopos.PartPose(pose, 1e-6 * np.eye(6)), "cube")
        pose[:] = 0  # What was published stays.
)");
  const Outcome outcome = here.Go();
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const runner::Metrics metrics = here.Record("out").metrics;
  EXPECT_NEAR(metrics.at("s.table_m"), 0.5, 1e-3);
  EXPECT_LT(metrics.at("parts.position_error_mm.max"), 8);  // A pixel covers 7 mm.
  EXPECT_EQ(metrics.at("parts.coverage"), 1);
  EXPECT_TRUE(fs::exists(here / "out/estimate/parts/cube.cov"));
}

TEST(Python, EveryKindOfValueComesBackAsItWasSent) {
  const PythonPlace here(R"(
import dataclasses
from skopos import *
pose = make_planar_pose(1, 2, 0.3)
grid = np.arange(36.0).reshape(6, 6)
rgb = np.arange(18, dtype=np.uint8).reshape(2, 3, 3)
depth = np.arange(6, dtype=np.float32).reshape(3, 2).T
wheels = WheelGeometry(0.2, 0.07, 0.08, 100)
VALUES = [
    Frame(rgb, depth, Intrinsics(3, 2, 5, 6, 1, 0.5, [0.1] * 8), "camera", 0.25),
    ColourSample(rgb), DepthSample(depth), WheelTicks(1.5, -2), Odometry(pose, 1, 2),
    GyroRate([1, 2, 3]), Heading(1, 2), PositionFix([1, 2, 3], 4), PoseFix(pose, 1, 2),
    RangeScan(1, 2, 3, [4, 0, 5], pose), Sightings([Sighting("é", 1, 2)]), Bump(True, False, True),
    BaseStatus(True, False, 12.5), LegStart("a", wheels, None), Table([0, 1, 0], 2),
    Blob([1, 2], 0.5, [[1, 2], [3, 4]], depth > 2), PartPose(pose, grid), CameraPose(pose),
    RobotPose(pose, grid), WheelCalibration(wheels, None, wheels), Event("k", "m"), Number(3),
    Drawing("world", [Line(grid[:, :3], (1, 2, 3))], [Points(np.empty((0, 3)))],
            [Text("t", [1, 2, 3])], rgb),
]
KINDS = [type(value) for value in VALUES]
assert set(KINDS) == set(Value.__subclasses__())

def plain(item):
    if dataclasses.is_dataclass(item):
        return [plain(getattr(item, member.name)) for member in dataclasses.fields(item)]
    item = item.tolist() if isinstance(item, np.ndarray) else item
    return [plain(one) for one in item] if isinstance(item, (list, tuple)) else item

class Send(Stage):
    name = "send"
    needs_depth = True
    provides = KINDS

    def step(self, context):
        for value in VALUES:
            subject = {PartPose: "cube", RobotPose: "robot"}.get(type(value), "camera")
            context.publish(value, subject, time=context.now + 0.001)
        context.end_run()

class S(Stage):
    name = "s"
    needs = KINDS

    def step(self, context):
        for sent in VALUES:
            if (got := context.latest(type(sent))) is None or got.source != "send":
                return
            assert plain(got) == plain(sent), (got, sent)
            assert abs(got.time - context.now - 0.001) < 1e-9
        context.publish(Number(len(VALUES)), "matched")
)");
  const Outcome outcome = here.Go({"--set", "pipeline=[send, s]", "--set", "rig.bases.robot={}",
                                   "--set", "map.starts.robot.position=[3, 3]"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(here.Record("out").metrics.at("s.matched"), 23);
}

TEST(Python, RemembersValuesThatCameWhileItWasNotCalled) {
  const PythonPlace here(R"(
class S(skopos.Stage):
    name = "s"
    needs_depth = True
    recalls = [skopos.Heading]
    steps = 0

    def step(self, context):
        assert context.fresh(skopos.Heading) == []
        last = context.latest(skopos.Heading)
        if self.steps == 0:
            assert last is None
        else:
            assert (last.subject, last.yaw_rad) == ("a", self.steps)
            assert context.get(skopos.Heading, "once").yaw_rad == -1
        self.steps += 1
        context.publish(skopos.Number(self.steps), "steps")

class Later(skopos.Stage):
    name = "later"
    needs = [skopos.Number]
    provides = [skopos.Heading]

    def step(self, context):
        steps = context.get(skopos.Number, "steps").value
        if steps == 1:
            context.publish(skopos.Heading(-1), "once")
        context.publish(skopos.Heading(steps), "a")
)");
  const Outcome outcome = here.Go({"--set", "pipeline=[s, later]"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_GE(here.Record("out").metrics.at("s.steps"), 5);
}

TEST(Python, OptionsAreDescribedCheckedAndTyped) {
  const PythonPlace here(R"(
from pathlib import Path
class S(skopos.Stage):
    """Does a thing.

    And more."""
    name = "s"
    gain = skopos.option(2.0, "How much", unit="m", min=0, max=5)
    count = skopos.option(3, "How many")
    quick = skopos.option(False, "Whether")
    label = skopos.option("x", "Words")
    mode = skopos.option("near", "Which", choices=["near", "far"])
    model = skopos.option(Path("a.bin"), "Weights")
    extra = skopos.option(None, "Anything")

    def __init__(self):
        print(repr((self.gain, self.count, self.quick, self.label, self.mode, self.extra)))
        print(self.model.is_absolute(), [(p.name, len(p.triangles)) for p in self.setup.parts])

    def step(self, context):
        skopos.warn("mind this")
)");
  EXPECT_THAT(here.Skopos({"describe", "s", "--plugin", "s.py"}).out,
              AllOf(HasSubstr("Stage s: Does a thing\n"), HasSubstr("near | far"),
                    HasSubstr("gain: 2  (number in m, from 0 to 5)\n      How much")));
  const Outcome outcome = here.Go({"--set",
                                   "pipeline=[{use: s, gain: 1, quick: yes, label: 12, mode: FAR, "
                                   "model: b.bin, extra: [1, 2.5, {a: true, b: text}]}]"});
  EXPECT_THAT(outcome.out,
              AllOf(HasSubstr("(1.0, 3, True, '12', 'far', [1, 2.5, {'a': True, 'b': 'text'}])"),
                    HasSubstr("True [('cube', 12)]")));
  EXPECT_THAT(here.Record("out").warnings, testing::ElementsAre("mind this"));
  EXPECT_THAT(here.Go({"--set", "s.gain=6"}).err, HasSubstr("6 is out of range"));
}

TEST(Python, DrivesARobotAndEndsTheRun) {
  const PythonPlace here(R"(
class S(skopos.Stage):
    name = "s"
    needs = [skopos.WheelTicks]

    def step(self, context):
        context.send(skopos.Drive(forward_m_per_s=np.float32(0.2)))
        if context.now >= 3:
            context.end_run()
)");
  here.Write("robot.yaml", "rig: {bases: {robot: {}}}\nplugins: [s.py]\npipeline: [s]\n");
  ASSERT_EQ(here.Skopos({"run", "robot.yaml", "--out", "out"}).status, 0);
  const detail::TimedPose end =
      detail::Trajectory::Load(here / "out/truth/robot.txt").poses().back();
  EXPECT_NEAR(ToSeconds(end.time), 3, 0.05);
  EXPECT_NEAR(end.pose.translation().x(), 0.57, 0.04);
}

TEST(Python, ProjectsAsOpenCvsLensModelSays) {
  // By hand: r2 = 0.25 and the scale is 1.025, so x = 0.3075 + 0.0024 + 0.0086, y = 0.41 + 0.0057 +
  // 0.0048.
  const PythonPlace here(R"(
lens = skopos.Intrinsics(640, 480, 500, 400, 320, 240, [0.1, 0, 0.01, 0.02, 0, 0, 0, 0])
assert np.allclose(lens.project([0.6, 0.8, 2]), [479.25, 408.2])
assert np.allclose(lens.unproject([[479.25, 408.2]], [2]), [[0.6, 0.8, 2]])
class S(skopos.Stage):
    name = "s"
)");
  const Outcome outcome = here.Skopos({"list", "--plugin", "s.py"});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

struct Fault {
  std::string name;
  std::string statement;  // Runs in the third step, on line 15.
  int status;
  std::string message;
  bool names_line = true;
};

class PythonFault : public testing::TestWithParam<Fault> {};

TEST_P(PythonFault, EndsTheRunInOrder) {
  const Fault& fault = GetParam();
  const PythonPlace here(fmt::format(R"(
import ctypes, os, sys
class S(skopos.Stage):
    name = "s"
    needs_depth = True
    provides = [skopos.PartPose]
    steps = 0

    def step(self, context):
        self.steps += 1
        context.publish(skopos.Number(os.getpid()), "process")
        if self.steps == 3:
            {}
)",
                                     fault.statement));
  const Outcome outcome = here.Go({"--set", fault.name == "hang" ? "s.time_limit=3" : "seed=1"});
  EXPECT_EQ(outcome.status, fault.status);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr(fault.message), Not(HasSubstr("python/skopos.py"))));
  EXPECT_EQ(outcome.err.find("s.py\", line 15") != std::string::npos, fault.names_line)
      << outcome.err;
  const runner::RunRecord record = here.Record("out");
  EXPECT_THAT(record.failure, HasSubstr(fault.message));
  EXPECT_FALSE(fs::exists(fmt::format("/proc/{:.0f}", record.metrics.at("s.process"))));
}

INSTANTIATE_TEST_SUITE_P(
    Python, PythonFault,
    testing::Values(
        Fault{"exception", "1 / 0", 3, "ZeroDivisionError: division by zero"},
        Fault{"exit", "sys.exit(0)", 3, "SystemExit"},
        Fault{"crash", "ctypes.string_at(0)", 3, "killed by signal 11"},
        Fault{"vanishing", "os._exit(7)", 3, "ended with status 7", false},
        Fault{"hang", "while True: pass", 3, "no answer within 3 s"},
        Fault{"refusal", "raise skopos.InputError('too dark')", 2, "s: too dark", false},
        Fault{"shape", "context.publish(skopos.PartPose(np.eye(3)))", 3, "(3, 3), not (4, 4)"},
        Fault{"nan", "context.send(skopos.Drive(np.nan))", 3, "forward_m_per_s is nan"},
        Fault{"undeclared", "context.publish(skopos.Bump())", 3, "add skopos.Bump"},
        Fault{"transposed", "context.publish(skopos.PartPose(skopos.make_pose([1, 2, 3]).T))", 3,
              "is it transposed?", false},
        Fault{"text", "context.publish(skopos.Number('x'), 'n')", 3, "Number.value: type must be",
              false}),
    [](const auto& about) { return about.param.name; });

TEST(Python, FinishesWhenCtrlCReachesBothProcesses) {
  const PythonPlace here(R"(
import os, signal
class S(skopos.Stage):
    name = "s"
    needs_depth = True

    def step(self, context):
        os.kill(os.getpid(), signal.SIGINT)
        if context.now == 0:
            os.kill(os.getppid(), signal.SIGINT)

    def finish(self, context):
        context.publish(skopos.Number(1), "finished")
)");
  EXPECT_EQ(here.Go().status, 128 + SIGINT);
  EXPECT_EQ(here.Record("out").metrics.at("s.finished"), 1);
}

TEST(Python, AFileOrInterpreterThatCannotServeIsBadInput) {
  PythonPlace here("");
  const auto refusal = [&] {
    const Outcome outcome = here.Go();
    EXPECT_EQ(outcome.status, 2) << outcome.err;
    return outcome.err;
  };
  EXPECT_THAT(refusal(), HasSubstr("has no subclass of skopos.Stage"));
  here.Write("s.py", "\xEF\xBB\xBFimport skopos\r\ndef broken(:\r\n");
  EXPECT_THAT(refusal(), AllOf(HasSubstr("line 2"), HasSubstr("SyntaxError")));

  const auto interpreter = [&](const std::string& script) {
    fs::permissions(here.Write("python", "#!/bin/sh\n" + script), fs::perms::owner_all);
    here.environment["SKOPOS_PYTHON"] = here / "python";
  };
  interpreter(R"(echo '{"protocol": 2}' >&3)");
  EXPECT_THAT(refusal(), HasSubstr("speaks version 2 of the protocol"));
  interpreter(R"(exec /usr/bin/python3 -S -E "$@")");  // Without its packages.
  EXPECT_THAT(refusal(), HasSubstr("needs NumPy"));
  here.environment["SKOPOS_PYTHON"] = "no-such-python";
  EXPECT_THAT(refusal(), HasSubstr("there is no program 'no-such-python'"));
  EXPECT_FALSE(fs::exists(here / "out"));
}

TEST(Python, UsesThePathsInterpreterWithTheUsersEnvironment) {
  PythonPlace here("import os, beside\nprint(os.environ['CHOSEN'], beside.WORD)\n");
  here.Write("beside.py", "WORD = 'found'\n");
  fs::permissions(here.Write("venv/python3", "#!/bin/sh\nCHOSEN=mine exec /usr/bin/python3 \"$@\""),
                  fs::perms::owner_all);
  here.environment = {{"SKOPOS_PYTHON", ""}, {"PATH", here / "venv"}};
  EXPECT_THAT(here.Go().out, HasSubstr("mine found"));
}

}  // namespace
}  // namespace skopos::test
