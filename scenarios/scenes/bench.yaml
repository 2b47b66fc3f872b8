version: 1
description: A cube, a rod and a brick on a workbench, and two hands to move them

parts:
  cube: {shape: {box: [0.036, 0.036, 0.036]}, colour: red}
  rod: {shape: {cylinder: {diameter: 0.025, length: 0.12}}, colour: green}
  brick: {shape: {box: [0.045, 0.03, 0.08]}, colour: blue}

rig:
  camera: {model: kinect-v1}

world:  # The origin is on the table. The person sits at +y, across from the camera.
  camera: {pose: [0, -0.52, 0.58], look_at: [0, 0.03, 0.02]}
  table: {size: [1.6, 0.95], pattern: wood}
  bodies:
    floor: {shape: {box: [8, 8, 0.1]}, pose: [0, 1, -0.8], pattern: speckle, casts_shadow: false}
  parts:
    cube: {pose: {position: [-0.14, &y {uniform: [0.02, 0.08]}, 0.018], rpy_deg: [0, 0, &yaw {uniform: [-40, 40]}]}}
    rod: {pose: {position: [0.01, -0.06, 0.0125], rpy_deg: [90, 0, {uniform: [-60, 0]}]}}
    brick: {pose: {position: [0.14, *y, 0.04], rpy_deg: [0, 0, *yaw]}}
  hands:
    left: {}
    right: {}
  script:
    - {do: wait, duration: 0.3}
    - {do: pick, hand: right, part: cube, from: side, duration: 0.7}
    - {do: pick, hand: left, part: brick, from: side, duration: 0.7, together: true}
    - {do: move, hand: right, pose: {position: [-0.07, 0, 0.11], rpy_deg: [-25, 15, *yaw]}, duration: 0.9}
    - {do: move, hand: left, pose: {position: [0.1, 0.02, 0.12], rpy_deg: [-30, -20, *yaw]}, duration: 0.9, together: true}
    - {do: move, hand: right, pose: {position: [-0.18, -0.06, 0.0182], rpy_deg: [0, 0, *yaw]}, duration: 0.9}
    - {do: move, hand: left, pose: {position: [0.18, -0.05, 0.0402], rpy_deg: [0, 0, *yaw]}, duration: 0.9, together: true}
    - {do: release, hand: right}
    - {do: release, hand: left, together: true}
    - {do: rest, hand: right, duration: 0.5}
    - {do: rest, hand: left, duration: 0.5, together: true}

pipeline:
  - use: table
  - use: part-tracker

expect:
  parts.visible_position_error_mm.median: {max: 4}
  parts.visible_rotation_error_deg.median: {max: 3}
