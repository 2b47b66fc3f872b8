# Eigen aligns to the widest vectors that a file is compiled for. Fixing the alignment lets code
# built with other flags, such as -march=native, share our types.
set(SKOPOS_EIGEN_ALIGNMENT EIGEN_MAX_ALIGN_BYTES=16 EIGEN_MAX_STATIC_ALIGN_BYTES=16)

function(skopos_set_flags target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wnon-virtual-dtor
    -Woverloaded-virtual -Wold-style-cast -Wimplicit-fallthrough -Wformat=2
    -Wno-missing-field-initializers  # Designated initialisers leave members at their defaults.
    -fno-math-errno -fPIC -pthread
    $<$<BOOL:${SKOPOS_WARNINGS_AS_ERRORS}>:-Werror>)
  target_link_libraries(${target} PRIVATE fmt::fmt)
endfunction()

# Precompiles a header once, for every target that names `name` as its PCH.
function(skopos_add_pch name header)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  skopos_set_flags(${name})
  target_compile_definitions(${name} PRIVATE ${SKOPOS_EIGEN_ALIGNMENT})
  target_link_libraries(${name} PRIVATE Eigen3::Eigen ${ARGN})
  # Angle brackets keep the checkout's path out of it, so that a compiler cache serves every clone.
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/pch)
  target_precompile_headers(${name} PRIVATE <${header}>)
endfunction()

# Gives one of our own targets its warnings and a precompiled header.
function(skopos_configure_target target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PCH" "")
  if(NOT arg_PCH)
    set(arg_PCH skopos_pch)
  endif()
  skopos_set_flags(${target})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/pch)
  target_precompile_headers(${target} REUSE_FROM ${arg_PCH})
endfunction()

# Makes the calling folder the shared library skopos::NAME, from everything under its src/.
# A folder sees the headers of only those folders that it links, which keeps the layers apart.
function(skopos_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "PUBLIC;PRIVATE")
  set(target skopos_${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(${target} SHARED ${sources})
  add_library(skopos::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name}
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE src)
  target_link_libraries(${target} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  skopos_configure_target(${target})
  skopos_install(${target} ${CMAKE_INSTALL_LIBDIR} EXPORT)
  if(SKOPOS_INSTALL)
    install(DIRECTORY include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  endif()
endfunction()

# Lets a test or benchmark program use a folder's library and its private headers.
function(skopos_link_internals target folder)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/${folder}/src)
  target_link_libraries(${target} PRIVATE skopos::${folder}
                        $<TARGET_PROPERTY:skopos_${folder},LINK_LIBRARIES>)
endfunction()
