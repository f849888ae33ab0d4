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
export VK_LAYER_SYNCVAL_SHADER_ACCESSES_HEURISTIC=true VK_LAYER_DUPLICATE_MESSAGE_LIMIT=0
# With its default descriptor buffers, Mesa 25.0 draws some of these tests wrongly on lavapipe.
export ZINK_DESCRIPTORS=lazy
# On a software renderer the timers wait for each pass, which would hide every hazard.
export PENUMBRA_AS_HARDWARE=1

"$build/penumbra" --version | grep zink || fail "this Mesa does not offer zink"
log=$build/zink.log
shards=$(job_count)
seq 0 $((shards - 1)) | xargs --max-procs="$shards" -I{} \
    env "GTEST_TOTAL_SHARDS=$shards" 'GTEST_SHARD_INDEX={}' "$build/penumbra_gl_tests" --gtest_brief=1 "$@" >"$log" 2>&1 ||
    fail "tests failed: see $log"
# These hazards are zink's own. None follows a shader's write, so OpenGL orders them with no barrier.
zinks_own=(
    -e 'previously written by (another )?vkCmdFillBuffer'
    -e 'vkCmdBeginRendering reads .* written during an image layout transition'
    -e 'layout transition .* previously read by vkCmdDispatch\.'
    -e 'usage: SYNC_IMAGE_LAYOUT_TRANSITION, prior_usage: SYNC_COMPUTE_SHADER_SHADER_SAMPLED_READ'
)
# Debian 12's layer and Debian 13's word them differently.
if grep -aE 'Hazard [A-Z_]+|hazard detected' "$log" | grep -vE "${zinks_own[@]}"; then
    fail "there are synchronisation hazards: see $log"
fi
say "the GL tests pass on zink, and no barrier is missing"
