#!/usr/bin/env bash
# Builds the program's libraries for Windows from Debian's source packages, into FOLDER/prefix. Each is built once.
#
#   scripts/platforms/mingw_libraries.sh FOLDER
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../common.sh"

cache=$1
prefix=$cache/prefix

# With lists of its own, so that the system's sources need no deb-src line.
private_apt() {
    apt-get -qq -o "Dir::Etc::SourceList=$cache/sources.list" -o Dir::Etc::SourceParts=- \
        -o "Dir::State::Lists=$cache/lists" -o "Dir::Cache=$cache/apt" -o "APT::Sandbox::User=$(id -un)" "$@"
}

with_cmake() {
    cmake -S . -B out -G Ninja --log-level=ERROR -Wno-dev --no-warn-unused-cli --toolchain "$root/cmake/mingw.cmake" \
        -DCMAKE_BUILD_TYPE=Release "-DCMAKE_INSTALL_PREFIX=$prefix" "-DCMAKE_FIND_ROOT_PATH=$prefix" \
        -DCMAKE_{C,CXX}_FLAGS_RELEASE='-O1 -DNDEBUG -w' -DBUILD_TESTING=OFF "$@"
    cmake --build out --parallel "$(job_count)" --target install
}

headers() {
    cp -r "$@" "$prefix/include"
}

# It has no build files of its own.
imgui() {
    headers ./*.h backends/imgui_impl_{glfw,opengl3}*.h
    printf '%s\0' ./*.cpp backends/imgui_impl_{glfw,opengl3}.cpp | xargs --null --max-args=1 --max-procs="$(job_count)" \
        x86_64-w64-mingw32-g++-posix -c -O1 -w -I. "-I$prefix/include" "-I$prefix/include/stb"
    x86_64-w64-mingw32-ar rcs "$prefix/lib/libimgui.a" ./*.o
}

stb() {
    mkdir -p "$prefix/include/stb"
    cp ./*.h "$prefix/include/stb"
}

# library SOURCE-PACKAGE COMMAND...
library() {
    local work=$cache/$1
    if [[ -f $work.done ]]; then
        return
    fi
    say "building $1 for Windows"
    [[ -d $cache/lists ]] || { mkdir -p "$cache"/{lists,apt}; private_apt update; }
    rm -rf "$work"
    mkdir "$work"
    (cd "$work"; private_apt source --only-source "$1"; cd ./*/; "${@:2}") >"$work.log" 2>&1 &
    wait $! || fail "$1 did not build: see $work.log"
    rm -rf "$work"
    touch "$work.done"
}

mkdir -p "$prefix"/{include,lib}
echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(debian_source) main" >"$cache/sources.list"

# GLFW and fmt are DLLs, as they are from vcpkg, so that the package has some to find.
library glfw3 with_cmake -DBUILD_SHARED_LIBS=ON -DGLFW_BUILD_{EXAMPLES,TESTS,DOCS}=OFF
library fmtlib with_cmake -DBUILD_SHARED_LIBS=ON -DFMT_{TEST,DOC}=OFF
library glm with_cmake -DGLM_TEST_ENABLE=OFF
library cli11 with_cmake -DCLI11_BUILD_{TESTS,EXAMPLES,DOCS}=OFF
library nlohmann-json3 with_cmake -DJSON_BuildTests=OFF
library meshoptimizer with_cmake
library tinyobjloader with_cmake
library libwebp with_cmake -DWEBP_BUILD_{ANIM_UTILS,CWEBP,DWEBP,GIF2WEBP,IMG2WEBP,VWEBP,WEBPINFO,WEBPMUX,EXTRAS}=OFF
library libsquish with_cmake -DBUILD_SHARED_LIBS=OFF -DBUILD_SQUISH_WITH_OPENMP=OFF
library libstb stb
library tinygltf headers tiny_gltf.h
library imgui imgui
library draco with_cmake -DBUILD_SHARED_LIBS=OFF -DDRACO_{JS_GLUE,TRANSCODER_SUPPORTED}=OFF
