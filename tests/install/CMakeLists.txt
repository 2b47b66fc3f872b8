# These use Skopos as it is installed from a clone, outside this checkout.
foreach(script pack debian examples tutorial fetch_content clean)
  add_test(NAME Install.${script}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh ${PROJECT_SOURCE_DIR}
                   ${CMAKE_CURRENT_BINARY_DIR}/folder.txt
                   -DSKOPOS_WARNINGS_AS_ERRORS=${SKOPOS_WARNINGS_AS_ERRORS})
endforeach()
set_tests_properties(Install.pack PROPERTIES FIXTURES_SETUP installed)
set_tests_properties(Install.clean PROPERTIES FIXTURES_CLEANUP installed)
set_tests_properties(Install.debian Install.examples Install.tutorial Install.fetch_content
                     PROPERTIES FIXTURES_REQUIRED installed)

# The code that users start from gets our warnings and clang-tidy too.
file(GLOB user_sources CONFIGURE_DEPENDS
     ${PROJECT_SOURCE_DIR}/examples/*/*.cpp ${PROJECT_SOURCE_DIR}/templates/*/*.cpp)
add_library(user_code OBJECT ${user_sources})
skopos_configure_target(user_code PCH skopos_test_pch)
target_link_libraries(user_code PRIVATE skopos::sim skopos::algorithms GTest::gmock)
