# shellcheck shell=bash
# What the tests of an installation share. Each gets the checkout, and a file that names the folder
# which pack.sh has filled.
set -euo pipefail
checkout=$1
pointer=$2

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Puts that installation's program on the PATH, and moves to a new folder beside it.
use_installation() {
  work=$(<"$pointer")
  export PATH="$work/$1/bin:$PATH" SKOPOS_PYTHON=/usr/bin/python3
  cd "$(mktemp -d -p "$work")" || exit
}

# Makes a git repository of the checkout as it is now, committed or not.
snapshot() {
  git init -q -b main "$1"
  git -C "$checkout" ls-files -z --cached --others --exclude-standard |
    tar -C "$checkout" --null --ignore-failed-read -cT - | tar -C "$1" -x
  git -C "$1" add -A
  git -C "$1" -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -qm all
}
