add_library(viewer_probe MODULE probe_plugin.cpp)
set_target_properties(viewer_probe PROPERTIES
  PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
target_link_libraries(viewer_probe PRIVATE skopos::core)
skopos_configure_target(viewer_probe)

add_executable(viewer_tests desk.cpp parts_test.cpp window_test.cpp ../cli/program.cpp)
skopos_configure_target(viewer_tests PCH skopos_test_pch)
target_include_directories(viewer_tests
  PRIVATE .. ${PROJECT_SOURCE_DIR}/viewer/include ${PROJECT_SOURCE_DIR}/viewer/src)
target_link_libraries(viewer_tests
  PRIVATE skopos_viewer skopos::runner test_support GTest::gmock_main)
add_dependencies(viewer_tests skopos_program viewer_probe)
gtest_discover_tests(viewer_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
