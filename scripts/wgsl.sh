#!/usr/bin/env bash
# Turns an export, in GLSL or HLSL, into WGSL. It installs what is missing. docs/export.md describes the result.
#
#   scripts/wgsl.sh EXPORT_FOLDER OUT_FOLDER [SWITCH=0|1]...    the switches are those at the head of the export's host
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/common.sh"
# shellcheck source=scripts/web_common.sh
source "$root/scripts/web_common.sh"

prepare_web
web_tool to-wgsl "$@"
say "wrote $2"
