skopos_add_library(recording
  PUBLIC skopos::core)
