version: 1
description: A board hides the bench for two seconds, while hands move two parts behind it
extends: scenes/bench.yaml

world:
  bodies:
    board:
      shape: {box: [0.55, 0.005, 0.3]}
      colour: '#b8a888'
      waypoints:
        - {time: 0.2, pose: &aside {position: [-0.75, -0.14, 0.25], rpy_deg: [-45, 0, 0]}}
        - {time: 0.6, pose: &across {position: [0, -0.14, 0.25], rpy_deg: [-45, 0, 0]}}
        - {time: 2.5, pose: *across}
        - {time: 2.9, pose: *aside}
  script:
    - {do: pick, hand: right, part: cube, duration: 0.9}
    - {do: pick, hand: left, part: brick, from: side, duration: 0.9, together: true}
    - do: move
      hand: right
      pose: {position: [{uniform: [-0.24, -0.16]}, &near {uniform: [-0.1, -0.04]}, 0.0182], rpy_deg: &turn [0, 0, {uniform: [-45, 45]}]}
      duration: 0.9
    - do: move  # The brick stays in the hand.
      hand: left
      pose: {position: [{uniform: [0.08, 0.22]}, *near, 0.08], rpy_deg: [{uniform: [-40, -10]}, 0, {uniform: [-45, 45]}]}
      duration: 0.9
      together: true
    - {do: release, hand: right}
    - {do: rest, hand: right, duration: 0.6}

expect:
  parts.reappearances: {min: 2}
  parts.recovered_within_500ms: {min: 1}
