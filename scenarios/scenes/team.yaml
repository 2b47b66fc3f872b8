version: 1
description: Three robots on an open floor, which see each other all round and nothing else
map:
  starts:
    alpha: {position: [0, 0], sigma: 0.01, sigma_deg: 0.2}
    beta: {position: [1.5, 1.5], sigma: 0.01, sigma_deg: 0.2}
    gamma: {position: [1.5, -1.5], sigma: 0.01, sigma_deg: 0.2}
rig:
  bases:
    alpha: {sightings: {field_deg: 360, rate_hz: 2, miss_share: 0.1}}
    beta: {sightings: {field_deg: 360, rate_hz: 2, miss_share: 0.1}}
    gamma: {sightings: {field_deg: 360, rate_hz: 2, miss_share: 0.1}}
world:
  floor: {roughness: 1e-6}
  robots:
    alpha:
      separation_scale: {uniform: [0.99, 1.01]}
      left_diameter_scale: {uniform: [0.99, 1.01]}
      right_diameter_scale: {uniform: [0.99, 1.01]}
    beta:
      separation_scale: {uniform: [0.99, 1.01]}
      left_diameter_scale: {uniform: [0.99, 1.01]}
      right_diameter_scale: {uniform: [0.99, 1.01]}
    gamma:
      separation_scale: {uniform: [0.99, 1.01]}
      left_diameter_scale: {uniform: [0.99, 1.01]}
      right_diameter_scale: {uniform: [0.99, 1.01]}
