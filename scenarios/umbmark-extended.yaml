version: 1
description: UMBmark, and then its squares again with ten cables under the inner wheel
extends: scenes/uncalibrated.yaml

world:
  floor:
    bumps:
      # Across the third side of the clockwise square, and then of the counter-clockwise one.
      - {position: [5.5, -1.95], to: [5.5, -1.6], diameter: 0.02}
      - {position: [5.6, -1.95], to: [5.6, -1.6], diameter: 0.02}
      - {position: [5.7, -1.95], to: [5.7, -1.6], diameter: 0.02}
      - {position: [5.8, -1.95], to: [5.8, -1.6], diameter: 0.02}
      - {position: [5.9, -1.95], to: [5.9, -1.6], diameter: 0.02}
      - {position: [6.0, -1.95], to: [6.0, -1.6], diameter: 0.02}
      - {position: [6.1, -1.95], to: [6.1, -1.6], diameter: 0.02}
      - {position: [6.2, -1.95], to: [6.2, -1.6], diameter: 0.02}
      - {position: [6.3, -1.95], to: [6.3, -1.6], diameter: 0.02}
      - {position: [6.4, -1.95], to: [6.4, -1.6], diameter: 0.02}
      - {position: [5.5, 1.95], to: [5.5, 1.6], diameter: 0.02}
      - {position: [5.6, 1.95], to: [5.6, 1.6], diameter: 0.02}
      - {position: [5.7, 1.95], to: [5.7, 1.6], diameter: 0.02}
      - {position: [5.8, 1.95], to: [5.8, 1.6], diameter: 0.02}
      - {position: [5.9, 1.95], to: [5.9, 1.6], diameter: 0.02}
      - {position: [6.0, 1.95], to: [6.0, 1.6], diameter: 0.02}
      - {position: [6.1, 1.95], to: [6.1, 1.6], diameter: 0.02}
      - {position: [6.2, 1.95], to: [6.2, 1.6], diameter: 0.02}
      - {position: [6.3, 1.95], to: [6.3, 1.6], diameter: 0.02}
      - {position: [6.4, 1.95], to: [6.4, 1.6], diameter: 0.02}

pipeline:
  - use: umbmark
    side: 2
    runs: 2
    extended: true
    bumpy_start: [5, 0]

expect:
  calibration.max_error_percent: {max: 0.2}
  umbmark.bump_error_deg: {min: 2}
