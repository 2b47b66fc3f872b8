find_package(assimp REQUIRED)
find_package(meshoptimizer REQUIRED)
find_package(yaml-cpp REQUIRED)
pkg_check_modules(Codecs REQUIRED IMPORTED_TARGET GLOBAL libpng libturbojpeg)

skopos_add_library(core
  PUBLIC Eigen3::Eigen
  PRIVATE assimp::assimp meshoptimizer::meshoptimizer yaml-cpp PkgConfig::Codecs hwy::hwy TBB::tbb)

# Eigen aligns to the widest vectors that a file is compiled for. Fixing the alignment lets code
# built with other flags, such as -march=native, share our types.
target_compile_definitions(skopos_core PUBLIC
  EIGEN_MAX_ALIGN_BYTES=16 EIGEN_MAX_STATIC_ALIGN_BYTES=16)
