# A scenario: what the algorithms know, what the simulator shows, which stages run, and what counts
# as success. Units are SI unless a key names another. `skopos describe KEY` explains any key.
version: 1
description: A hand lifts a block and sets it down elsewhere
seed: 1        # Decides everything that is random.
# duration: 5  # In seconds. By default a run ends a second after the script.
# extends: plug  # Start from another file, or a shipped scenario, and state only what differs.

parts:  # The objects that the algorithms know of.
  block:
    shape: {box: [0.09, 0.06, 0.04]}
    # shape: {cylinder: {diameter: 0.05, length: 0.08}}
    # shape: {mesh: block.stl, units: mm}  # Paths count from this file's folder.
    colour: green  # A name, '#rrggbb' or [r, g, b]. The tracker finds the part by it.

rig:  # The devices. A recording (--replay) or real hardware (--hw) takes their place.
  camera: {model: kinect-v1}  # Or `ideal`, which has no noise.

world:  # Only the simulator reads this. The origin is on the table, and z is up.
  camera: {pose: [0, -0.6, 0.55], look_at: [0, 0, 0.03]}
  table: {size: [1.4, 0.9], pattern: wood}
  bodies:  # Things that the algorithms are not told of.
    mug: {shape: {cylinder: {diameter: 0.08, length: 0.1}}, pose: [-0.28, 0.1, 0], colour: white}
  parts:  # Where the parts start.
    block: {pose: {position: [-0.1, 0, 0.02], rpy_deg: [0, 0, 25]}}
  hands:
    right: {}
  script:  # What the hands do, step by step.
    - {do: pick, hand: right, part: block}
    - {do: move, hand: right, to: [0, 0, 0.12]}
    - {do: move, hand: right, to: [0.12, -0.05, 0.022]}
    - {do: release, hand: right}

# plugins: [mine.py]  # Your own stages: `skopos new plugin NAME` writes one.
pipeline:  # The stages, in order. `skopos list` names them, and `skopos describe STAGE` their options.
  - use: table
  - use: colour-blobs
  - use: part-tracker
    particles: 150

expect:  # A run that misses one ends with status 1. `skopos describe metrics` lists the names.
  parts.position_error_mm.median: {max: 8}
  parts.coverage: {min: 0.9}
  # timing.pipeline.p99_ms: {max: 33}
