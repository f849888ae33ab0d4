#!/usr/bin/env bash
# Cross-builds the Windows package with MinGW, unpacks it, and tries it under Wine. Embree is left out.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/../common.sh"

install_missing "${program_packages[@]}" g++-mingw-w64-x86-64-posix wine wine64 dpkg-dev xz-utils \
    xvfb:Xvfb xauth:xauth xdotool:xdotool imagemagick:compare
if [[ -z ${PENUMBRA_IN_XVFB:-} ]]; then
    PENUMBRA_IN_XVFB=1 exec xvfb-run -a -s '-screen 0 1280x720x24' "${BASH_SOURCE[0]}"
fi

cross=$root/build-windows
export WINEPREFIX=$cross/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
scratch=$(mktemp -d)
trap 'wineserver -k || true; rm -rf "$scratch"' EXIT

build_package() {
    local libraries=$cross/libraries/prefix runtime
    "$root/scripts/platforms/mingw_libraries.sh" "$cross/libraries"
    runtime=$(dirname "$(x86_64-w64-mingw32-g++-posix -print-libgcc-file-name)")
    cmake -S "$root" -B "$cross/program" -G Ninja --log-level=WARNING --toolchain "$root/cmake/mingw.cmake" \
        "-DCMAKE_FIND_ROOT_PATH=$libraries" -DCMAKE_UNITY_BUILD=ON -DPENUMBRA_{TESTS,EMBREE}=OFF -DPENUMBRA_WERROR=ON
    # Only the build is told where the DLLs are. The package must bring its own.
    WINEPATH="$libraries/bin;$runtime;/usr/x86_64-w64-mingw32/lib" cmake --build "$cross/program" --parallel "$(job_count)"
    cpack --config "$cross/program/CPackConfig.cmake" -B "$cross/package" >/dev/null
    cmake -E tar xf "$cross"/package/*.zip
    mv penumbra-* Penumbra
}

penumbra() {
    wine Penumbra/bin/penumbra.exe "$@"
}

# The compilers' mathematical libraries round differently, so a few pixels may.
expect_same_picture() {
    local differing
    differing=$(compare -metric AE -fuzz 2% "$1" "$2" null: 2>&1) || true
    say "$1 and $2 differ in $differing pixels"
    [[ $differing =~ ^[0-9]{1,2}$ ]] || fail "that is too many"
}

check_pictures() {
    local technique
    for technique in pcss layered; do
        "$build/penumbra" render --size 480x270 --technique "$technique" --show shadow --out "linux-$technique.png"
        penumbra render --size 480x270 --technique "$technique" --show shadow --out "windows-$technique.png"
        expect_same_picture {linux,windows}-"$technique.png"
    done
}

check_commands() {
    local folder
    for folder in José 影; do
        mkdir "$folder"
        cp "$root/assets/check/half-roof.obj" "$folder/scene.obj"
        penumbra render "$folder\\scene.obj" --size 96x54 --out "$folder\\picture.png"
        [[ -s $folder/picture.png ]] || fail "nothing was written to $folder"
    done
    penumbra bench --size 96x54 --frames 2 --case hard adaptive --error --count --report report.html
    [[ -s report.html ]] || fail "bench wrote no report"
    "$build/penumbra" export --technique adaptive --language hlsl --out linux-export
    penumbra export --technique adaptive --language hlsl --out windows-export
    diff -r linux-export windows-export || fail "the exports differ"
    x86_64-w64-mingw32-objdump -p Penumbra/bin/penumbra.exe | grep -E 'NvOptimusEnablement|AmdPowerXpress' ||
        fail "the program does not ask for a laptop's faster GPU"
}

# Waits until the middle of the window has this brightness, from 0 to 1.
wait_for_grey() {
    local tries
    for ((tries = 0; tries < 60; ++tries)); do
        [[ $(import -window "$1" -crop 1x1+400+300 -format '%[fx:round(r * 4) / 4]' info:) == "$2" ]] && return
        sleep 1
    done
    fail "the window never showed the grey of $2"
}

check_window() {
    local window
    echo 'float visibility(Receiver receiver) { return 0.25; }' >mine.glsl
    penumbra José/scene.obj --eye 3,1,0 --target 3,0,0 --sun-dir 0,1,0 --size 800x600 --shader mine.glsl --show shadow &
    window=$(timeout 60 xdotool search --sync --onlyvisible --name 'scene.obj')
    wait_for_grey "$window" 0.25
    sed -i 's/0.25/0.75/' mine.glsl
    xdotool windowfocus "$window" key F4
    wait_for_grey "$window" 0.75
    xdotool key Escape
    wait $! || fail "the window did not close cleanly"
}

is_configured || configure -DPENUMBRA_TESTS=ON
build_target penumbra
cd "$scratch"
build_package
check_pictures
check_commands
check_window
say "the Windows package in $cross/package works under Wine"
