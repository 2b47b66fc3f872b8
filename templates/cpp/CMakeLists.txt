# cmake -B build && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.20)
project(my-stage LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# The hint is the Skopos that wrote this file. CMAKE_PREFIX_PATH beats it.
find_package(skopos @VERSION@ REQUIRED HINTS [=[@PREFIX@]=])

add_library(plugin MODULE my-stage.cpp)
set_target_properties(plugin PROPERTIES OUTPUT_NAME my-stage)
target_link_libraries(plugin PRIVATE skopos::core skopos::algorithms)

# It passes if the scenario's expectations are met.
enable_testing()
add_test(NAME scenario
         COMMAND skopos::program run ${PROJECT_SOURCE_DIR}/my-stage.yaml
                 --plugin $<TARGET_FILE:plugin> --out test-run)
