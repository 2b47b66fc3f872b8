cmake_minimum_required(VERSION 3.25)
project(skopos VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A testbed for RGB-D perception and wheeled-robot localisation")

option(SKOPOS_BUILD_TESTS "Build the tests" OFF)
option(SKOPOS_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(SKOPOS_WARNINGS_AS_ERRORS "Stop at a compiler warning" OFF)

list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(Toolchain)
include(Targets)

# Every folder may use these; each finds its own other libraries.
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(TBB REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(OpenCVModules REQUIRED COMPONENTS core imgproc)

foreach(folder core sim recording algorithms runner cli)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

if(SKOPOS_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SKOPOS_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
