#!/usr/bin/env bash
# Installs other people's programs that the tests check our files against, outside the checkout:
# rosbags and evo with micromamba, and @mcap/core with npm. Tests that lack theirs are skipped.
# Prints the folder that holds them.
set -uo pipefail
tools=${SKOPOS_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/skopos/tools}

say() { printf 'skopos: %s\n' "$*" >&2; }

# provide FOLDER INSTALLER ARGUMENT... runs the installer, unless it has passed with these arguments.
provide() {
  local folder=$tools/$1 installer=$2
  shift
  [[ $(cat "$folder/installed" 2>/dev/null) != "$*" ]] || return 0
  if ! command -v "$installer" >/dev/null; then
    say "there is no $installer here, so the tests that need its packages will be skipped"
    return
  fi
  say "installing in $folder: $*"
  rm -rf "$folder"
  if "$@" >"$folder.log" 2>&1 </dev/null; then
    echo "$*" >"$folder/installed"
  else
    say "that failed, so the tests that need it will be skipped; see $folder.log"
  fi
}

mkdir -p "$tools" && exec 9>"$tools/.lock" && flock 9 || exit 3
# Without the bound, an SQLite may be picked that Python's module cannot load.
provide python micromamba create --yes --prefix "$tools/python" --channel conda-forge \
  rosbags=0.11 evo=1.34 'sqlite>=3.40'
provide node npm install --prefix "$tools/node" --ignore-scripts --no-audit --no-fund \
  @mcap/core@2 fzstd@0.1 eslint@9 @eslint/js@9
echo "$tools"
