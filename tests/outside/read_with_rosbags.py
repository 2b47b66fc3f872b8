"""Decodes every message of a file with rosbags, and prints each topic with its type and count.

A standard message must also come out of ROS 2 Humble's own definition as the very same bytes.
"""

import collections
import sys
from pathlib import Path

from rosbags.highlevel import AnyReader
from rosbags.typesys import Stores, get_typestore

humble = get_typestore(Stores.ROS2_HUMBLE)
counts = collections.Counter()
with AnyReader([Path(sys.argv[1])]) as reader:
    for connection, _, raw in reader.messages():
        kind = connection.msgtype
        store = reader.typestore if kind.startswith("skopos_msgs/") else humble
        message = reader.deserialize(raw, kind)
        assert bytes(store.serialize_cdr(message, kind)) == bytes(raw), connection.topic
        counts[connection.topic, kind] += 1
    assert counts.total() == reader.message_count
for (topic, kind), count in sorted(counts.items()):
    print(topic, kind, count)
print(counts.total(), "messages")
