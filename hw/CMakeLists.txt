# Only its headers: the library itself is loaded when a Kinect is opened.
find_path(Freenect_INCLUDE_DIR libfreenect_registration.h PATH_SUFFIXES libfreenect REQUIRED)
add_library(skopos_freenect_headers INTERFACE IMPORTED GLOBAL)
target_include_directories(skopos_freenect_headers INTERFACE ${Freenect_INCLUDE_DIR})
skopos_recommend(libfreenect0.5)

skopos_add_library(hw
  PUBLIC skopos::core
  PRIVATE skopos_freenect_headers ${CMAKE_DL_LIBS})

# The library looks for these two beside itself, under skopos/.
add_executable(skopos_base_guard guard/main.cpp)
skopos_set_flags(skopos_base_guard)
set_target_properties(skopos_base_guard PROPERTIES OUTPUT_NAME base-guard)
skopos_install(skopos_base_guard lib/skopos)

add_library(skopos_freenect_stand_in SHARED stand_in/connection.cpp stand_in/api.cpp)
skopos_set_flags(skopos_freenect_stand_in)
target_link_libraries(skopos_freenect_stand_in PRIVATE skopos_freenect_headers)
set_target_properties(skopos_freenect_stand_in PROPERTIES OUTPUT_NAME freenect SOVERSION 0.5)
skopos_install(skopos_freenect_stand_in lib/skopos/emulator)

add_dependencies(skopos_hw skopos_base_guard skopos_freenect_stand_in)

skopos_install_data(udev/60-skopos.rules lib/udev/rules.d)
