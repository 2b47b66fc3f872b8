# Build type, compiler cache and linker. A project that includes Skopos keeps its own choices.
if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  # The hot loops are vectorised by hand, so -O3 would only lengthen the first build.
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -ftree-vectorize -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

  find_program(SKOPOS_CCACHE ccache)
  if(SKOPOS_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # The sloppiness is what ccache needs to cache users of a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros
        CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${SKOPOS_CCACHE})
  endif()

  find_program(SKOPOS_MOLD mold)
  include(CheckLinkerFlag)
  if(SKOPOS_MOLD)
    check_linker_flag(CXX -fuse-ld=mold SKOPOS_MOLD_WORKS)
  endif()
  if(SKOPOS_MOLD_WORKS)
    add_link_options(-fuse-ld=mold)
  endif()
endif()

# Unoptimised, the simulator is too slow to use, and g++ 12 cannot compile Highway's AVX-512 code
# after a precompiled header.
add_compile_options($<$<CONFIG:>:-O2> $<$<CONFIG:Debug,None>:-O1>)

set(CMAKE_FIND_PACKAGE_TARGETS_GLOBAL ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)

# The build folder has the layout of an installation, so the program finds its files alike in both.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
