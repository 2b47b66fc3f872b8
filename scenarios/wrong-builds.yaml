version: 1
description: The wrong part, the wrong order and the wrong place, each pointed out and mended
extends: scenes/three-cubes.yaml

world:
  script:
    - {do: wait, duration: 0.4}
    # The wrong part.
    - {do: pick, hand: right, part: yellow, duration: 0.8}
    - {do: join, hand: right, part: red, pose: [-0.036, 0, 0], duration: 1.2}
    - &ponder {do: wait, duration: 0.9}
    - {do: detach, hand: right, part: red, duration: 0.5}
    - {do: move, hand: right, to: [-0.2, 0, 0.0185], duration: 0.8}
    - &let-go {do: release, hand: right, duration: 0.4}
    # The wrong order.
    - {do: pick, hand: right, part: green, duration: 0.8}
    - {do: join, hand: right, part: blue, duration: 1.2, pose: [0, -0.036, 0]}
    - *ponder
    - {do: detach, hand: right, part: blue, duration: 0.5}
    - {do: join, hand: right, part: red, duration: 1.2}
    - *let-go
    # The wrong place.
    - {do: pick, hand: right, part: blue, duration: 0.8}
    - {do: join, hand: right, part: green, pose: [0, -0.036, 0], duration: 1.2}
    - *ponder
    - {do: detach, hand: right, part: green, duration: 0.5}
    - {do: join, hand: right, part: green, duration: 1.2}
    - *let-go

expect:
  events.wrong-part.count: {min: 1, max: 1}
  events.wrong-order.count: {min: 1, max: 1}
  events.wrong-place.count: {min: 1, max: 1}
  connections.mistakes_left: {max: 0}
  guidance.steps_done: {min: 2}
  events.connected.false: {max: 0}
