version: 1
description: Hands carry three grey parts over a grey table
extends: scenes/bench.yaml

parts:
  cube: {colour: grey}
  rod: {colour: grey}
  brick: {colour: grey}

world:
  table: {pattern: plain, colour: grey}

expect:
  parts.visible_within_10mm_10deg: {min: 0.85}
