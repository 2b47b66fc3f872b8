# cmake -B build && cmake --build build && skopos run smoothed.yaml
cmake_minimum_required(VERSION 3.20)
project(smoother LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(skopos 0.1 REQUIRED)

add_library(smoother MODULE smoother.cpp)
target_link_libraries(smoother PRIVATE skopos::core)
