"""Writes one drive of a small robot with rosbags, in each container: write_bags.py FOLDER.

In step i of 20, at 0.1 s each, the robot is at x = 0.05 i, its colour image is (10 i, 100, 200)
and its depth is 1000 + i mm.
"""

import io
import struct
import sys
from pathlib import Path

import numpy as np
from PIL import Image
from rosbags import rosbag1, rosbag2
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

START_NS = 1_700_000_000 * 10**9
STEP_NS = 10**8


def png(pixels):
    stream = io.BytesIO()
    Image.fromarray(pixels).save(stream, "png")
    return stream.getvalue()


def drive(store, is_ros1, is_compressed):
    """Yields the topic, log time and message of each."""

    def new(name, *fields):
        return store.types[name.replace("/", "/msg/")](*fields)

    def octets(data):
        return np.frombuffer(data, np.uint8)

    for i in range(20):
        now = START_NS + i * STEP_NS

        def header(frame):
            stamp = new("builtin_interfaces/Time", now // 10**9, now % 10**9)
            return new("std_msgs/Header", *([i] if is_ros1 else []), stamp, frame)

        def vector(*numbers):
            return new("geometry_msgs/Vector3", *numbers)

        optical = header("optical")
        if i == 0:
            turn = new("geometry_msgs/Quaternion", -0.5, 0.5, -0.5, 0.5)
            pose = new("geometry_msgs/Transform", vector(0.1, 0, 0.3), turn)
            link = new("geometry_msgs/TransformStamped", header("base_link"), "optical", pose)
            yield "/tf_static", now, new("tf2_msgs/TFMessage", [link])

        upright = new("geometry_msgs/Quaternion", 0, 0, 0, 1)
        pose = new("geometry_msgs/Pose", new("geometry_msgs/Point", 0.05 * i, 0, 0), upright)
        twist = new("geometry_msgs/Twist", vector(0.5, 0, 0), vector(0, 0, 0))
        yield "/odom", now + 1, new(
            "nav_msgs/Odometry", header("odom"), "base_link",
            new("geometry_msgs/PoseWithCovariance", pose, np.zeros(36)),
            new("geometry_msgs/TwistWithCovariance", twist, np.zeros(36)))

        matrix = np.array([50.0, 0, 31.5, 0, 51, 23.5, 0, 0, 1])
        yield "/camera/rgb/camera_info", now + 2, new(
            "sensor_msgs/CameraInfo", optical, 48, 64, "plumb_bob", np.zeros(5), matrix,
            np.eye(3).ravel(), np.zeros(12), 0, 0,
            new("sensor_msgs/RegionOfInterest", 0, 0, 0, 0, False))

        rgb = np.full((48, 64, 3), (10 * i, 100, 200), np.uint8)
        depth = np.full((48, 64), 1000 + i, np.uint16)
        if is_compressed:
            yield "/camera/rgb/image_raw/compressed", now + 3, new(
                "sensor_msgs/CompressedImage", optical, "rgb8; png compressed bgr8",
                octets(png(rgb)))
            yield "/camera/depth_registered/image_raw/compressedDepth", now + 4, new(
                "sensor_msgs/CompressedImage", optical, "16UC1; compressedDepth png",
                octets(struct.pack("<iff", 0, 0, 0) + png(depth)))
        else:
            yield "/camera/rgb/image_raw", now + 3, new(
                "sensor_msgs/Image", optical, 48, 64, "bgr8", 0, 192,
                octets(rgb[..., ::-1].tobytes()))
            yield "/camera/depth_registered/image_raw", now + 4, new(
                "sensor_msgs/Image", optical, 48, 64, "16UC1", 0, 128, octets(depth.tobytes()))


def write(writer, is_compressed=False):
    is_ros1 = isinstance(writer, rosbag1.Writer)
    store = get_typestore(Stores.ROS1_NOETIC if is_ros1 else Stores.ROS2_HUMBLE)
    if "tf2_msgs/msg/TFMessage" not in store.types:
        definition = "geometry_msgs/TransformStamped[] transforms"
        store.register(get_types_from_msg(definition, "tf2_msgs/msg/TFMessage"))
    serialize = store.serialize_ros1 if is_ros1 else store.serialize_cdr
    connections = {}
    with writer:
        for topic, time, message in drive(store, is_ros1, is_compressed):
            kind = message.__msgtype__
            if topic not in connections:
                connections[topic] = writer.add_connection(topic, kind, typestore=store)
            writer.write(connections[topic], time, serialize(message, kind))


def main(folder):
    folder.mkdir()
    for name in ["plain", "BZ2", "LZ4"]:
        writer = rosbag1.Writer(folder / f"{name}.bag")
        writer.chunk_threshold = 50_000
        if name != "plain":
            writer.set_compression(rosbag1.Writer.CompressionFormat[name])
        write(writer, is_compressed=name == "LZ4")
    for storage, modes in [("SQLITE3", ["NONE", "FILE", "MESSAGE"]), ("MCAP", ["NONE", "STORAGE"])]:
        for mode in modes:
            plugin = rosbag2.StoragePlugin[storage]
            writer = rosbag2.Writer(folder / f"{storage}-{mode}", version=9, storage_plugin=plugin)
            writer.set_compression(rosbag2.CompressionMode[mode], rosbag2.CompressionFormat.ZSTD)
            write(writer, is_compressed=mode == "STORAGE")


main(Path(sys.argv[1]))
