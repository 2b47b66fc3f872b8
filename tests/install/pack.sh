#!/usr/bin/env bash
# Clones the project by URL, runs it, installs it and packs it, and then removes the clone. Further
# arguments are CMake options: with those of the main build, the compiler cache has every file.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
work=$(mktemp -d -t skopos-install-XXXXXX)
echo "$work" >"$pointer"
cd "$work"

snapshot origin
git clone -q "file://$work/origin" clone
cmake -S clone -B clone/build -G Ninja "${@:3}" >/dev/null
clone/skopos run guidance --duration 0.5 --set expect=null 2> >(tail -n 20 >&2)
[[ -s runs/guidance-1/estimate/parts/red.txt ]] || fail "the clone's run tracked nothing"

cmake --install clone/build --prefix "$work/first place" >/dev/null
mv "first place" "a prefix"
(cd clone/build && cpack -B "$work")
dpkg-deb -x skopos_*.deb deb
rm -rf clone
