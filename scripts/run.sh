#!/usr/bin/env bash
# Installs what is missing, builds the program into build/ and starts it with the given arguments.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/common.sh"

install_missing "${program_packages[@]}"
if ! is_configured; then
    say "building into $build; the first time takes a few minutes"
    configure -DPENUMBRA_TESTS=OFF
elif [[ -n ${PENUMBRA_EMBREE:-} ]]; then
    configure
fi
build_target penumbra
exec "$build/penumbra" "$@"
