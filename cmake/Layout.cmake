# What is installed, and where. The layout is the same under every prefix and in the build folder,
# so the program finds its files from where it is itself, and an installation can be moved.
set(CMAKE_INSTALL_BINDIR bin)
set(CMAKE_INSTALL_LIBDIR lib)
set(CMAKE_INSTALL_INCLUDEDIR include)

# skopos_install(TARGET DESTINATION [EXPORT]) builds a program or library in that folder, with the
# main program, and installs it there. EXPORT offers it to find_package(skopos) too.
function(skopos_install target destination)
  cmake_parse_arguments(PARSE_ARGV 2 arg "EXPORT" "" "")
  file(RELATIVE_PATH to_libraries /${destination} /${CMAKE_INSTALL_LIBDIR})
  set_target_properties(${target} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${destination}
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${destination}
    INSTALL_RPATH $ORIGIN/${to_libraries})
  set_property(GLOBAL APPEND PROPERTY SKOPOS_INSTALLED_TARGETS ${target})
  if(arg_EXPORT)
    set(export EXPORT skopos)
  endif()
  if(SKOPOS_INSTALL)
    install(TARGETS ${target} ${export} DESTINATION ${destination})
  endif()
endfunction()

# skopos_install_data(PATH DESTINATION) installs a file or folder into that folder. The build folder
# gets a link to it.
function(skopos_install_data path destination)
  cmake_path(ABSOLUTE_PATH path)
  cmake_path(GET path FILENAME name)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/${destination})
  file(CREATE_LINK ${path} ${PROJECT_BINARY_DIR}/${destination}/${name} SYMBOLIC)
  if(SKOPOS_INSTALL AND IS_DIRECTORY ${path})
    install(DIRECTORY ${path} DESTINATION ${destination}
            REGEX "/${name}/(.*/)?(build|runs|__pycache__)$" EXCLUDE)
  elseif(SKOPOS_INSTALL)
    install(FILES ${path} DESTINATION ${destination})
  endif()
endfunction()

# Names Debian packages that are used if they are there. Those that we link are found by themselves.
function(skopos_recommend)
  set_property(GLOBAL APPEND PROPERTY SKOPOS_RECOMMENDED_PACKAGES ${ARGN})
endfunction()
