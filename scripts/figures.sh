#!/usr/bin/env bash
# Remakes every picture in docs/images and every table in README.md and the docs.
#
#   scripts/figures.sh [--sponza FILE.obj] [--bistro FILE.glb] [PART...]
#
# With no PART it makes them all, which takes an hour on two cores without a GPU; --help lists the parts.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/common.sh"

install_missing "${program_packages[@]}" "${test_packages[@]}" python3:python3 imagemagick:montage fonts-dejavu-core \
    gnuplot-nox:gnuplot
configure -DPENUMBRA_TESTS=ON
build_target penumbra
build_target penumbra_load_benchmark
exec python3 -B "$root/scripts/figures/main.py" "$@"
