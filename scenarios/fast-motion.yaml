version: 1
description: Hands swing two parts about at up to 2 m/s
extends: scenes/bench.yaml

world:
  script:
    - {do: wait, duration: 0.2}
    - {do: pick, hand: right, part: cube, from: side, duration: 0.5}
    - {do: pick, hand: left, part: brick, from: side, duration: 0.5, together: true}
    - {do: move, hand: right, pose: {position: [-0.3, -0.05, 0.15], rpy_deg: [-30, 20, 40]}, duration: 0.25}
    - {do: move, hand: left, pose: {position: [0.3, 0, 0.15], rpy_deg: [-30, -20, -40]}, duration: 0.25, together: true}
    - {do: move, hand: right, pose: {position: [-0.04, 0.06, 0.06], rpy_deg: [0, 0, -40]}, duration: 0.3}
    - {do: move, hand: left, pose: {position: [0.1, -0.1, 0.08], rpy_deg: [0, 10, 40]}, duration: 0.3, together: true}
    - {do: move, hand: right, pose: {position: [-0.28, -0.08, 0.1], rpy_deg: [-20, -20, 30]}, duration: 0.3}
    - {do: move, hand: left, pose: {position: [0.28, 0.1, 0.2], rpy_deg: [-40, 0, -30]}, duration: 0.3, together: true}
    - {do: move, hand: right, pose: {position: [-0.1, 0.05, 0.0182], rpy_deg: [0, 0, 0]}, duration: 0.3}
    - {do: move, hand: left, pose: {position: [0.15, -0.05, 0.0402], rpy_deg: [0, 0, 20]}, duration: 0.35, together: true}

expect:
  parts.visible_within_10mm_10deg: {min: 0.85}
