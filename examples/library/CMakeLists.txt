# cmake -B build && cmake --build build && build/track_block
cmake_minimum_required(VERSION 3.20)
project(track_block LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_package(skopos 0.1 REQUIRED)

add_executable(track_block track_block.cpp)
target_link_libraries(track_block PRIVATE skopos::sim skopos::algorithms)
