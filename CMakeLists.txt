cmake_minimum_required(VERSION 3.25)

file(STRINGS core/include/skopos/core/version.hpp version REGEX "define SKOPOS_VERSION")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(skopos VERSION ${version} LANGUAGES C CXX
        DESCRIPTION "A testbed for RGB-D perception and wheeled-robot localisation")

option(SKOPOS_BUILD_VIEWER "Build the viewer, which needs Dear ImGui, GLFW and OpenGL" ON)
option(SKOPOS_BUILD_TESTS "Build the tests" OFF)
option(SKOPOS_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(SKOPOS_WARNINGS_AS_ERRORS "Stop at a compiler warning" OFF)
option(SKOPOS_INSTALL "Make the rules that install Skopos" ${PROJECT_IS_TOP_LEVEL})

list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_SOURCE_DIR}/cmake)
include(Toolchain)
include(Layout)
include(Targets)

# Every folder may use these; each finds its own other libraries.
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(TBB REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(OpenCVModules REQUIRED COMPONENTS core imgproc)

skopos_add_pch(skopos_pch skopos_pch.hpp)

add_subdirectory(core)
add_subdirectory(sim)
add_subdirectory(hw)
add_subdirectory(recording)
add_subdirectory(algorithms)
add_subdirectory(runner)
if(SKOPOS_BUILD_VIEWER)
  add_subdirectory(viewer)
endif()
add_subdirectory(cli)

include(Install)

if(SKOPOS_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SKOPOS_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
