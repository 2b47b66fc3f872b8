version: 1
description: A robot starts anywhere in the middle of the room, and after 30 s is put elsewhere
extends: landmark-room.yaml
world:
  robots:
    robot:
      start:
        position: [{uniform: [-1.8, 1.8]}, {uniform: [-0.8, 0.8]}]
        heading_deg: {uniform: [-180, 180]}
      kidnaps:
        - at: 30
          position: [{uniform: [-1.8, 1.8]}, {uniform: [-0.8, 0.8]}]
          heading_deg: {uniform: [-180, 180]}
expect:  # Neither is met unless it finds the start, and finds itself again.
  robot.coverage: {min: 0.85}
  robot.position_error_m.p95: {max: 0.15}
