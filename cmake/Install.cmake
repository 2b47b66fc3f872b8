# The program looks for its files in ../share/skopos. In the build folder those are links.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/skopos)
foreach(folder scenarios)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/share/skopos/${folder} SYMBOLIC)
endforeach()
