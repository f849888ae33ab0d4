#!/usr/bin/env bash
# Scores and times Babylon.js, PlayCanvas and three.js beside Penumbra, and rewrites their table in the docs.
#
#   scripts/peers.sh SPONZA.glb [--tune]    Crytek Sponza, in metres. --tune searches for their best settings instead
#
# It installs Chromium with apt-get, and the engines into build/peers. Nothing is served beyond 127.0.0.1.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/common.sh"

[[ -f ${1:-} ]] || fail "give Crytek Sponza as a GLB file: scripts/peers.sh SPONZA.glb [--tune]"
install_missing "${program_packages[@]}" python3:python3 chromium:chromium xvfb:Xvfb xauth:xauth nodejs:node npm:npm
configure -DPENUMBRA_TESTS=ON
build_target penumbra
npm install --prefix "$build/peers" --save-exact --ignore-scripts --no-audit --no-fund \
    babylonjs@9.28.0 babylonjs-loaders@9.28.0 playcanvas@2.24.3 three@0.187.0 puppeteer-core@24.43.1 >&2
CHROMIUM=$(command -v chromium) xvfb-run -a python3 -B "$root/scripts/figures/peers.py" "$@"
