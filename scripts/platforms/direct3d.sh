#!/usr/bin/env bash
# Compiles every technique's HLSL, under each light, with Microsoft's DXC for shader model 6, and checks the constant
# buffer against the C++ header. DXC runs under Wine. Microsoft ships it in its package of ONNX Runtime.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../common.sh"
# shellcheck source=scripts/exports.sh
source "$root/scripts/exports.sh"

install_missing g++-mingw-w64-x86-64-posix wine wine64 nodejs:node npm:npm
[[ -x $build/penumbra ]] || fail "there is no program in $build; run scripts/test.sh first"
tools=$build/direct3d
export WINEPREFIX=$tools/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
scratch=$(mktemp -d)
trap 'wineserver -k || true; rm -rf "$scratch"' EXIT

mkdir -p "$tools"
if [[ ! -f $tools/dxcompiler.dll ]]; then
    (cd "$scratch" && npm pack --silent onnxruntime-node@1.31.1 >/dev/null)
    tar -xzf "$scratch"/*.tgz -C "$tools" --strip-components=5 package/bin/napi-v6/win32/x64/dxcompiler.dll
fi
x86_64-w64-mingw32-g++-posix -std=c++17 -O1 -Wall -Wextra -Werror -static -I"$root/shaders/host" \
    "$root/tests/direct3d/compile_exports.cpp" -o "$tools/compile_exports.exe"

export_all "$scratch/all" hlsl "sun spot point rect"
cd "$scratch"
wine "$tools/compile_exports.exe" all
# The other setting of each switch, and the language as it was before 2021.
wine "$tools/compile_exports.exe" all -HV 2018 -D{REVERSED_Z,MAP_REVERSED_Z,MAP_IS_ARRAY,FACE_NORMALS}=1 \
    -DPN_{CASCADES_BY_DISTANCE,SEARCH_BOUNDS,MOTION_VECTORS,WEBGPU}=1 -D{Y_DOWN,DEPTH_ZERO_TO_ONE}=0
