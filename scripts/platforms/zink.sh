#!/usr/bin/env bash
# Runs the GL tests on zink, Mesa's OpenGL over Vulkan, where the validation layer can see a missing barrier.
# Arguments go to the test program. Run scripts/test.sh first.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../common.sh"

install_missing mesa-vulkan-drivers vulkan-validationlayers
export LIBGL_ALWAYS_SOFTWARE=1 GALLIUM_DRIVER=zink MESA_LOADER_DRIVER_OVERRIDE=zink
export VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation
export VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT
# On a software renderer the timers wait for each pass, which would hide every hazard.
export PENUMBRA_AS_HARDWARE=1

"$build/penumbra" --version | grep zink || fail "this Mesa does not offer zink"
log=$build/zink.log
"$build/penumbra_gl_tests" --gtest_brief=1 "$@" >"$log" 2>&1 || fail "tests failed: see $log"
if grep -o 'SYNC-HAZARD-[A-Z-]*' "$log" | sort | uniq -c; then
    fail "there are synchronisation hazards: see $log"
fi
say "the GL tests pass on zink, with no synchronisation hazard"
