pkg_check_modules(window REQUIRED IMPORTED_TARGET imgui glfw3 gl)

# The program does not link this, and loads it only to open a window.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(skopos_viewer SHARED ${sources})
set_target_properties(skopos_viewer PROPERTIES PREFIX "" OUTPUT_NAME viewer)
target_include_directories(skopos_viewer PRIVATE include src)
target_link_libraries(skopos_viewer PRIVATE skopos::runner PkgConfig::window)
target_link_options(skopos_viewer PRIVATE LINKER:--no-undefined LINKER:--exclude-libs,ALL)
skopos_configure_target(skopos_viewer)
skopos_install(skopos_viewer lib/skopos)
skopos_recommend(libgl1-mesa-dri)
