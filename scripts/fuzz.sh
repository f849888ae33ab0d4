#!/usr/bin/env bash
# Fuzzes the project's parsers with libFuzzer, under ASan and UBSan.
#
#   scripts/fuzz.sh [SECONDS [TARGET...]]    each of tests/fuzz/seeds, or those named, for 180 seconds or as given
#
# What it learns, and any input that fails, stay in build-fuzz.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/common.sh"

seconds=${1:-180}
targets=("${@:2}")
((${#targets[@]} > 0)) || targets=(obj accessors animation presets shaders)
build=$root/build-fuzz

install_missing "${program_packages[@]}" "${test_packages[@]}" clang:clang++ libclang-rt-dev
(cd "$root" && cmake --preset fuzz --log-level=WARNING)
build_target penumbra_fuzz

for target in "${targets[@]}"; do
    seeds=$root/tests/fuzz/seeds/$target
    [[ -d $seeds ]] || fail "there is no target $target: see tests/fuzz/seeds"
    mkdir -p "$build/corpus/$target"
    # The seeds' own words make the dictionary.
    grep -rahoE '[A-Za-z_][A-Za-z_0-9-]+' "$seeds" | sort -u | awk 'length < 40 { print "\"" $0 "\"" }' >"$build/$target.dict"
    PENUMBRA_FUZZ_TARGET=$target "$build/penumbra_fuzz" "$build/corpus/$target" "$seeds" -dict="$build/$target.dict" \
        -max_total_time="$seconds" -timeout=20 -artifact_prefix="$build/$target-" 2>"$build/$target.log" ||
        fail "$target found a fault: see $build/$target.log"
    say "$target: $(tail -n 1 "$build/$target.log")"
done
