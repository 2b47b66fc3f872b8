version: 1
description: Three robots on an open floor, which see each other all round and nothing else
map:
  starts:
    red: {position: [0, 0], sigma: 0.01, sigma_deg: 0.2}
    green: {position: [1.5, 1.5], sigma: 0.01, sigma_deg: 0.2}
    blue: {position: [1.5, -1.5], sigma: 0.01, sigma_deg: 0.2}
rig:
  bases:
    red: {sightings: {field_deg: 360, rate_hz: 2, miss_share: 0.1}}
    green: {sightings: {field_deg: 360, rate_hz: 2, miss_share: 0.1}}
    blue: {sightings: {field_deg: 360, rate_hz: 2, miss_share: 0.1}}
world:
  floor: {roughness: 1e-6}
  robots:
    red:
      separation_scale: {uniform: [0.99, 1.01]}
      left_diameter_scale: {uniform: [0.99, 1.01]}
      right_diameter_scale: {uniform: [0.99, 1.01]}
    green:
      separation_scale: {uniform: [0.99, 1.01]}
      left_diameter_scale: {uniform: [0.99, 1.01]}
      right_diameter_scale: {uniform: [0.99, 1.01]}
    blue:
      separation_scale: {uniform: [0.99, 1.01]}
      left_diameter_scale: {uniform: [0.99, 1.01]}
      right_diameter_scale: {uniform: [0.99, 1.01]}
