#!/usr/bin/env bash
# Installs what is missing, builds examples/web into build/web/site, and serves that on 127.0.0.1.
#
#   scripts/web.sh [EXPORT OPTION...]    the options are those of `penumbra export`; the default is layered
#   scripts/web.sh --tune                searches for the best settings of Babylon's own PCSS instead
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/common.sh"
# shellcheck source=scripts/web_common.sh
source "$root/scripts/web_common.sh"

if [[ ${1:-} == --tune ]]; then
    install_missing chromium:chromium
    build_site
    web_tool tune "$build/penumbra" "$web/site" "$root/examples/web/src/babylon-pcss.json"
    exit
fi
build_site "$@"
web_tool serve "$web/site"
