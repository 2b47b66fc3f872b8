find_package(nanoflann REQUIRED)
find_package(nlohmann_json REQUIRED)

skopos_recommend(fonts-dejavu-core)

skopos_add_library(runner
  PUBLIC skopos::core skopos::sim skopos::hw skopos::recording
  PRIVATE skopos::algorithms nanoflann::nanoflann nlohmann_json::nlohmann_json hwy::hwy TBB::tbb
          OpenCVModules::core OpenCVModules::imgproc ${CMAKE_DL_LIBS})
