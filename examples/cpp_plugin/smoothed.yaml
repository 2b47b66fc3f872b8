version: 1
description: The part tracker's poses of the plug, as they come and smoothed
extends: scenes/plug.yaml
duration: 2
plugins: [build/libsmoother.so]

pipeline:
  - use: table
  - use: colour-blobs
  - use: part-tracker
  - use: smoother

expect:
  parts.position_error_mm.median: {max: 5}
  smoother.largest_change_mm: {min: 0.1, max: 10}
