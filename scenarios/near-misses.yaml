version: 1
description: A cube is held just short of its place, beside it and askew, before it is joined
extends: scenes/three-cubes.yaml

world:
  script:  # Its place is at [0.014, -0.03].
    - {do: wait, duration: 0.4}
    - {do: pick, hand: right, part: green, duration: 0.8}
    - {do: move, hand: right, pose: [{uniform: [-0.001, 0.005]}, -0.03, 0.019], duration: 1}
    - {do: wait, duration: 0.7}
    - {do: move, hand: right, pose: [0, -0.045, 0.019], duration: 0.3}
    - {do: move, hand: right, pose: [0.011, {uniform: [-0.045, -0.041]}, 0.019], duration: 0.3}
    - {do: wait, duration: 0.6}
    - {do: move, hand: right, pose: {position: [-0.02, -0.03, 0.019], rpy_deg: [0, 0, 28]}, duration: 0.5}
    - {do: move, hand: right, to: [0.006, -0.03, 0.019], duration: 0.3}
    - {do: wait, duration: 0.6}
    - {do: join, hand: right, part: red, duration: 1.2}
    - {do: release, hand: right, duration: 0.4}

expect:
  events.connected.on_time: {min: 1}
  events.connected.false: {max: 0}
  parts.visible_coverage: {min: 0.95}
