find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_executable(skopos_program ${sources})
add_executable(skopos::program ALIAS skopos_program)
set_target_properties(skopos_program PROPERTIES OUTPUT_NAME skopos EXPORT_NAME program)
skopos_configure_target(skopos_program)
target_link_libraries(skopos_program
  PRIVATE skopos::runner skopos::algorithms CLI11::CLI11 ${CMAKE_DL_LIBS})
target_include_directories(skopos_program PRIVATE ${PROJECT_SOURCE_DIR}/viewer/include)
skopos_install(skopos_program ${CMAKE_INSTALL_BINDIR} EXPORT)
skopos_install_data(completion/bash/skopos share/bash-completion/completions)
skopos_install_data(completion/zsh/_skopos share/zsh/vendor-completions)
