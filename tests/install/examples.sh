#!/usr/bin/env bash
# Builds and runs the installed examples, as if no library but Eigen had its headers here.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
use_installation "a prefix"
cp -r "$work/a prefix/share/skopos/examples/." .

for example in cpp_plugin library; do
  cmake -S $example -B $example/build -G Ninja >/dev/null
  cmake --build $example/build
  grep -qF "skopos_DIR:PATH=$work/a prefix/" $example/build/CMakeCache.txt || fail "another Skopos"
  [[ $(grep -E '^[A-Za-z0-9_-]+_DIR:PATH' $example/build/CMakeCache.txt | cut -d_ -f1 | xargs) == \
    "Eigen3 skopos" ]] || fail "find_package(skopos) looks for further packages"
done
# opencv.hpp is for those who use OpenCV anyway, and detail/ is no promise.
! grep -rE '#include <[^>]*[./]' "$work/a prefix/include" --exclude-dir=detail --exclude=opencv.hpp |
  grep -v '<Eigen/' || fail "these public headers need another library"

skopos run cpp_plugin/smoothed.yaml
skopos run python_plugin/wander.yaml
library/build/track_block | tail -n 1

# The tutorial runs the test of a new C++ plugin, and this is the Python one's.
skopos new plugin fresh --python
(cd fresh && /usr/bin/python3 -m unittest test_scenario)
