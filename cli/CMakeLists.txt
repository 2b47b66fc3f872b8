find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_executable(skopos_program ${sources})
add_executable(skopos::program ALIAS skopos_program)
set_target_properties(skopos_program PROPERTIES OUTPUT_NAME skopos EXPORT_NAME program)
skopos_configure_target(skopos_program)
target_link_libraries(skopos_program PRIVATE skopos::runner CLI11::CLI11)
skopos_install(skopos_program ${CMAKE_INSTALL_BINDIR} EXPORT)
