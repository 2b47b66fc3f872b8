find_package(GTest REQUIRED)
include(GoogleTest)

add_compile_options(-O1)  # Tests take longer to compile than to run.
skopos_add_pch(skopos_test_pch skopos_test_pch.hpp GTest::gmock)

# One program for each code folder, from every source under the folder of that name here.
function(skopos_add_tests folder internals)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  set(target ${folder}_tests)
  add_executable(${target} ${sources})
  skopos_configure_target(${target} PCH skopos_test_pch)
  skopos_link_internals(${target} ${internals})
  target_include_directories(${target} PRIVATE .)
  target_link_libraries(${target} PRIVATE test_support GTest::gmock_main)
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
skopos_configure_target(test_support PCH skopos_test_pch)
target_include_directories(test_support PRIVATE .)
target_link_libraries(test_support PUBLIC skopos::core GTest::gmock)
set_property(SOURCE support/files.cpp
  PROPERTY COMPILE_DEFINITIONS SKOPOS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

skopos_add_tests(core core)
skopos_add_tests(sim sim)
skopos_add_tests(hw hw)
skopos_add_tests(recording recording)
skopos_add_tests(algorithms algorithms)
skopos_add_tests(runner runner)

# fuzz/run.sh makes a program of this; here it is only kept compiling.
add_library(fuzz_target OBJECT fuzz/target.cpp)
skopos_configure_target(fuzz_target)
skopos_link_internals(fuzz_target recording)
target_include_directories(fuzz_target PRIVATE .)

# These run the built program, as a user does.
skopos_add_tests(cli runner)
add_dependencies(cli_tests skopos_program)

add_library(foreign_plugin MODULE plugins/foreign.cpp)
add_dependencies(cli_tests foreign_plugin)
add_subdirectory(install)

add_library(test_drivers MODULE plugins/drivers.cpp)
skopos_set_flags(test_drivers)
target_link_libraries(test_drivers PRIVATE skopos::core)
add_dependencies(cli_tests test_drivers)

add_library(dice_plugin MODULE plugins/dice.cpp)
skopos_configure_target(dice_plugin)
target_link_libraries(dice_plugin PRIVATE skopos::core)
add_dependencies(cli_tests dice_plugin)

if(SKOPOS_BUILD_VIEWER)
  add_subdirectory(viewer)
endif()
