#!/usr/bin/env bash
# The package depends on every library that its files load, and on none of their headers.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"
use_installation deb/usr
depends=$(dpkg-deb -f "$work"/skopos_*.deb Depends | sed 's/ ([^)]*)//g' | tr -s ', |' '\n')

[[ $(grep -e '-dev$' <<<"$depends") == libeigen3-dev ]] || fail "it depends on: $depends"
checked=0
for library in $(find "$work/deb" -type f -exec objdump -p {} + 2>/dev/null |
  awk '$1 == "NEEDED" { print $2 }' | sort -u); do
  [[ -z $(find "$work/deb" -name "$library") ]] || continue
  dpkg-query -S "*/$library" | cut -d: -f1 | grep -xFf - <(echo "$depends") >/dev/null ||
    fail "nothing in Depends provides $library"
  checked=$((checked + 1))
done
((checked > 5)) || fail "only $checked libraries were found"

! grep -rlF "$work/clone" "$work/deb" "$work/a prefix/lib/cmake" || fail "these name the checkout"
[[ -z $(dpkg-deb -c "$work"/skopos_*.deb | awk '$2 != "root/root" || $6 !~ /^\.\/usr/') ]] ||
  fail "a file is not root's, or lies outside /usr"

# shellcheck source=cli/completion/bash/skopos
source "$work/deb/usr/share/bash-completion/completions/skopos"
COMP_LINE='skopos run gui' COMP_POINT=14
_skopos skopos gui run || true # Outside a real completion, compopt fails.
[[ ${COMPREPLY[*]} == guidance ]] || fail "completion gave '${COMPREPLY[*]}'"
