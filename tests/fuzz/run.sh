#!/usr/bin/env bash
# Fuzzes one of the binary parsers with libFuzzer, under AddressSanitizer and UBSan:
#   tests/fuzz/run.sh mcap|ros1|sqlite|message|zstd|lz4|bz2 [libFuzzer flags: -max_total_time=60]
# The corpus, and any input that fails, are kept in build/fuzz.
set -euo pipefail
root=$(dirname "$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")")
# shellcheck source=scripts/common.sh
source "$root/scripts/common.sh"

install_packages build check fuzz
build recording_tests -DSKOPOS_BUILD_TESTS=ON
mkdir -p "$build/fuzz" && cd "$build/fuzz"
SKOPOS_FUZZ_SEEDS=$PWD "$build/bin/recording_tests" --gtest_filter='Mutants.*' --gtest_brief=1 >&2
[[ -d ${1:-} ]] || fail "name a target; see the top of $0"

# The parsers are compiled again with instruments, and take the place of those in the library.
read -ra includes <<<"$(pkg-config --cflags eigen3) -I/usr/include/opencv4"
flags=(-std=c++20 -O1 -g1 "-fsanitize=fuzzer,address,undefined" -fno-sanitize-recover=all
  -DEIGEN_MAX_ALIGN_BYTES=16 -DEIGEN_MAX_STATIC_ALIGN_BYTES=16 "${includes[@]}"
  -I"$root"/{core/include,recording/include,recording/src,tests})
objects=()
for source in "$root"/recording/src/{bags/*,ros/{wire,images,rvl}}.cpp "$root/tests/fuzz/target.cpp"; do
  objects+=("$(basename "$source").o")
  ccache clang++-22 "${flags[@]}" -c "$source" -o "${objects[-1]}"
done
clang++-22 "${flags[@]}" "${objects[@]}" -o fuzzer -L"$build/lib" -Wl,-rpath,"$build/lib" \
  -l{skopos_recording,skopos_core,fmt,zstd,lz4,bz2,z,sqlite3,opencv_core,opencv_imgproc}
SKOPOS_FUZZ_TARGET=$1 exec ./fuzzer -rss_limit_mb=4096 "$@"
