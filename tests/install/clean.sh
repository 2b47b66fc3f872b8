#!/usr/bin/env bash
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
rm -rf "$(<"$pointer")" "$pointer"
