# The shipped files, the files for find_package(skopos), and the Debian package.
skopos_install_data(scenarios share/skopos)
skopos_install_data(python share/skopos)
skopos_install_data(templates share/skopos)
skopos_install_data(examples share/skopos)

# Building the program makes all that is installed.
get_property(installed_targets GLOBAL PROPERTY SKOPOS_INSTALLED_TARGETS)
list(REMOVE_ITEM installed_targets skopos_program)
add_dependencies(skopos_program ${installed_targets})

if(NOT SKOPOS_INSTALL)
  return()
endif()

install(FILES LICENSE DESTINATION share/doc/skopos RENAME copyright)
skopos_install_data(docs share/doc/skopos)

# The build folder is a package too, so a plugin can be built against a checkout.
include(CMakePackageConfigHelpers)
set(package lib/cmake/skopos)
set(built_package ${PROJECT_BINARY_DIR}/${package})
configure_file(cmake/skopos-config.cmake ${built_package}/skopos-config.cmake COPYONLY)
# A user's source compiles against every later release.
write_basic_package_version_file(${built_package}/skopos-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
export(EXPORT skopos NAMESPACE skopos:: FILE ${built_package}/skopos-targets.cmake)
install(EXPORT skopos NAMESPACE skopos:: FILE skopos-targets.cmake DESTINATION ${package})
install(FILES ${built_package}/skopos-config.cmake ${built_package}/skopos-config-version.cmake
        DESTINATION ${package})

if(PROJECT_IS_TOP_LEVEL)
  include(${CMAKE_CURRENT_LIST_DIR}/Debian.cmake)
endif()
