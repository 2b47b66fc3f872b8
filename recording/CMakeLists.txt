find_package(BZip2 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(BagCodecs REQUIRED IMPORTED_TARGET GLOBAL libzstd liblz4 zlib sqlite3)

skopos_add_library(recording
  PUBLIC skopos::core
  PRIVATE BZip2::BZip2 PkgConfig::BagCodecs nlohmann_json::nlohmann_json
          OpenCVModules::core OpenCVModules::imgproc)
skopos_recommend(ffmpeg)
