skopos_add_library(algorithms
  PUBLIC skopos::core
  PRIVATE hwy::hwy TBB::tbb OpenCVModules::core OpenCVModules::imgproc)
