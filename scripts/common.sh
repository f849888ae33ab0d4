# shellcheck shell=bash
# What the scripts share: where things are, installing what is missing, and building.
# All of it writes to standard error, which leaves standard output to the program.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
build=$root/build

# Debian packages. One written as PACKAGE:COMMAND is not needed if that command is already on PATH.
program_packages=(
    g++:c++ cmake:cmake ninja-build:ninja python3-glad
    libglfw3-dev libegl-dev libgl-dev libopengl-dev libgl1-mesa-dri libglm-dev libimgui-dev libstb-dev
    libtinyobjloader-dev libtinygltf-dev libmeshoptimizer-dev libcli11-dev nlohmann-json3-dev libfmt-dev
    libdraco-dev libwebp-dev libsquish-dev fonts-roboto-unhinted
)
# shellcheck disable=SC2034  # for the scripts that source this one
test_packages=(libgtest-dev libgmock-dev librapidcheck-dev xvfb:Xvfb xdotool:xdotool
    glslang-tools:glslangValidator spirv-cross:spirv-cross)

# Debian builds Embree for these processors only. PENUMBRA_EMBREE=OFF in the environment also leaves it out.
case $(uname -m) in
    x86_64 | aarch64) embree=${PENUMBRA_EMBREE:-ON} ;;
    *) embree=${PENUMBRA_EMBREE:-OFF} ;;
esac
if [[ $embree == ON ]]; then
    program_packages+=(libembree-dev)
fi

say() {
    printf 'penumbra: %s\n' "$*" >&2
}

fail() {
    say "$@"
    exit 1
}

has() {
    command -v "$1" >/dev/null
}

has_apt() {
    has apt-get && has dpkg-query
}

is_installed() {
    if [[ $1 == *:* ]] && has "${1#*:}"; then
        return 0
    fi
    # shellcheck disable=SC2016  # dpkg-query expands it
    has_apt && dpkg-query --show --showformat='${db:Status-Status}\n' "${1%:*}" 2>/dev/null | grep -x installed >/dev/null
}

# Without apt, only commands can be checked here; CMake looks for the libraries.
install_missing() {
    local package missing=() as_root=()
    for package in "$@"; do
        if { has_apt || [[ $package == *:* ]]; } && ! is_installed "$package"; then
            missing+=("${package%:*}")
        fi
    done
    if ((${#missing[@]} == 0)); then
        return 0
    fi
    has_apt || fail "install this system's equivalents of these Debian packages, then run this again: ${*%:*}"
    if (($(id -u) != 0)); then
        has sudo || fail "there is no sudo here. As root, run: apt-get install ${missing[*]}"
        as_root=(sudo)
    fi
    say "installing what is missing, with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
    local install=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}")
    # The checks each install their own tools, so the lists are updated only when they will not do.
    if "${install[@]}" >&2 2>/dev/null </dev/null; then
        return 0
    fi
    "${as_root[@]}" apt-get update -qq >&2 </dev/null || say "the package lists could not all be updated; going on"
    "${install[@]}" >&2 </dev/null ||
        fail "apt-get could not install them. Debian 12 has them all; docs/building.md covers other systems."
}

# The mirror and the release that this system installs from, as in a line of sources.list.
debian_source() {
    # shellcheck disable=SC2016  # apt-get expands them
    apt-get indextargets --format '$(REPO_URI) $(CODENAME)' 'Label: Debian' | sort -u | awk '$2 !~ /-/ && !seen++' |
        grep . || fail "this needs a Debian system with its package lists: run apt-get update"
}

# One for each core, but no more than one for each free gigabyte.
job_count() {
    local cores gigabytes
    cores=$(nproc 2>/dev/null || echo 2)
    gigabytes=$(awk '/^MemAvailable:/ { print int($2 / 1048576) }' /proc/meminfo 2>/dev/null)
    gigabytes=${gigabytes:-$cores}
    echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((gigabytes < 1 ? 1 : gigabytes < cores ? gigabytes : cores))}"
}

is_configured() {
    grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$build/CMakeCache.txt" &&
        [[ -f $build/build.ninja || -f $build/Makefile ]]
}

# Takes options for CMake. A build folder that was moved here, or left half made, starts afresh.
configure() {
    local options=("$@" ${PENUMBRA_WERROR:+"-DPENUMBRA_WERROR=$PENUMBRA_WERROR"})
    if ! is_configured; then
        rm -rf "$build/CMakeCache.txt" "$build/CMakeFiles"
        options+=(-G Ninja "-DPENUMBRA_EMBREE=$embree" -DCMAKE_UNITY_BUILD=ON)
    elif [[ -n ${PENUMBRA_EMBREE:-} ]]; then
        options+=("-DPENUMBRA_EMBREE=$embree")
    fi
    cmake -S "$root" -B "$build" --log-level=WARNING "${options[@]}" >&2 ||
        fail "CMake stopped. The program needs these Debian packages, or their equivalents: ${program_packages[*]%:*}"
}

build_target() {
    cmake --build "$build" --target "$1" --parallel "$(job_count)" >&2 </dev/null || fail "the build failed"
}

if [[ $(uname -s) == Darwin ]]; then
    fail "macOS stops at OpenGL 4.1, and Penumbra needs 4.5. Use Linux or Windows."
fi
