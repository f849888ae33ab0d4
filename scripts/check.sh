#!/usr/bin/env bash
# The checks that CI runs after scripts/test.sh, one at a time.
#
#   scripts/check.sh format [FILE...]   clang-format, on all C++ or on the files given
#   scripts/check.sh tidy [FILE...]     clang-tidy, likewise
#   scripts/check.sh shell              shellcheck
#   scripts/check.sh python             flake8, and mypy strictly
#   scripts/check.sh javascript         ESLint, and TypeScript's checker on the web example
#   scripts/check.sh links              the manual's links
#   scripts/check.sh shaders            glslangValidator, on each variant that the last tests compiled and on each export
#   scripts/check.sh wgsl [all]         Chromium's WebGPU, on the WGSL of a few exports or of all
#   scripts/check.sh sanitize           the tests that need no OpenGL and a sample of those that draw, under ASan and UBSan
#   scripts/check.sh install            an installation and both packages, run from elsewhere
#   scripts/check.sh windows-code       MinGW, on the sources that have code for Windows
#
# These are too slow for CI.
#
#   scripts/check.sh includes           each source compiled alone, since a unity build hides a missing include
#   scripts/check.sh windows            the Windows package, cross-built and run under Wine
#   scripts/check.sh debian13           the README's two commands, in a new Debian 13 root
#   scripts/check.sh zink [OPTION...]   the GL tests, under Vulkan's synchronisation validation
#   scripts/check.sh cycles             the direct light on materials, against Blender's path tracer
#   scripts/check.sh direct3d           Microsoft's DXC, under Wine, on every export's HLSL and on its constant buffer
#   scripts/check.sh web [OPTION...]    the error and time of both sides of the web example; the options are an export's
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/common.sh"
# shellcheck source=scripts/exports.sh
source "$root/scripts/exports.sh"
# shellcheck source=scripts/web_common.sh
source "$root/scripts/web_common.sh"

in_parallel() {
    xargs --null --no-run-if-empty --max-procs="$(job_count)" "$@"
}

check_format() {
    install_missing clang-format:clang-format
    (($# > 0)) || set -- "$root/src" "$root/tests" "$root/examples"
    # The fixtures are files as a release left them.
    find "$@" -name fixtures -prune -o \( -name '*.cpp' -o -name '*.h' \) -print0 |
        in_parallel clang-format --dry-run --Werror
}

# Clang builds it in half of GCC's time. CMake would drop the preset if its cache named another compiler.
configure_sanitized() {
    install_missing clang:clang++ libclang-rt-dev
    grep -qs '^CMAKE_CXX_COMPILER:.*clang++' "$root/build-sanitize/CMakeCache.txt" || rm -rf "$root/build-sanitize"
    (cd "$root" && cmake --preset sanitize --log-level=WARNING "-DPENUMBRA_EMBREE=$embree")
}

# A build that compiles each source alone.
configure_separate() {
    cmake -S "$root" -B "$build/separate" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Debug \
        -DCMAKE_CXX_FLAGS_DEBUG=-O0 "-DPENUMBRA_EMBREE=$embree"
}

# Most of clang-tidy's time goes on library headers, so the whole project is checked through the sanitizer
# build's unity files: one for each library, which parses those headers once.
check_tidy() {
    install_missing clang-tidy:clang-tidy
    local database=$build/separate
    if (($# == 0)); then
        database=$root/build-sanitize
        configure_sanitized
        set -- "$database"/{tests,tests/minimal,src/*}/CMakeFiles/*.dir/Unity/*.cxx
    else
        configure_separate
    fi
    cmake --build "$database" --target glad
    find "$@" \( -name '*.cpp' -o -name '*.cxx' \) -print0 |
        in_parallel --max-args=1 clang-tidy --quiet -p "$database" --config-file="$root/.clang-tidy" \
            --extra-arg=-Wno-unknown-warning-option 2>&1 |
        sed '/^[0-9]* warnings\? generated\.$/d'
}

check_shell() {
    install_missing shellcheck:shellcheck
    (cd "$root" && shellcheck --external-sources scripts/*.sh scripts/*/*.sh examples/*/*.sh .ci/run)
}

check_python() {
    install_missing mypy flake8
    /usr/bin/env -C "$root" PATH="/usr/bin:$PATH" flake8 --max-line-length=120 scripts
    /usr/bin/env -C "$root" PATH="/usr/bin:$PATH" mypy --strict --cache-dir="$build/mypy" scripts/figures scripts/*.py
}

check_javascript() {
    prepare_web
    (cd "$root/benchmarks/peers" && "$web/node_modules/.bin/eslint" .)
    (cd "$web" && node_modules/.bin/tsc && node_modules/.bin/eslint src tools)
}

check_links() {
    install_missing python3:python3
    (($# > 0)) || set -- "$root"/{README.md,docs,examples,third_party}
    python3 "$root/scripts/check_links.py" "$@"
}

# glslangValidator names even the files that pass, so this keeps only the names that have a message.
validate() {
    in_parallel --max-args=32 glslangValidator --quiet | awk '/^\// { file = $0 ": "; next } NF { print file $0 }'
}

check_exports() {
    export_all "$scratch" "glsl hlsl" "sun rect"
    find "$scratch" -name '*.*.glsl' -print0 | in_parallel --max-args=1 glslangValidator --quiet -V -o /dev/null
    find "$scratch" -name '*.*.hlsl' -print0 | in_parallel --max-args=1 glslangValidator --quiet -D -V -e main -o /dev/null
}

check_shaders() {
    install_missing glslang-tools:glslangValidator
    local variants=$build/shader-variants stage untested=()
    [[ -d $variants ]] || fail "there are no shader variants in $variants; run scripts/test.sh first"
    while IFS= read -r stage; do
        grep -rqwF -- "$stage" "$variants" || untested+=("$stage")
    done < <(find "$root/shaders" -type f -not -name README.md.in -not -path '*/host/penumbra_*.h' -printf '%P\n')
    ((${#untested[@]} == 0)) || fail "no test compiles these shaders, so they went unchecked: ${untested[*]}"
    find "$variants" -type f -print0 | validate
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    check_exports
    say "$(find "$variants" -type f | wc -l) shader variants are valid, and so is each technique's export in both languages"
}

check_wgsl() {
    install_missing chromium:chromium
    prepare_web
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    if [[ ${1:-} == all ]]; then
        export_all "$scratch/exports" "glsl hlsl" "sun rect"
    else
        export_one "$scratch/exports/adaptive" hlsl --technique adaptive
        export_one "$scratch/exports/layered" glsl --technique layered --light point
        export_one "$scratch/exports/hybrid" hlsl --technique hybrid --lights "$root/tests/fixtures/version-1.lights.json"
    fi
    local folder
    for folder in "$scratch"/exports/*; do
        web_tool to-wgsl "$folder" "$scratch/wgsl/${folder##*/}"
    done
    web_tool validate "$scratch/wgsl"
}

check_web() {
    install_missing chromium:chromium
    build_site "$@"
    web_tool score "$build/penumbra" "$web/site" "$web/masks"
}

# The libraries that these sources include are the same headers on every system.
check_windows_code() {
    install_missing g++-mingw-w64-x86-64-posix
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    ln -s /usr/include/{fmt,glm} "$scratch"
    (cd "$root/src" && x86_64-w64-mingw32-g++-posix -std=c++20 -fsyntax-only -Wall -Wextra -Wpedantic -Wshadow -Werror \
        -Wno-missing-field-initializers -I. -isystem "$scratch" -DNOMINMAX -DPENUMBRA_{DATA_FROM_PROGRAM,VERSION}='""' \
        base/{platform,folder_lock}.cpp settings/shell_command.cpp app/windows/*.cpp)
    x86_64-w64-mingw32-windres "$root/src/app/windows/penumbra.rc" "$scratch/resources.o"
    # An engine may include an export's header after windows.h, with its min, max, near and far macros.
    printf '#include <windows.h>\n#define max(a, b) ?\n#define min(a, b) ?\n#include "penumbra_listed_lamp.h"\n' |
        x86_64-w64-mingw32-g++-posix -std=c++17 -fsyntax-only -Wall -Wextra -Werror -include cmath -I"$root/shaders/host" -xc++ -
}

check_sanitize() {
    configure_sanitized
    (cd "$root" && cmake --build --preset sanitize --parallel "$(job_count)")
    (cd "$root" && ctest --preset sanitize --parallel "$(job_count)")
}

# The program must draw its atrium from any directory, and from its own files alone.
check_installation() {
    local prefix=$1 picture=$scratch/picture.png
    local render=(env -u DISPLAY -C / "$prefix/bin/penumbra" render --size 96x54 --map-size 256 --out "$picture")
    rm -f "$picture"
    "${render[@]}"
    [[ -s $picture ]] || fail "the program in $prefix wrote no picture"
    if grep -rlF -e "$root/src" -e "$root/shaders" -e "$root/assets" -e "$build" "$prefix"; then
        fail "those installed files name the checkout"
    fi
    for folder in shaders atrium; do
        mv "$prefix/share/penumbra/$folder" "$scratch/hidden"
        if "${render[@]}" 2>/dev/null; then
            fail "the program in $prefix does not use its own $folder folder"
        fi
        mv "$scratch/hidden" "$prefix/share/penumbra/$folder"
    done
}

check_install() {
    install_missing dpkg-dev:dpkg-shlibdeps file:file
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    cmake --install "$build" --prefix "$scratch/installed" >/dev/null
    mv "$scratch/installed" "$scratch/moved elsewhere"
    check_installation "$scratch/moved elsewhere"
    check_links "$scratch/moved elsewhere/share/doc/penumbra"

    "$scratch/moved elsewhere/bin/penumbra" export --technique adaptive --out "$scratch/export"
    cmake -S "$scratch/moved elsewhere/share/doc/penumbra/examples/minimal" -B "$scratch/minimal" -G Ninja \
        "-DPENUMBRA_EXPORT=$scratch/export" >/dev/null
    cmake --build "$scratch/minimal"

    cpack --config "$build/CPackConfig.cmake" -B "$scratch/packages" -G 'TGZ;DEB' >/dev/null
    mkdir "$scratch/archive"
    tar -xf "$scratch"/packages/*.tar.gz -C "$scratch/archive" --strip-components=1
    check_installation "$scratch/archive"
    dpkg-deb --extract "$scratch"/packages/*.deb "$scratch/deb"
    check_installation "$scratch/deb/usr"
    say "the installation, the .tar.gz and the .deb all run, and the example builds"
}

check_includes() {
    configure_separate
    cmake --build "$build/separate" --parallel "$(job_count)"
}

check_cycles() {
    install_missing blender:blender
    blender --background --python-exit-code 1 --python "$root/scripts/compare_with_cycles.py" -- "$build/penumbra" |
        grep '^Compared'
}

case ${1:-} in
    format) check_format "${@:2}" ;;
    tidy) check_tidy "${@:2}" ;;
    shell) check_shell ;;
    python) check_python ;;
    javascript) check_javascript ;;
    links) check_links ;;
    shaders) check_shaders ;;
    wgsl) check_wgsl "${@:2}" ;;
    web) check_web "${@:2}" ;;
    sanitize) check_sanitize ;;
    install) check_install ;;
    includes) check_includes ;;
    cycles) check_cycles ;;
    windows-code) check_windows_code ;;
    windows | debian13 | zink | direct3d) exec "$root/scripts/platforms/$1.sh" "${@:2}" ;;
    *)
        sed -n '4,24s/^# *//p' "${BASH_SOURCE[0]}" >&2
        exit 2
        ;;
esac
