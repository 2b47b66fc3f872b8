version: 1
description: A person joins three coloured rods into a zigzag

parts:
  red:
    shape: &rod {cylinder: {diameter: 0.02, length: 0.15}}
    colour: red
  green:
    shape: *rod
    colour: green
  blue:
    shape: *rod
    colour: blue

assembly:
  connections:
    - parts: [red, green]
      pose: {position: [0, 0, 0.15], rpy_deg: [0, 60, 0]}
      instruction: Join the green rod to the end of the red one, bent by 60 degrees
    - parts: [green, blue]
      pose: {position: [0, 0, 0.15], rpy_deg: [0, -90, 0]}
      instruction: Join the blue rod to the free end of the green one, at a right angle

rig:
  camera: {model: kinect-v1}

world:  # The origin is on the table. The person sits at +y, across from the camera.
  camera: {pose: [0, -0.6, 0.62], look_at: [0, 0.03, 0.03]}
  table: {size: [1.6, 0.95], pattern: wood}
  bodies:
    floor: {shape: {box: [8, 8, 0.1]}, pose: [0, 1, -0.8], pattern: speckle, casts_shadow: false}
  parts:
    red: {pose: {position: [0.26, -0.02, 0.01], rpy_deg: [90, 0, -80]}}
    green: {pose: {position: [0.02, -0.1, 0.01], rpy_deg: [90, 0, -70]}}
    blue: {pose: {position: [-0.16, 0.04, 0.01], rpy_deg: [90, 0, -120]}}
  hands:
    left: {}
    right: {}
  script:
    - {do: wait, duration: 0.8}
    - {do: pick, hand: left, part: red, at: [0, 0, 0.045]}
    - {do: pick, hand: right, part: green, at: [0, 0, 0.1], together: true}
    - {do: move, hand: left, pose: {position: [0.18, 0, 0.08], rpy_deg: [95, 0, -110]}}
    - {do: join, hand: right, part: red}
    - {do: wait, duration: 0.5}
    - {do: release, hand: right}
    - {do: pick, hand: right, part: blue, at: [0, 0, 0.1]}
    - {do: join, hand: right, part: green}
    - {do: wait, duration: 0.5}
    - {do: release, hand: right}
    - {do: rest, hand: right}
    - {do: move, hand: left, pose: {position: [0.17, -0.03, 0.018], rpy_deg: [90, 0, -105]}, together: true}
    - {do: release, hand: left}
    - {do: rest, hand: left}
