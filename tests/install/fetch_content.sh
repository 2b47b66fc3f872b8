#!/usr/bin/env bash
# A user's project takes Skopos by its git URL. To stay quick it builds only core.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
use_installation nothing

cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.25)
project(user LANGUAGES CXX)
include(FetchContent)
FetchContent_Declare(skopos GIT_REPOSITORY file://$work/origin GIT_TAG main)
FetchContent_MakeAvailable(skopos)
add_executable(user user.cpp)
target_link_libraries(user PRIVATE skopos::core)
add_executable(not_built user.cpp)
target_link_libraries(not_built PRIVATE skopos::sim skopos::recording skopos::algorithms)
add_dependencies(not_built skopos::program)
install(TARGETS user)
END
cat >user.cpp <<'END'
#include <skopos/core/mesh.hpp>
int main() { return skopos::MakeBox({1, 2, 3}).triangles.size() == 12 ? 0 : 1; }
END

export CCACHE_BASEDIR=$PWD CCACHE_SLOPPINESS=pch_defines,time_macros
cmake -B build -G Ninja -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_COMPILER_LAUNCHER=ccache >/dev/null
cmake --build build --target user --parallel 2 | tail -n 20
build/user
cmake --install build --prefix installed
[[ $(find installed -type f) == installed/bin/user ]] || fail "Skopos installs itself unasked"
