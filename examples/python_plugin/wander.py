"""A stage that drives: it roams by the laser, and keeps its pose by the wheels."""

from __future__ import annotations

import numpy as np

import skopos


class Wander(skopos.Stage):
    """Drives ahead, and turns wherever the laser sees something near."""

    name = "wander"
    needs = [skopos.WheelTicks, skopos.RangeScan]
    accepts = [skopos.Bump]
    provides = [skopos.RobotPose]

    speed = skopos.option(0.25, "While the way is clear", unit="m/s", min=0, max=1)
    clearance = skopos.option(0.8, "It turns when something ahead is nearer", unit="m", min=0.3)

    def __init__(self) -> None:
        wheels = self.setup.bases[0].wheels
        if wheels is None:
            raise skopos.InputError("this base does not say how large its wheels are")
        diameters_m = np.array([wheels.left_wheel_diameter_m, wheels.right_wheel_diameter_m])
        self.metres_per_tick = np.pi * diameters_m / wheels.ticks_per_turn
        self.separation_m = wheels.wheel_separation_m
        self.random = np.random.default_rng(self.setup.seed)  # So that a run repeats.
        self.ticks: skopos.Array = None
        self.world_from_robot = np.eye(4)
        self.turn_rad_per_s = 0.0
        self.turns = 0

    def step(self, context: skopos.Context) -> None:
        for ticks in context.fresh(skopos.WheelTicks):
            self.reckon(np.array([ticks.left, ticks.right]))
            context.publish(skopos.RobotPose(self.world_from_robot))
        for scan in context.fresh(skopos.RangeScan):
            context.send(self.steer(scan))
        if any(bump.left or bump.centre or bump.right for bump in context.fresh(skopos.Bump)):
            context.publish(skopos.Event("bumped", "The laser missed something; stopping"))
            context.end_run()

    def finish(self, context: skopos.Context) -> None:
        context.publish(skopos.Number(self.turns), "turns")

    def reckon(self, ticks: skopos.Array) -> None:
        if self.ticks is not None:
            left_m, right_m = (ticks - self.ticks) * self.metres_per_tick
            half_turn = skopos.make_planar_pose(0, 0, (right_m - left_m) / self.separation_m / 2)
            ahead = skopos.make_pose([(left_m + right_m) / 2, 0, 0])
            self.world_from_robot = self.world_from_robot @ half_turn @ ahead @ half_turn
        self.ticks = ticks

    @skopos.zone("steer")
    def steer(self, scan: skopos.RangeScan) -> skopos.Drive:
        angles = scan.first_angle_rad + scan.angle_step_rad * np.arange(len(scan.ranges_m))
        is_ahead = (np.cos(angles) > 0.75) & (scan.ranges_m > 0)
        if np.all(scan.ranges_m[is_ahead] > self.clearance):
            self.turn_rad_per_s = 0.0
            return skopos.Drive(forward_m_per_s=self.speed)
        if self.turn_rad_per_s == 0:
            self.turn_rad_per_s = self.random.choice([-1.0, 1.0])
            self.turns += 1
        return skopos.Drive(turn_rad_per_s=self.turn_rad_per_s)
