# Only Ceres's headers are used. Its library brings 17 others, which slow every start by a fifth.
find_path(CERES_INCLUDE_DIR ceres/tiny_solver.h REQUIRED)

skopos_add_library(algorithms
  PUBLIC skopos::core
  PRIVATE hwy::hwy TBB::tbb OpenCVModules::core OpenCVModules::imgproc)
target_include_directories(skopos_algorithms SYSTEM PRIVATE ${CERES_INCLUDE_DIR})
