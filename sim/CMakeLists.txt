# In single precision a carried part strays from its hand by most of a millimetre.
pkg_check_modules(Bullet REQUIRED IMPORTED_TARGET GLOBAL bullet-float64)

skopos_add_library(sim
  PUBLIC skopos::core
  PRIVATE PkgConfig::Bullet OpenCVModules::core OpenCVModules::imgproc hwy::hwy TBB::tbb)
