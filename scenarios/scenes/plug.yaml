version: 1
description: A hand stands a plug on the table, pushes it into a socket and pulls it out

# Laid out as Haonan Chang's peg-insert recording, so that the same poses serve both.
parts:
  plug:
    shape: {cylinder: {diameter: 0.0508, length: 0.0762}}
    colour: yellow

assembly:
  fixtures:
    socket:
      shape: &socket {socket: {size: [0.082, 0.082, 0.025], hole_diameter: 0.055, hole_depth: 0.023}}
      pose: {position: [-0.048, 0.1047, 0.7588], rpy_deg: [101.95, 0, 0]}
  connections:
    - parts: [socket, plug]
      pose: [0, 0, -0.0105]
      margin: [0.01, 0.01, 0.007]
      instruction: Push the plug into the socket

rig:
  camera:
    model: kinect-v1
    colour: &lens {fx: 593.9, fy: 593.9, cx: 318.9, cy: 249}
    depth: *lens

world:  # The origin is on the table, below the camera.
  camera: {pose: {position: [0, 0, 0.272], rpy_deg: [-101.95, 0, 0]}}
  light: {from: [0.35, -0.3, 1]}
  table: {size: [1.8, 0.9], pose: [0, 0.66, 0], pattern: plain, colour: '#c4c4c0'}
  bodies:
    socket: {shape: *socket, pose: [-0.048, 0.7207, 0.0125], colour: white}
    spare-socket: {shape: *socket, pose: [0.175, 0.745, 0.0125], colour: green}
    cabinet: {shape: {box: [0.9, 0.4, 1.8]}, pose: [-0.1, 1.7, 0.15], colour: black, casts_shadow: false}
    wall: {shape: {box: [5, 0.1, 3]}, pose: [0, 2.4, 0.75], pattern: speckle, colour: '#8a8272', casts_shadow: false}
  parts:
    plug: {pose: {position: [-0.1623, 0.5695, 0.0797], rpy_deg: [-0.13, 1.73, 22.71]}}
  hands:
    left: {shoulder: [-0.66, 0.62, 0.34], tremor: 0.0006}
  script:
    - {do: pick, hand: left, part: plug, from: side, at: [0, 0, 0.064], duration: 0}
    - {do: move, hand: left, to: [0.039, 0.567, 0.019], duration: 1.8}
    - {do: move, hand: left, pose: {position: [0.008, 0.572, 0.003], rpy_deg: [0, 0, 35]}, duration: 0.8}
    - {do: move, hand: left, to: [-0.05, 0.71, 0.05], duration: 1.3}
    - {do: move, hand: left, to: [-0.055, 0.729, 0.028], duration: 0.5}  # On the rim.
    - {do: join, hand: left, part: socket, pose: {position: [0, 0, -0.0105], rpy_deg: [0, 0, 35]}, duration: 1}
    - {do: release, hand: left}
    - {do: pick, hand: left, part: plug, from: side, at: [0, 0, 0.064], duration: 0.7}
    - {do: detach, hand: left, part: socket, duration: 0.7}
