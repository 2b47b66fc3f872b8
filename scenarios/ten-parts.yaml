version: 1
description: Ten parts of several shapes lie among clutter, and hands carry two of them
extends: scenes/bench.yaml

parts:
  twin: {shape: &block {box: [0.03, 0.03, 0.06]}, colour: purple}
  other-twin: {shape: *block, colour: purple}
  plug: {shape: {cylinder: {diameter: 0.05, length: 0.076}}, colour: yellow}
  disc: {shape: {cylinder: {diameter: 0.06, length: 0.018}}, colour: cyan}
  ball: {shape: {sphere: 0.045}, colour: magenta}
  socket: {shape: {socket: {size: [0.07, 0.07, 0.03], hole_diameter: 0.04, hole_depth: 0.02}}, colour: white}
  bar: {shape: {box: [0.11, 0.02, 0.02]}, colour: red}

world:
  bodies:  # Clutter, some of it in the parts' colours.
    book: {shape: {box: [0.16, 0.11, 0.03]}, pose: {position: [0.42, 0.16, 0.015], rpy_deg: [0, 0, 20]}, colour: blue}
    can: {shape: {cylinder: {diameter: 0.066, length: 0.115}}, pose: [-0.42, 0.15, 0], colour: red}
    apple: {shape: {sphere: 0.07}, pose: [0.36, -0.04, 0.035], colour: green}
  parts:
    twin: {pose: {position: [-0.3, -0.02, 0.03], rpy_deg: &turn [0, 0, {uniform: [-90, 90]}]}}
    other-twin: {pose: {position: [0.27, -0.12, 0.015], rpy_deg: [90, 0, {uniform: [-30, 30]}]}}
    plug: {pose: [0, 0.14, 0]}
    disc: {pose: [-0.27, -0.12, 0]}
    ball: {pose: [-0.08, -0.09, 0.0225], fixed: true}
    socket: {pose: {position: [0.11, -0.16, 0.015], rpy_deg: *turn}}
    bar: {pose: {position: [-0.13, -0.17, 0.01], rpy_deg: [0, 0, {uniform: [-25, 25]}]}}

expect:
  parts.visible_within_10mm_10deg: {min: 0.9}
