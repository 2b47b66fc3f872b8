version: 1
description: Five coloured cubes of 36 mm on a desk
extends: desk.yaml

parts:
  red: {shape: &cube {box: [0.036, 0.036, 0.036]}, colour: red}
  green: {shape: *cube, colour: green}
  blue: {shape: *cube, colour: blue}
  yellow: {shape: *cube, colour: yellow}
  purple: {shape: *cube, colour: purple}

world:
  parts:
    red: {pose: {position: [0.2, &y {uniform: [0.07, 0.13]}, 0.018], rpy_deg: &turn [0, 0, {uniform: [-30, 30]}]}}
    green: {pose: {position: [-0.1, *y, 0.018], rpy_deg: *turn}}
    blue: {pose: {position: [0.1, *y, 0.018], rpy_deg: *turn}}
    yellow: {pose: {position: [-0.2, *y, 0.018], rpy_deg: *turn}}
    purple: {pose: {position: [0, *y, 0.018], rpy_deg: *turn}}
