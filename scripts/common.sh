# shellcheck shell=bash
# What ./skopos, ./check and bench/run share. The caller sets $root to the checkout.
: "${root:?}"
build=$root/build

say() { printf 'skopos: %s\n' "$*" >&2; }

fail() {
  say "$@"
  exit 3
}

# Prints the packages of the given groups, one a line.
packages_for() {
  local group names
  while read -r group names; do
    if [[ " $* " == *" $group "* ]]; then tr ' ' '\n' <<<"$names"; fi
  done <"$root/scripts/packages.txt"
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs whatever is missing from the given groups of packages.
install_packages() {
  local wanted missing
  mapfile -t wanted < <(packages_for "$@")
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    [[ -f $build/build.ninja ]] ||
      say "there is no apt here, so install your system's equivalents of: ${wanted[*]}"
    return
  fi
  mapfile -t missing < <(printf '%s\n' "${wanted[@]}" | grep -vxFf <(
    dpkg-query -W -f '${db:Status-Status} ${Package}\n' "${wanted[@]}" 2>/dev/null |
      sed -n 's/^installed //p'
  ))
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)) && ! command -v sudo >/dev/null; then
    fail "packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}"
  fi
  say "installing with apt-get: ${missing[*]}"
  as_root apt-get update -qq >&2 || say "apt-get update failed; trying the lists that are there"
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=300 "${missing[@]}" >/dev/null </dev/null ||
    fail "could not install the packages. As root, run: apt-get install ${missing[*]}"
}

configure() {
  local log=$build/configure.log
  if ! cmake -S "$root" -B "$build" -G Ninja "$@" >"$log" 2>&1; then
    cat "$log" >&2
    fail "CMake could not set up the build; scripts/packages.txt lists what it needs"
  fi
}

# A compiler can take over a gigabyte, so small machines get fewer jobs than cores.
job_count() {
  local cores by_memory
  cores=$(nproc)
  by_memory=$(awk '/^MemTotal/ { print int($2 / 1500000) + 1 }' /proc/meminfo)
  echo "${SKOPOS_JOBS:-$((cores < by_memory ? cores : by_memory))}"
}

# build TARGET [CMAKE OPTIONS...] is silent when there is nothing to do. Several may run at once.
build() (
  local target=$1 option
  shift
  if ! mkdir -p "$build" || ! exec 9>"$build/.lock"; then fail "cannot write to $build"; fi
  flock 9
  if ! grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$build/CMakeCache.txt"; then
    rm -rf "$build/CMakeCache.txt" "$build/build.ninja" # It is new, or the checkout has moved.
  fi
  [[ -f $build/build.ninja ]] || {
    say "building in $build; the first time takes ten minutes or more on two cores"
    configure "$@"
  }
  for option in "$@"; do
    option=${option#-D}
    grep -qx "${option%%=*}:[A-Z]*=${option#*=}" "$build/CMakeCache.txt" || configure "$@"
  done
  set -o pipefail
  NINJA_STATUS='[%f/%t] ' ninja -C "$build" -j "$(job_count)" "$target" 9>&- </dev/null |
    show_progress || fail "the build failed"
)

# Passes on what Ninja says, except that it has nothing to do; on a terminal, as one line.
show_progress() {
  local line shown=''
  while IFS= read -r line; do
    case $line in
      'ninja: Entering'* | 'ninja: no work'* | *'Re-checking globbed'*) ;;
      '['[0-9]*/*)
        if [[ -t 2 ]]; then
          printf '\r\033[K%.78s' "$line"
          shown=1
        else
          echo "$line"
        fi
        ;;
      *)
        printf '%s%s\n' "${shown:+$'\n'}" "$line"
        shown=''
        ;;
    esac
  done >&2
  [[ -z $shown ]] || printf '\r\033[K' >&2
}
