#!/usr/bin/env bash
# Installs what is missing, builds everything into build/ and runs the tests.
# Arguments go to ctest: `scripts/test.sh -L unit` runs only the tests that need no OpenGL.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/common.sh"

install_missing "${program_packages[@]}" "${test_packages[@]}"
configure -DPENUMBRA_TESTS=ON
build_target all

# The tests leave every shader variant that they compile here, for scripts/check.sh to validate.
export PENUMBRA_SHADER_DUMP=$build/shader-variants
rm -rf "$PENUMBRA_SHADER_DUMP"
mkdir "$PENUMBRA_SHADER_DUMP"
ctest --test-dir "$build" --parallel "$(job_count)" --output-on-failure --no-tests=error "$@"
