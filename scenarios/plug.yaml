version: 1
description: Follow a plug as a hand pushes it into a socket
extends: scenes/plug.yaml

pipeline:
  - use: table
  - use: colour-blobs
  - use: part-tracker
  - use: connections

expect:  # These hold on the peg-insert recording too.
  parts.within_10mm_10deg: {min: 0.95}
  parts.position_error_mm.median: {max: 5}
  parts.coverage: {min: 0.95}
  events.connected.count: {min: 1, max: 1}
  events.disconnected.count: {min: 1, max: 1}
