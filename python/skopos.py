"""Stages and drivers for Skopos, written in Python.

    import skopos

    class Nearest(skopos.Stage):
        "Measures how near the nearest thing is"
        name = "nearest"
        needs_depth = True

        def step(self, context):
            depth = context.get(skopos.Frame).depth
            context.publish(skopos.Number(depth[depth > 0].min()), "distance_m")

Skopos runs this file as a child process, which imports the plugin. The manual's page on plugins
describes the protocol between them. Units are SI, and a pose is a 4x4 matrix, target_from_source.
"""

from __future__ import annotations

import contextlib
import copy
import dataclasses
import faulthandler
import inspect
import json
import math
import mmap
import os
import signal
import sys
import time as clock
import traceback
import types
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Dict, Iterator, Sequence, Tuple, TypeVar

try:
    import numpy as np
except ImportError:
    if __name__ != "__main__":
        raise
    sys.exit(86)  # Skopos knows this status, and says what to do.

PROTOCOL = 1

Array = Any  # A NumPy array; on the way out, anything that converts to one.
Colour = Tuple[int, int, int]
_Json = Dict[str, Any]
_T = TypeVar("_T")
_V = TypeVar("_V", bound="Value")

_WHITE = (255, 255, 255)


class InputError(Exception):
    """Something that the user gave is wrong. Ends the run with this message and no traceback."""


# Values. Each has the fields of the C++ struct of its name.


def _array(dtype: str, *shape: int, **default: Any) -> Any:
    """A field that holds an array. A side of -1 may have any length."""
    return field(metadata={"dtype": dtype, "shape": shape}, **default)


class _Record:
    classes: ClassVar[dict[str, type]] = {}

    def __init_subclass__(cls) -> None:
        if cls.__module__ == __name__:
            _Record.classes[cls.__name__] = cls


class Value(_Record):
    """What passes between stages. One that has been received also has these stamps."""

    time = 0.0  # Seconds on the source's clock.
    time_ns = 0  # The same, exact even at Unix times.
    subject = ""  # A part, robot or device.
    source = ""  # The stage that made it, if any.


@dataclass
class Intrinsics(_Record):
    """A pinhole camera with OpenCV's lens model: k1, k2, p1, p2, k3, k4, k5, k6."""

    width: int
    height: int
    fx: float
    fy: float
    cx: float
    cy: float
    distortion: Sequence[float] = (0.0,) * 8

    def project(self, points: Array) -> Array:
        """The pixels (..., 2) that see points (..., 3) in front of the camera."""
        points = np.asarray(points, float)
        ideal = points[..., :2] / points[..., 2:]
        scale, shift = self._lens(ideal)
        return (ideal * scale + shift) * (self.fx, self.fy) + (self.cx, self.cy)

    def unproject(self, pixels: Array, depth_m: Array = 1.0) -> Array:
        """The points (..., 3) that pixels (..., 2), each x and y, see at these depths."""
        ideal = seen = (np.asarray(pixels, float) - (self.cx, self.cy)) / (self.fx, self.fy)
        for _ in range(20 if any(self.distortion) else 0):
            scale, shift = self._lens(ideal)
            ideal = (seen - shift) / scale
        rays = np.concatenate([ideal, np.ones_like(ideal[..., :1])], axis=-1)
        return rays * np.asarray(depth_m)[..., None]

    def _lens(self, ideal: Array) -> tuple[Array, Array]:
        k1, k2, p1, p2, k3, k4, k5, k6 = self.distortion
        x, y = ideal[..., 0], ideal[..., 1]
        r2 = x * x + y * y
        scale = (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) / (1 + r2 * (k4 + r2 * (k5 + r2 * k6)))
        shift = [2 * p1 * x * y + p2 * (r2 + 2 * x * x), p1 * (r2 + 2 * y * y) + 2 * p2 * x * y]
        return np.asarray(scale)[..., None], np.stack(shift, axis=-1)


@dataclass
class Frame(Value):
    """RGB, and metres on the same pixels with 0 for no reading. Either may be None."""

    colour: Array = _array("uint8", -1, -1, 3, default=None)
    depth: Array = _array("float32", -1, -1, default=None)
    intrinsics: Intrinsics | None = None
    camera: str = "camera"
    colour_time: float = 0.0

    def points(self, mask: Array = None) -> Array:
        """The points (N, 3) in the camera's frame, of the pixels with depth that a mask picks."""
        if self.depth is None or self.intrinsics is None:
            raise ValueError("this frame has no depth; set needs_depth = True in the stage")
        seen = self.depth > 0
        rows, columns = np.nonzero(seen if mask is None else seen & (mask != 0))
        return self.intrinsics.unproject(np.stack([columns, rows], -1), self.depth[rows, columns])


@dataclass
class ColourSample(Value):
    image: Array = _array("uint8", -1, -1, 3)


@dataclass
class DepthSample(Value):
    image: Array = _array("float32", -1, -1)


@dataclass
class WheelGeometry(_Record):
    wheel_separation_m: float
    left_wheel_diameter_m: float
    right_wheel_diameter_m: float
    ticks_per_turn: float = 0.0


@dataclass
class WheelTicks(Value):
    left: float
    right: float


@dataclass
class Odometry(Value):
    start_from_base: Array = _array("float64", 4, 4)
    forward_m_per_s: float = 0.0
    turn_rad_per_s: float = 0.0


@dataclass
class GyroRate(Value):
    rad_per_s: Array = _array("float64", 3)


@dataclass
class Heading(Value):
    yaw_rad: float
    sigma_rad: float = 0.0


@dataclass
class PositionFix(Value):
    position_m: Array = _array("float64", 3)
    sigma_m: float = 0.0


@dataclass
class PoseFix(Value):
    world_from_base: Array = _array("float64", 4, 4)
    sigma_m: float = 0.0
    sigma_rad: float = 0.0


@dataclass
class RangeScan(Value):
    """Counter-clockwise about the sensor's z axis; a range is 0 where nothing came back."""

    first_angle_rad: float
    angle_step_rad: float
    max_range_m: float
    ranges_m: Array = _array("float32", -1)
    base_from_sensor: Array = _array("float64", 4, 4, default_factory=lambda: np.eye(4))


@dataclass
class Sighting(_Record):
    name: str
    range_m: float
    bearing_rad: float


@dataclass
class Sightings(Value):
    seen: list[Sighting]


@dataclass
class Bump(Value):
    left: bool = False
    centre: bool = False
    right: bool = False


@dataclass
class BaseStatus(Value):
    cliff: bool = False
    wheel_drop: bool = False
    battery_v: float | None = None


@dataclass
class LegStart(Value):
    name: str
    wheels: WheelGeometry | None = None
    square_side_m: float | None = None


@dataclass
class Table(Value):
    up: Array = _array("float64", 3)
    camera_height_m: float = 0.0


@dataclass
class Blob(Value):
    """Where the subject's colour is. The mask, which may be None, is not 0 there."""

    centre_px: Array = _array("float64", 2)
    confidence: float = 1.0
    outline_px: Array = _array("float64", -1, 2, default=())
    mask: Array = _array("uint8", -1, -1, default=None)


@dataclass
class PartPose(Value):
    camera_from_part: Array = _array("float64", 4, 4)
    covariance: Array = _array("float64", 6, 6, default=None)


@dataclass
class CameraPose(Value):
    world_from_camera: Array = _array("float64", 4, 4)
    covariance: Array = _array("float64", 6, 6, default=None)


@dataclass
class RobotPose(Value):
    world_from_robot: Array = _array("float64", 4, 4)
    covariance: Array = _array("float64", 6, 6, default=None)


@dataclass
class WheelCalibration(Value):
    wheels: WheelGeometry
    sigma: WheelGeometry | None = None
    nominal: WheelGeometry | None = None


@dataclass
class Event(Value):
    kind: str
    message: str = ""


@dataclass
class Number(Value):
    """A figure of the stage's own. It becomes the metric STAGE.SUBJECT."""

    value: float


@dataclass
class Line(_Record):
    points: Array = _array("float64", -1, 3)
    colour: Colour = _WHITE


@dataclass
class Points(_Record):
    points: Array = _array("float64", -1, 3)
    colour: Colour = _WHITE


@dataclass
class Text(_Record):
    text: str
    position: Array = _array("float64", 3)
    colour: Colour = _WHITE


@dataclass
class Drawing(Value):
    """Something to show, in the space "image" (pixels), "camera" or "world"."""

    space: str = "camera"
    lines: Sequence[Line] = ()
    points: Sequence[Points] = ()
    texts: Sequence[Text] = ()
    image: Array = _array("uint8", -1, -1, 3, default=None)


@dataclass
class Drive(_Record):
    forward_m_per_s: float = 0.0
    turn_rad_per_s: float = 0.0


@dataclass
class Tilt(_Record):
    angle_rad: float


@dataclass
class CameraDevice(_Record):
    name: str = "camera"
    has_colour: bool = True
    has_depth: bool = True
    rate_hz: float = 30.0
    intrinsics: Intrinsics | None = None
    base: str = ""
    base_from_camera: Array = _array("float64", 4, 4, default_factory=lambda: np.eye(4))


@dataclass
class BaseDevice(_Record):
    name: str = "robot"
    wheels: WheelGeometry | None = None
    samples: Sequence[str] = ()


@dataclass
class Part(_Record):
    name: str
    colour: Colour | None
    initial_pose: Array = _array("float64", 4, 4)  # A rough camera_from_part, or None.
    vertices: Array = _array("float32", -1, 3)
    triangles: Array = _array("uint32", -1, 3)


@dataclass
class Setup(_Record):
    """All that a stage is told before a run. `map` and `assembly` are as in the scenario."""

    parts: list[Part]
    cameras: list[CameraDevice]
    bases: list[BaseDevice]
    map: dict[str, Any]
    assembly: dict[str, Any]
    seed: int  # This stage's own, for np.random.default_rng, so that runs repeat.


def make_pose(position: Array, rotation: Array = None) -> Array:
    """The pose with this position and 3x3 rotation."""
    pose = np.eye(4)
    pose[:3, 3] = position
    if rotation is not None:
        pose[:3, :3] = rotation
    return pose


def make_planar_pose(x_m: float, y_m: float, yaw_rad: float) -> Array:
    cos, sin = np.cos(yaw_rad), np.sin(yaw_rad)
    return make_pose([x_m, y_m, 0], [[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


# Stages.


@dataclass
class _Option:
    default: Any
    facts: _Json


def option(
    default: _T,
    help: str,
    *,
    unit: str = "",
    min: float | None = None,
    max: float | None = None,
    choices: Sequence[str] = (),
) -> _T:
    """Declares an option, as a class attribute of a stage, which then reads it from `self`.

    It has the type of its default: bool, int, float, str or Path. With any other default, such as
    None or a list, it takes any YAML value.
    """
    kinds = {"bool": bool, "int": int, "float": float, "str": str, "path": Path}
    kind = next((name for name, cls in kinds.items() if isinstance(default, cls)), "any")
    if choices and default not in choices:
        raise ValueError(f"the default, {default!r}, is not one of the choices")
    facts = {"kind": kind, "help": help, "unit": unit, "min": min, "max": max, "choices": choices}
    declared: Any = _Option(default, facts)
    return declared  # type: ignore[no-any-return]


class _Plugged:
    """A class that a plugin offers under its `name`. Its docstring's first line is its help."""

    name: ClassVar[str]


class Stage(_Plugged):
    """Subclass this, with a `name`. Options and `self.setup` are set before `__init__` runs."""

    needs: ClassVar[Sequence[type[Value]]] = ()
    accepts: ClassVar[Sequence[type[Value]]] = ()  # Inputs that it can do without.
    recalls: ClassVar[Sequence[type[Value]]] = ()  # The last values from a later stage.
    provides: ClassVar[Sequence[type[Value]]] = ()  # Event, Number and Drawing go without saying.
    needs_colour: ClassVar[bool] = False  # Each of these implies Frame.
    needs_depth: ClassVar[bool] = False
    setup: Setup

    def step(self, context: Context) -> None:
        """Called in each step that brings a new value of one of the inputs."""
        raise NotImplementedError(f"{type(self).__name__} has no method step(self, context)")

    def finish(self, context: Context) -> None:
        """Called once after the last step."""


class Context:
    """A stage's view of the run during one step. The arrays that it gives are the stage's own."""

    def __init__(self, stage: type[Stage]) -> None:
        self.now = 0.0  # The time of this step's frame or sample.
        frames: list[type] = [Frame] if stage.needs_colour or stage.needs_depth else []
        inputs: list[type] = [*frames, *stage.needs, *stage.accepts, *stage.recalls]
        self._latest: dict[type, dict[str, Any]] = {kind: {} for kind in inputs}
        self._outputs = (Event, Number, Drawing, *stage.provides)
        self._fresh: list[Value] = []
        self._reply: _Json = {}

    def fresh(self, kind: type[_V]) -> list[_V]:
        """The values of a type that are new in this step."""
        self._known(kind)
        return [value for value in self._fresh if isinstance(value, kind)]

    def latest(self, kind: type[_V], subject: str = "") -> _V | None:
        """The most recent value of a type, however old, about one subject or about any."""
        known = self._known(kind)
        return known.get(subject) if subject else next(reversed(known.values()), None)

    def get(self, kind: type[_V], subject: str = "") -> _V:
        """The same for an input that is sure to be there."""
        value = self.latest(kind, subject)
        if value is None:
            raise LookupError(f"there has been no such {kind.__name__} yet; use context.latest")
        return value

    def publish(self, value: Value, subject: str = "", time: float | None = None) -> None:
        """Hands a copy of a value to later stages and, if it is an estimate, to the scores."""
        if not isinstance(value, Value):
            raise TypeError(f"expected a value such as skopos.Number, not {type(value).__name__}")
        if not isinstance(value, self._outputs):
            raise TypeError(f"add skopos.{type(value).__name__} to the stage's `provides`")
        self._reply["published"].append(_encode({"data": value, "subject": subject, "time": time}))

    def send(self, action: Drive | Tilt, device: str = "") -> None:
        """Commands a device; by default, the first that can obey."""
        if not isinstance(action, (Drive, Tilt)):
            raise TypeError(f"expected skopos.Drive or skopos.Tilt, not {type(action).__name__}")
        self._reply["commands"].append(_encode({"action": action, "device": device}))

    def end_run(self) -> None:
        """Ends the run after this step. A recording plays on."""
        self._reply["ends_run"] = True

    def _known(self, kind: type[_V]) -> dict[str, _V]:
        if kind not in self._latest:
            raise TypeError(f"add skopos.{kind.__name__} to the stage's `needs` or `accepts`")
        return self._latest[kind]

    def _begin(self, request: _Json) -> _Json:
        self.now = request["time_ns"] / 1e9
        self._fresh = []
        for entry in request["values"]:
            value = entry["data"]
            value.time_ns, value.time = entry["time_ns"], entry["time_ns"] / 1e9
            value.subject, value.source = entry["subject"], entry["source"]
            known = self._latest[type(value)]
            known.pop(value.subject, None)  # The most recent comes last.
            known[value.subject] = value
            if entry["fresh"]:
                self._fresh.append(value)
        self._reply = {"published": [], "commands": [], "ends_run": False}
        return self._reply


@contextlib.contextmanager
def zone(name: str) -> Iterator[None]:
    """Times a `with` block or, as a decorator, a function, for the trace of --profile."""
    zones, start_ns = _call.zones, clock.monotonic_ns()
    try:
        yield
    finally:
        if zones is not None:
            zones.append((str(name), start_ns, clock.monotonic_ns()))


def warn(message: str) -> None:
    """Tells the user of a problem that the run survives. It is kept in the report."""
    _call.warnings.append(str(message))


# Drivers.


@dataclass
class CameraReading(_Record):
    """RGB, metres on the same pixels, or both. `clock` is the device's own time, in seconds."""

    colour: Array = _array("uint8", -1, -1, 3, default=None)
    depth: Array = _array("float32", -1, -1, default=None)
    clock: float | None = None


@dataclass
class BaseReading(_Record):
    """Running counts from any start, growing as the base drives forward."""

    left_ticks: int
    right_ticks: int
    clock: float | None = None
    heading_rad: float | None = None  # Of a gyro, counter-clockwise from any start.
    bump: Bump = field(default_factory=Bump)
    status: BaseStatus = field(default_factory=BaseStatus)
    halted: str = ""  # If not empty, why the base itself refuses to move.


class _Driver(_Plugged):
    """`__init__` opens the device. After any exception, it is closed and made anew."""

    def close(self) -> None:
        """Called last."""


class Camera(_Driver):
    """Subclass this, with a `name`. Its options come from hardware.camera.settings."""

    device = CameraDevice()  # Set it, with the streams and the intrinsics, in `__init__`.

    def read(self, timeout: float) -> Sequence[CameraReading]:
        """What has come since the last call, waiting for it about `timeout` seconds."""
        raise NotImplementedError(f"{type(self).__name__} has no method read(self, timeout)")

    def tilt(self, angle_rad: float) -> bool:
        """Returns whether it has a motor."""
        return False


class Base(_Driver):
    """Subclass this, with a `name`. Its options come from hardware.base.settings."""

    port: str | None = None  # From --port.
    stop_bytes = b""  # What the guard writes to `port` if Skopos or this process dies or freezes.
    farewell_bytes = b""  # What follows if it has died.
    counter_bits = 0  # Where the counts wrap; 0 if they never do.
    period: float | None = None  # Of a base that reports steadily, but has no clock.

    def read(self, timeout: float) -> Sequence[BaseReading]:
        """As for a camera. No stop can be sent while this waits, so keep to the timeout."""
        raise NotImplementedError(f"{type(self).__name__} has no method read(self, timeout)")

    def set_wheels(self, left_m_per_s: float, right_m_per_s: float) -> None:
        """Finite, limited, repeated some 50 times a second, and 0 before the end."""
        raise NotImplementedError(f"{type(self).__name__} has no method set_wheels")

    def rearm(self) -> None:
        """Called at a standstill, when a halted base has been told to stop or to back away."""


# The protocol.

_MESSAGES, _ARRAYS, _STACKS = 3, 4, 5  # File descriptors.


@dataclass
class _Call:
    """What is gathered while one request is handled."""

    zones: list[tuple[str, int, int]] | None = None
    warnings: list[str] = field(default_factory=list)
    array_bytes: int = 0


_call = _Call()
_mapped: Array = np.empty(0, np.uint8)


def _shared(shape: Sequence[int], dtype: str, offset: int) -> Array:
    """A view of the file of arrays, which grows as needed and never shrinks."""
    global _mapped
    end = offset + math.prod(shape) * np.dtype(dtype).itemsize
    if end > len(_mapped):
        if end > os.fstat(_ARRAYS).st_size:
            os.posix_fallocate(_ARRAYS, 0, end + end // 4)
        _mapped = np.frombuffer(mmap.mmap(_ARRAYS, 0), np.uint8)
    return _mapped[offset:end].view(dtype).reshape(shape)


def _decode(entry: _Json) -> Any:
    tag = entry.pop("$", None)
    if tag != "array":
        return entry if tag is None else _Record.classes[tag](**entry)
    return _shared(entry["shape"], entry["dtype"], entry["offset"]).copy()


def _encode_array(value: Any, name: str, dtype: str, shape: tuple[int, ...]) -> _Json:
    array = np.asarray(value)
    if array.size == 0 and shape[0] < 0:
        array = np.empty([max(side, 0) for side in shape], dtype)
    if array.ndim != len(shape) or any(w not in (-1, n) for w, n in zip(shape, array.shape)):
        raise ValueError(f"{name} has the shape {array.shape}, not {str(shape).replace('-1', 'N')}")
    if array.dtype.kind not in ("biu" if dtype == "uint8" else "biuf"):
        raise TypeError(f"{name} holds {array.dtype}, not {dtype}")
    offset = _call.array_bytes
    place = _shared(array.shape, dtype, offset)
    place[...] = array
    _call.array_bytes += -(-place.nbytes // 64) * 64  # The next starts on a cache line.
    return {"$": "array", "dtype": dtype, "shape": array.shape, "offset": offset}


def _encode(value: Any, name: str = "") -> Any:
    if isinstance(value, _Record):
        cls = next(cls for cls in type(value).__mro__ if cls.__module__ == __name__)
        entry = {"$": cls.__name__}
        for member in dataclasses.fields(cls):
            item, place = getattr(value, member.name), f"{cls.__name__}.{member.name}"
            is_array = member.metadata and item is not None
            encode: Any = _encode_array if is_array else _encode
            entry[member.name] = encode(item, place, **(member.metadata if is_array else {}))
        return entry
    if isinstance(value, (np.generic, np.ndarray)):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): _encode(item, name or key) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_encode(item, name) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{name} is {value}; while a thing is not known, publish nothing")
    if value is None or isinstance(value, (int, float, str, Path)):
        return str(value) if isinstance(value, Path) else value
    raise TypeError(f"{name} cannot be a {type(value).__name__}")


def _options_of(cls: type) -> dict[str, _Option]:
    members = {name: item for base in reversed(cls.__mro__) for name, item in vars(base).items()}
    return {name: item for name, item in members.items() if isinstance(item, _Option)}


def _construct(cls: type[_T], options: _Json, **attributes: Any) -> _T:
    """Makes an object whose options and attributes are there when its __init__ runs."""
    made = cls.__new__(cls)
    for name, declared in _options_of(cls).items():
        value = options.get(name, copy.deepcopy(declared.default))
        converters: dict[str, Any] = {"float": float, "path": Path}
        setattr(made, name, converters.get(declared.facts["kind"], lambda same: same)(value))
    vars(made).update(attributes)
    cls.__init__(made)
    return made


class _StageHost:
    """Serves one stage. Each public method is a call of the protocol."""

    base = Stage

    @staticmethod
    def describe(cls: type[Stage]) -> _Json:
        facts: _Json = {key: bool(getattr(cls, key)) for key in ("needs_colour", "needs_depth")}
        known = [kind for kind in _Record.classes.values() if issubclass(kind, Value)]
        for role in ("needs", "accepts", "recalls", "provides"):
            kinds = getattr(cls, role)
            if not isinstance(kinds, (list, tuple)) or any(kind not in known for kind in kinds):
                raise InputError(f"{cls.__name__}.{role} must be a list such as [skopos.PartPose]")
            facts[role] = [kind.__name__ for kind in kinds]
        return facts

    def __init__(self, cls: type[Stage], request: _Json) -> None:
        self._stage = _construct(cls, request["options"], setup=request["setup"])
        self._context = Context(cls)

    def step(self, request: _Json) -> _Json:
        reply = self._context._begin(request)
        self._stage.step(self._context)
        return reply

    def finish(self, request: _Json) -> _Json:
        reply = self._context._begin(request)
        self._stage.finish(self._context)
        return reply


class _DriverHost:
    """Serves one camera or base, in the same way."""

    reading: ClassVar[type]

    @staticmethod
    def describe(cls: type) -> _Json:
        return {}

    def __init__(self, cls: type, request: _Json) -> None:
        given = {} if request["port"] is None else {"port": request["port"]}
        self._driver: Any = _construct(cls, request["options"], **given)

    def read(self, request: _Json) -> _Json:
        readings = self._driver.read(request["timeout"])
        if not isinstance(readings, (list, tuple)) or any(
            not isinstance(reading, self.reading) for reading in readings
        ):
            raise InputError(f"a driver's read must return a list of {self.reading.__name__}")
        return {"readings": [_encode(self._clean(reading)) for reading in readings]}

    def close(self, request: _Json) -> _Json:
        self._driver.close()
        return {}

    def _clean(self, reading: Any) -> Any:
        return reading


class _CameraHost(_DriverHost):
    base, reading = Camera, CameraReading

    def facts(self, request: _Json) -> _Json:
        return {"device": _encode(self._driver.device)}

    def tilt(self, request: _Json) -> _Json:
        return {"tilts": bool(self._driver.tilt(request["angle_rad"]))}

    def _clean(self, reading: Any) -> Any:
        """Many cameras mark a missing depth with NaN."""
        if reading.depth is None:
            return reading
        return dataclasses.replace(reading, depth=np.nan_to_num(reading.depth, posinf=0, neginf=0))


class _BaseHost(_DriverHost):
    base, reading = Base, BaseReading

    def facts(self, request: _Json) -> _Json:
        facts = {key: getattr(self._driver, key) for key in ("port", "counter_bits", "period")}
        for key in ("stop_bytes", "farewell_bytes"):
            facts[key] = list(getattr(self._driver, key))
        return dict(_encode(facts))

    def set_wheels(self, request: _Json) -> _Json:
        self._driver.set_wheels(request["left"], request["right"])
        return {}

    def rearm(self, request: _Json) -> _Json:
        self._driver.rearm()
        return {}


# By the kind of class that each serves.
_HOSTS: dict[str, Any] = {"stage": _StageHost, "camera": _CameraHost, "base": _BaseHost}


class _Server:
    """Imports the plugin, makes one of its classes, and passes further calls to that one's host."""

    def __init__(self, file: Path) -> None:
        self._file = file
        self._classes: dict[tuple[str, str], type] = {}
        self._host: Any = None

    def answer(self, line: bytes) -> _Json:
        global _call
        _call = _Call()
        try:
            request = json.loads(line, object_hook=_decode)
            _call.zones = [] if request["tracing"] else None
            reply: _Json = getattr(self._host or self, request["call"])(request)
        except InputError as error:
            reply = {"refusal": str(error)}
        except BaseException as error:
            reply = {"error": _traceback(error)}
        return {**reply, "zones": _call.zones or [], "warnings": _call.warnings}

    def load(self, request: _Json) -> _Json:
        name = self._file.stem
        module = types.ModuleType(name if name not in sys.modules else "skopos_plugin")
        module.__file__ = str(self._file)
        sys.modules[module.__name__] = module
        sys.path.insert(0, str(self._file.parent))
        exec(compile(self._file.read_bytes(), self._file, "exec", dont_inherit=True), vars(module))
        found = dict.fromkeys(item for item in vars(module).values() if inspect.isclass(item))
        return {
            "classes": [
                self._describe(kind, cls)
                for kind, host in _HOSTS.items()
                for cls in found
                if issubclass(cls, host.base) and "name" in vars(cls)
            ]
        }

    def make(self, request: _Json) -> _Json:
        cls = self._classes[request["kind"], request["name"]]
        self._host = _HOSTS[request["kind"]](cls, request)
        return {}

    def _describe(self, kind: str, cls: Any) -> Any:
        self._classes[kind, cls.name] = cls
        options = [
            {"name": name, "default": declared.default, **declared.facts}
            for name, declared in _options_of(cls).items()
        ]
        summary = (cls.__doc__ or "").strip().split("\n")[0].rstrip(".")
        facts = {"kind": kind, "name": str(cls.name), "help": summary, "options": options}
        return _encode({**facts, **_HOSTS[kind].describe(cls)})


def _traceback(error: BaseException) -> str:
    """As Python would print it, without the lines that are in this file."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if frame.filename != __file__]
    return "".join(report.format()).rstrip().encode(errors="replace").decode()


def _leave_signals_to_skopos() -> None:
    """Ctrl-C reaches both processes, and Skopos still has `finish` to call."""
    numbers = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    usual = {number: signal.signal(number, lambda *_: None) for number in numbers}

    def restore() -> None:
        for number, handler in usual.items():
            signal.signal(number, handler)

    os.register_at_fork(after_in_child=restore)


def _serve(file: Path) -> None:
    for descriptor in (_MESSAGES, _ARRAYS, _STACKS):
        os.set_inheritable(descriptor, False)
    faulthandler.enable(_STACKS)
    faulthandler.register(signal.SIGUSR1, _STACKS)
    _leave_signals_to_skopos()
    server = _Server(file)
    with open(_MESSAGES, "rb") as requests, open(_MESSAGES, "wb", closefd=False) as replies:

        def say(message: _Json) -> None:
            replies.write(json.dumps(message).encode() + b"\n")
            replies.flush()

        say({"protocol": PROTOCOL})
        for line in requests:
            say(server.answer(line))


if __name__ == "__main__":
    sys.modules["skopos"] = sys.modules[__name__]  # So that the plugin imports this very module.
    _serve(Path(sys.argv[1]))
