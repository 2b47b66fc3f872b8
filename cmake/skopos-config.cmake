# Gives skopos::core, skopos::sim, skopos::recording, skopos::algorithms and skopos::program.
# Their headers use no library but Eigen.
include(CMakeFindDependencyMacro)
find_dependency(Eigen3 3.4 NO_MODULE)
include(${CMAKE_CURRENT_LIST_DIR}/skopos-targets.cmake)
