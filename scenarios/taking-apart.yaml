version: 1
description: A row of three cubes is built, and then taken apart again
extends: scenes/three-cubes.yaml

world:
  script:
    - {do: wait, duration: 0.4}
    - {do: build, hand: right}
    - {do: pick, hand: right, part: blue, duration: 0.6}
    - {do: detach, hand: right, part: green, duration: 0.4}
    - {do: move, hand: right, to: [-0.12, -0.08, 0.0185], duration: 0.6}
    - {do: release, hand: right, duration: 0.4}
    - {do: pick, hand: right, part: green, duration: 0.7}
    - {do: detach, hand: right, part: red, duration: 0.4}
    - {do: move, hand: right, to: [-0.07, 0.04, 0.0185], duration: 0.6}
    - {do: release, hand: right, duration: 0.4}

expect:
  events.connected.on_time: {min: 2}
  events.connected.false: {max: 0}
  events.disconnected.missed: {max: 0}
  events.disconnected.delay_s.max: {max: 1.5}  # The hand must first uncover both.
  events.disconnected.false: {max: 0}
  guidance.steps_done: {max: 0}
