find_package(assimp REQUIRED)
find_package(meshoptimizer REQUIRED)
find_package(yaml-cpp REQUIRED)
pkg_check_modules(Codecs REQUIRED IMPORTED_TARGET GLOBAL libpng libturbojpeg)

skopos_add_library(core
  PUBLIC Eigen3::Eigen
  PRIVATE assimp::assimp meshoptimizer::meshoptimizer yaml-cpp PkgConfig::Codecs hwy::hwy TBB::tbb)
target_compile_definitions(skopos_core PUBLIC ${SKOPOS_EIGEN_ALIGNMENT})
