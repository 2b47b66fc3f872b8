skopos_add_library(hw
  PUBLIC skopos::core)
