#!/usr/bin/env bash
# Runs the tutorial's commands, with the program from the Debian package.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
use_installation deb/usr

awk '/^```/ { is_code = $0 == "```sh"; next } is_code' "$checkout/docs/tutorial.md" >commands.sh
bash -ex commands.sh
for result in runs/guidance-1/report.html mine/bracket-run/trace.json quick/build/test-run/metrics.json \
  mine/runs/bracket-2/report.html; do
  [[ -s $result ]] || fail "the tutorial made no $result"
done
