version: 1
description: Hands join three coloured rods while the assistant calls out each step
extends: scenes/rods.yaml

pipeline:
  - use: table
  - use: colour-blobs
  - use: part-tracker
  - use: connections
  - use: guidance

scoring: {event_tolerance: 0.5}

expect:
  parts.position_error_mm.median: {max: 5}
  parts.rotation_error_deg.median: {max: 3}
  parts.coverage: {min: 0.95}
  events.connected.on_time: {min: 2}
  events.connected.false: {max: 0}
  guidance.steps_done: {min: 2}
