version: 1
description: A furnished room of 8 by 6 m about the origin, clear but for a metre along its walls
map:
  walls:
    - {from: [-4.1, -3.05], to: [4.1, -3.05]}
    - {from: [-4.1, 3.05], to: [4.1, 3.05]}
    - {from: [-4.05, -3], to: [-4.05, 3]}
    - {from: [4.05, -3], to: [4.05, 3]}
    # Cupboards and a pillar, which tell one end of the room from the other.
    - {from: [-3.2, 2.75], to: [-1.4, 2.75], thickness: 0.5, height: 0.9}
    - {from: [3.7, -3], to: [3.7, -1.8], thickness: 0.6, height: 1.9}
    - {from: [0.6, -2.8], to: [1.0, -2.8], thickness: 0.4}
    - {from: [-3.8, -1.6], to: [-3.8, -0.6], thickness: 0.4, height: 1.2}
world:
  room:
    furniture:
      - {kind: table, position: [2.2, 2.6], heading_deg: -90}
      - {kind: chair, position: [1.25, 2.65], heading_deg: -10}
      - {kind: shelf, position: [-1.2, -2.84], heading_deg: 90}
      - {kind: cabinet, position: [3.76, 1.4], heading_deg: 180}
      - {kind: crate, position: [-3.65, 1.7], heading_deg: 15}
      - {kind: bin, position: [-3.7, -2.7]}
