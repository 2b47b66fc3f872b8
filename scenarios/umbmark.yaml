version: 1
description: Calibrates a base's wheels by squares driven both ways round, until the sizes settle
extends: scenes/uncalibrated.yaml

pipeline:
  - use: umbmark
    side: 2
    runs: 3

expect:
  umbmark.passes: {min: 1}
  calibration.max_error_percent: {max: 0.2}
