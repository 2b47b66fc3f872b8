# `cpack` in the build folder makes skopos_VERSION_ARCHITECTURE.deb.
skopos_recommend(g++ cmake make python3-numpy)  # For users' own stages.
get_property(recommended GLOBAL PROPERTY SKOPOS_RECOMMENDED_PACKAGES)
list(JOIN recommended ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Skopos project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Runs perception and localisation code in a simulation, on recordings and on
real devices, and scores and profiles it. This package has the program, its
libraries and headers, and the scenarios.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)  # Adds the package of each library that we link.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libeigen3-dev)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)
