version: 1
description: A pupil lines up cubes to translate a Greek sentence into Spanish
extends: scenes/cubes.yaml

assembly:
  lesson: {sentences: lessons/greek-spanish.txt}

world:
  script:
    - {do: wait, duration: 0.5}
    - do: build
      hand: right
      order: any
      pose: {position: [0.07, -0.03, 0.0182], rpy_deg: [0, 0, {uniform: [-15, 15]}]}
    - {do: rest, hand: right, duration: 0.7}

pipeline:
  - use: table
  - use: colour-blobs
  - use: part-tracker
  - use: connections
  - use: learning

expect:
  learning.right: {min: 1}
  events.connected.missed: {max: 0}
  events.connected.false: {max: 0}
  parts.visible_coverage: {min: 0.95}
