find_package(GTest REQUIRED)
include(GoogleTest)

# One program for each code folder, from every source under the folder of that name here.
function(skopos_add_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  set(target ${folder}_tests)
  add_executable(${target} ${sources})
  skopos_configure_target(${target} <gmock/gmock.h> <gtest/gtest.h>)
  target_compile_options(${target} PRIVATE -O1)  # Tests take longer to compile than to run.
  target_include_directories(${target} PRIVATE .)
  target_link_libraries(${target} PRIVATE test_support GTest::gmock_main)
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
skopos_configure_target(test_support)
set_target_properties(test_support PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
target_include_directories(test_support PRIVATE .)
target_compile_definitions(test_support PRIVATE SKOPOS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC skopos::core GTest::gmock)

foreach(folder core sim recording algorithms runner)
  skopos_add_tests(${folder})
  if(TARGET ${folder}_tests)
    skopos_link_internals(${folder}_tests ${folder})
  endif()
endforeach()

# These run the built program, as a user does.
if(TARGET skopos_program)
  skopos_add_tests(cli)
  skopos_link_internals(cli_tests runner)
  add_dependencies(cli_tests skopos_program)
endif()
