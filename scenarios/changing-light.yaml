version: 1
description: The lamp dims, turns orange and swings across while hands carry parts
extends: scenes/bench.yaml

world:
  light:
    changes:
      - {time: 0.6, duration: 0.6, brightness: 0.3}
      - {time: 1.5, brightness: 1.5, colour: '#ffc080'}
      - {time: 2, duration: 0.6, from: [0.9, 0.3, 0.6], ambient: 0.25}
      - {time: 3, brightness: 0.6, colour: '#a0c0ff', ambient: 0.55}

expect:
  parts.visible_within_10mm_10deg: {min: 0.9}
